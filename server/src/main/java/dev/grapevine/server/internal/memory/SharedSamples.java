package dev.grapevine.server.internal.memory;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Scheduler;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.host.SampleCache;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Keeps pools of samples between requests. They count against the budget, take at most half of it,
 * and are the first to go, least recently used first.
 */
public final class SharedSamples {
  private static final Duration UNUSED_FOR = Duration.ofHours(1);

  /** The key and the cache's own node, so that tiny pools cannot pile up unseen. */
  private static final long ENTRY_BYTES = 1024;

  private final Memory memory;
  private final AtomicLong held = new AtomicLong();

  /** The budget decides when to evict, since Caffeine's own bound on weight is not a hard one. */
  private final Cache<Key, Blocks> pools;

  private record Key(Object scope, SampleCache.Key pool) {}

  private record Blocks(List<SampleBlock> list, long bytes) {}

  @Inject
  SharedSamples(Memory memory) {
    this.memory = memory;
    pools =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            // Without a scheduler, nothing would expire while the server is idle.
            .scheduler(Scheduler.systemScheduler())
            .expireAfterAccess(UNUSED_FOR)
            .<Key, Blocks>removalListener(
                (key, blocks, cause) -> release(Objects.requireNonNull(blocks)))
            .build();
    memory.addCache(this::evictOne, true);
  }

  /** The pools of one family's plugin on one graph with its probabilities. */
  public SampleCache of(String family, Object graphKey) {
    Object scope = List.of(family, graphKey);
    return new SampleCache() {
      @Override
      public List<SampleBlock> get(SampleCache.Key pool) {
        Blocks blocks = pools.getIfPresent(new SharedSamples.Key(scope, pool));
        return blocks == null ? List.of() : blocks.list();
      }

      @Override
      public void put(SampleCache.Key pool, List<SampleBlock> blocks) {
        offer(new SharedSamples.Key(scope, pool), blocks);
      }
    };
  }

  public long bytes() {
    return held.get();
  }

  private synchronized void offer(Key key, List<SampleBlock> list) {
    long bytes = ENTRY_BYTES + list.stream().mapToLong(SampleBlock::bytes).sum();
    long most = memory.limit() / 2;
    Blocks known = pools.getIfPresent(key);
    if (bytes > most || (known != null && known.list().size() >= list.size())) {
      return;
    }
    pools.invalidate(key);
    boolean evicted = true;
    while (evicted && held.get() + bytes > most) {
      evicted = evictOne();
    }
    if (memory.tryClaim(bytes, memory.limit())) {
      held.addAndGet(bytes);
      pools.put(key, new Blocks(list, bytes));
    }
  }

  private boolean evictOne() {
    Set<Key> oldest = pools.policy().expireAfterAccess().orElseThrow().oldest(1).keySet();
    pools.invalidateAll(oldest);
    return !oldest.isEmpty();
  }

  private void release(Blocks blocks) {
    held.addAndGet(-blocks.bytes());
    memory.release(blocks.bytes());
  }
}
