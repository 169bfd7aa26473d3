package dev.grapevine.server.internal.memory;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_OUT_OF_MEMORY;

import dev.grapevine.engine.host.MemoryBudget;
import dev.grapevine.server.internal.errors.Failure;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** What one request holds of the budget. Closing it gives everything back. */
public final class Account implements MemoryBudget, AutoCloseable {
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  /** Short ids at the start of a file, or a start that packs well, make a forecast too high. */
  private static final double FORECAST_SLACK = 2;

  private final Memory memory;
  private final Runnable checkpoint;
  private final AtomicLong held = new AtomicLong();
  private final AtomicInteger waiters = new AtomicInteger();

  Account(Memory memory, Runnable checkpoint) {
    this.memory = memory;
    this.checkpoint = checkpoint;
  }

  /**
   * Claims bytes. If other running requests hold what is missing, it waits a few seconds for them.
   * It never counts on one that is waiting too, so of two that grow, one gives up and one goes on.
   */
  @Override
  public boolean tryReserve(long bytes) {
    long ceiling = memory.ceilingFor(held.get() + bytes);
    boolean claimed = memory.tryClaim(bytes, ceiling) || awaitRoom(bytes, ceiling);
    if (claimed) {
      held.addAndGet(bytes);
    }
    return claimed;
  }

  /** Claims bytes for a purpose such as "loading the graph", or refuses with the numbers. */
  public void require(long bytes, String purpose) {
    if (!tryReserve(bytes)) {
      throw refusal(purpose + " needs at least " + mebibytes(held.get() + bytes));
    }
  }

  /** Refuses a purpose whose forecast is so far past the whole budget that no error explains it. */
  public void requirePossible(long forecastBytes, String purpose) {
    if (forecastBytes > FORECAST_SLACK * memory.limit()) {
      throw Failure.of(
          ERROR_REASON_OUT_OF_MEMORY,
          "%s would need about %s, judged by its start; the budget is %s. %s",
          purpose,
          mebibytes(forecastBytes),
          mebibytes(memory.limit()),
          raiseHeap(2 * forecastBytes));
    }
  }

  /** The whole budget, which this request shares with others. */
  public long budget() {
    return memory.limit();
  }

  /** Claims a few bytes without waiting, or refuses as {@link #require} does. */
  public void requireAtOnce(long bytes, String purpose) {
    if (!memory.tryClaim(bytes, memory.ceilingFor(bytes))) {
      throw refusal(purpose + " needs " + mebibytes(bytes));
    }
    held.addAndGet(bytes);
  }

  /** The refusal of this request, with the state of the budget after the given cause. */
  public Failure refusal(String cause) {
    long others = memory.heldByRequests() - held.get();
    return Failure.of(
        ERROR_REASON_OUT_OF_MEMORY,
        "%s; the budget is %s, of which other requests hold %s. %s",
        cause,
        mebibytes(memory.limit()),
        mebibytes(Math.max(others, 0)),
        others > memory.limit() / 20 ? "Try again later." : raiseHeap(4 * memory.limit()));
  }

  @Override
  public void release(long bytes) {
    held.addAndGet(-bytes);
    memory.release(bytes);
  }

  @Override
  public void close() {
    memory.release(held.getAndSet(0));
    memory.close(this);
  }

  /** Leaves bytes claimed, for a cache to release. */
  void handOver(long bytes) {
    held.addAndGet(-bytes);
  }

  long held() {
    return held.get();
  }

  boolean isWaiting() {
    return waiters.get() > 0;
  }

  private boolean awaitRoom(long bytes, long ceiling) {
    if (isHopeless(bytes, ceiling)) {
      return false;
    }
    long start = System.nanoTime();
    waiters.incrementAndGet();
    try {
      do {
        checkpoint.run();
        LockSupport.parkNanos(POLL_NANOS);
        if (memory.tryClaim(bytes, ceiling)) {
          return true;
        }
      } while (System.nanoTime() - start < PATIENCE_NANOS);
      return false;
    } finally {
      waiters.decrementAndGet();
    }
  }

  private boolean isHopeless(long bytes, long ceiling) {
    long comingFree = memory.comingFree(this);
    return bytes > ceiling || memory.used() - comingFree + bytes > ceiling;
  }

  private static String raiseHeap(long bytes) {
    return "Raise the heap, as in JAVA_OPTS=-Xmx" + ((bytes >> 30) + 1) + "g.";
  }

  private static String mebibytes(long bytes) {
    return String.format(Locale.ROOT, "%,.0f MiB", Math.ceil(bytes / (double) (1 << 20)));
  }
}
