package dev.grapevine.engine.host;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.StopReason;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;

/** What one solve holds of the memory budget. */
final class Ledger {
  private final MemoryBudget budget;
  private final AtomicLong held = new AtomicLong();

  Ledger(MemoryBudget budget) {
    this.budget = budget;
  }

  /** Starts an empty claim. */
  Claim open() {
    return new Claim();
  }

  /** Gives back everything, at the end of the solve. */
  void close() {
    budget.release(held.getAndSet(0));
  }

  /** Memory that is claimed bit by bit, from any thread, and given back at once. */
  final class Claim implements Run.Reservation {
    private final AtomicLong claimed = new AtomicLong();

    void add(long bytes) {
      if (bytes > Long.MAX_VALUE / 4 || !budget.tryReserve(bytes)) {
        throw new StoppedException(
            StopReason.MEMORY_LIMIT,
            String.format(
                Locale.ROOT,
                "the solve holds %,d MiB and needs %,d MiB more, which the memory budget lacks",
                held.get() >> 20,
                (bytes >> 20) + 1));
      }
      claimed.addAndGet(bytes);
      held.addAndGet(bytes);
    }

    @Override
    public void close() {
      long bytes = claimed.getAndSet(0);
      held.addAndGet(-bytes);
      budget.release(bytes);
    }
  }
}
