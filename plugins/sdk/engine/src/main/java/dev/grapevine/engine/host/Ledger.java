package dev.grapevine.engine.host;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.StopReason;
import java.util.Locale;

/** What one solve holds of the memory budget. */
final class Ledger {
  private final MemoryBudget budget;
  private long held;
  private volatile boolean closed;

  Ledger(MemoryBudget budget) {
    this.budget = budget;
  }

  /** Starts an empty claim. */
  Claim open() {
    return new Claim();
  }

  /** Gives back everything, for good: a solve that was left behind can claim no more. */
  synchronized void close() {
    closed = true;
    budget.release(held);
    held = 0;
  }

  private synchronized StoppedException refusal(long bytes) {
    return new StoppedException(
        StopReason.MEMORY_LIMIT,
        String.format(
            Locale.ROOT,
            "the solve holds %,d MiB and needs %,d MiB more, which the memory budget lacks",
            held >> 20,
            (bytes >> 20) + 1));
  }

  /** Memory that is claimed bit by bit, from any thread, and given back at once. */
  final class Claim implements Run.Reservation {
    private long claimed;

    void add(long bytes) {
      // The budget may wait for room, so it is asked outside the lock.
      if (closed || bytes > Long.MAX_VALUE / 4 || !budget.tryReserve(bytes)) {
        throw refusal(bytes);
      }
      synchronized (Ledger.this) {
        if (closed) {
          budget.release(bytes);
          throw refusal(bytes);
        }
        claimed += bytes;
        held += bytes;
      }
    }

    @Override
    public void close() {
      synchronized (Ledger.this) {
        if (!closed) {
          held -= claimed;
          budget.release(claimed);
        }
        claimed = 0;
      }
    }
  }
}
