package dev.grapevine.server.internal.memory;

import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.errors.Waiting;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;

/**
 * Values that are loaded once however many requests want them, and are evicted only while no one
 * uses them. A general cache cannot promise that: it would drop a graph that a solve still holds,
 * and the next request would load a second copy that the budget does not see.
 */
public final class LeasedCache {
  private final Memory memory;

  /** In order of last use. */
  private final Map<Object, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);

  /** Takes part in the budget's eviction, after the samples. */
  public LeasedCache(Memory memory) {
    this.memory = memory;
    memory.addCache(() -> evictOne(key -> true).isPresent(), false);
  }

  /** Makes a value. It claims memory from the account before it allocates. */
  @FunctionalInterface
  public interface Loader<V> {
    /** Loads, and calls {@code progress} often with the part done; that throws to cancel. */
    Loaded<V> load(Account account, DoubleConsumer progress);
  }

  /** A value, the bytes that it keeps, and what to do when it is evicted. */
  public record Loaded<V>(V value, long bytes, Runnable onEviction) {}

  /** Keeps a value in memory until it is closed. */
  public record Lease<V>(V value, Runnable release) implements AutoCloseable {
    @Override
    public void close() {
      release.run();
    }
  }

  /**
   * Returns the value of a key, which the first to ask loads on its own thread. If that request is
   * cancelled while others wait, it finishes the load for them.
   *
   * @param progress hears how far the load is, whoever runs it, and throws to cancel this request
   */
  public <V> Lease<V> acquire(
      Object key, Class<V> type, DoubleConsumer progress, Loader<V> loader) {
    Entry entry;
    boolean first;
    synchronized (this) {
      first = !entries.containsKey(key);
      entry = entries.computeIfAbsent(key, Entry::new);
      entry.users++;
    }
    try {
      if (first) {
        load(entry, progress, loader);
      }
      Loaded<?> loaded = Waiting.until(entry.loaded, () -> progress.accept(entry.fraction));
      return new Lease<>(type.cast(loaded.value()), () -> leave(entry));
    } catch (RuntimeException | Error e) {
      leave(entry);
      throw e;
    }
  }

  /** Evicts and returns the idle value that was used longest ago, among those of some keys. */
  public synchronized Optional<Object> evictOne(Predicate<Object> among) {
    for (Iterator<Entry> oldest = entries.values().iterator(); oldest.hasNext(); ) {
      Entry entry = oldest.next();
      if (entry.users == 0 && among.test(entry.key)) {
        oldest.remove();
        Loaded<?> loaded = entry.loaded.join();
        memory.release(loaded.bytes());
        loaded.onEviction().run();
        return Optional.of(loaded.value());
      }
    }
    return Optional.empty();
  }

  private void load(Entry entry, DoubleConsumer progress, Loader<?> loader) {
    DoubleConsumer sharedProgress =
        fraction -> {
          entry.fraction = fraction;
          try {
            progress.accept(fraction);
          } catch (CancellationException e) {
            if (abandon(entry)) {
              throw e;
            }
          }
        };
    try (Account account = memory.open(() -> sharedProgress.accept(entry.fraction))) {
      Loaded<?> loaded = loader.load(account, sharedProgress);
      try {
        account.require(Math.max(0, loaded.bytes() - account.held()), "keeping the graph");
      } catch (RuntimeException e) {
        loaded.onEviction().run();
        throw e;
      }
      account.handOver(loaded.bytes());
      entry.loaded.complete(loaded);
    } catch (RuntimeException | Error e) {
      synchronized (this) {
        entries.remove(entry.key, entry);
      }
      entry.loaded.completeExceptionally(Failure.from(e));
      throw e;
    }
  }

  /** Gives up a load unless someone else waits for it. */
  private synchronized boolean abandon(Entry entry) {
    if (entry.users == 1) {
      entries.remove(entry.key, entry);
    }
    return entry.users == 1;
  }

  private synchronized void leave(Entry entry) {
    entry.users--;
  }

  private static final class Entry {
    final Object key;
    final CompletableFuture<Loaded<?>> loaded = new CompletableFuture<>();
    volatile double fraction;
    int users;

    Entry(Object key) {
      this.key = key;
    }
  }
}
