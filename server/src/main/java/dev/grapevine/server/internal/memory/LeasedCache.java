package dev.grapevine.server.internal.memory;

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

  /**
   * Takes part in the budget's eviction: first if its values are cheap to load again, else last.
   */
  public LeasedCache(Memory memory, boolean cheap) {
    this.memory = memory;
    memory.addCache(() -> evictOne(key -> true).isPresent(), cheap);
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
   * cancelled while others wait, it finishes the load for them. If the load fails, each of them
   * tries for itself, since the failure is in the first one's words and may name its file.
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
      Optional<Loaded<?>> loaded =
          Waiting.until(entry.loaded, () -> progress.accept(entry.fraction));
      if (loaded.isPresent()) {
        return new Lease<>(type.cast(loaded.get().value()), () -> leave(entry));
      }
    } catch (RuntimeException | Error e) {
      leave(entry);
      throw e;
    }
    return acquire(key, type, progress, loader);
  }

  /** Evicts and returns the idle value that was used longest ago, among those of some keys. */
  public synchronized Optional<Object> evictOne(Predicate<Object> among) {
    for (Iterator<Entry> oldest = entries.values().iterator(); oldest.hasNext(); ) {
      Entry entry = oldest.next();
      if (entry.users == 0 && among.test(entry.key)) {
        oldest.remove();
        Loaded<?> loaded = entry.loaded.join().orElseThrow();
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
        account.require(Math.max(0, loaded.bytes() - account.held()), "keeping what was loaded");
      } catch (RuntimeException e) {
        loaded.onEviction().run();
        throw e;
      }
      account.handOver(loaded.bytes());
      entry.loaded.complete(Optional.of(loaded));
    } catch (RuntimeException | Error e) {
      synchronized (this) {
        entries.remove(entry.key, entry);
      }
      entry.loaded.complete(Optional.empty());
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

    /** Empty if the load failed. */
    final CompletableFuture<Optional<Loaded<?>>> loaded = new CompletableFuture<>();

    volatile double fraction;
    int users;

    Entry(Object key) {
      this.key = key;
    }
  }
}
