package dev.grapevine.server.internal.memory;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;

/**
 * The budget that graphs, cached samples and running requests share. A claim that does not fit
 * first evicts what is idle: samples, then graphs.
 */
public final class Memory {
  private final long limit;
  private final boolean shared;
  private final AtomicLong used = new AtomicLong();
  private final List<BooleanSupplier> caches = new CopyOnWriteArrayList<>();
  private final Set<Account> accounts = ConcurrentHashMap.newKeySet();

  /** A budget that, if it is shared between clients, keeps its last tenth for small requests. */
  public Memory(long limit, boolean shared) {
    this.limit = limit;
    this.shared = shared;
  }

  /** Starts the account of one request. While it waits for memory, it runs the checkpoint. */
  public Account open(Runnable checkpoint) {
    Account account = new Account(this, checkpoint);
    accounts.add(account);
    return account;
  }

  public long limit() {
    return limit;
  }

  /** All that is claimed, idle caches included. */
  public long used() {
    return used.get();
  }

  /** What requests hold for themselves, besides the graphs that they share. */
  public long heldByRequests() {
    return accounts.stream().mapToLong(Account::held).sum();
  }

  /** Whether a request that holds this much is too large for the budget's last tenth. */
  public boolean isLarge(long holding) {
    return holding > limit / 20;
  }

  /** Whether a request is waiting for memory. */
  public boolean isContended() {
    return accounts.stream().anyMatch(Account::isWaiting);
  }

  /** Adds a cache that evicts one idle entry when asked, and says whether it had one. */
  void addCache(BooleanSupplier evictOne, boolean evictFirst) {
    caches.add(evictFirst ? 0 : caches.size(), evictOne);
  }

  /** How full the budget may get for the sake of a request that would hold this much. */
  long ceilingFor(long holding) {
    return shared && isLarge(holding) ? limit - limit / 10 : limit;
  }

  /** Claims bytes unless, with everything idle evicted, that would pass the ceiling. */
  boolean tryClaim(long bytes, long ceiling) {
    if (bytes > ceiling) {
      return false;
    }
    while (true) {
      long before = used.get();
      if (before + bytes <= ceiling) {
        if (used.compareAndSet(before, before + bytes)) {
          return true;
        }
      } else if (!evictOne() && used.get() + bytes > ceiling) {
        return false;
      }
    }
  }

  void release(long bytes) {
    used.addAndGet(-bytes);
  }

  /** What will come free without anyone's help: the holdings of other requests that still run. */
  long comingFree(Account asking) {
    return accounts.stream()
        .filter(other -> other != asking && !other.isWaiting())
        .mapToLong(Account::held)
        .sum();
  }

  void close(Account account) {
    accounts.remove(account);
  }

  private boolean evictOne() {
    for (BooleanSupplier cache : caches) {
      if (cache.getAsBoolean()) {
        return true;
      }
    }
    return false;
  }
}
