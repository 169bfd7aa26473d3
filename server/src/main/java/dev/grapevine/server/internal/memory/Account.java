package dev.grapevine.server.internal.memory;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_OUT_OF_MEMORY;

import dev.grapevine.engine.host.MemoryBudget;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.errors.Wording;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** What one request holds of the budget. Closing it gives everything back. */
public final class Account implements MemoryBudget, AutoCloseable {
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  private final Memory memory;
  private final Runnable checkpoint;
  private final AtomicLong held = new AtomicLong();
  private final AtomicInteger waiters = new AtomicInteger();

  /** The bytes of the graph that the request cannot do without, which the cache has claimed. */
  private volatile long leased;

  private volatile long forecast;

  /** What other requests held when a claim was last refused, if that is why it was. */
  private volatile long crowdedOutBy;

  Account(Memory memory, Runnable checkpoint) {
    this.memory = memory;
    this.checkpoint = checkpoint;
  }

  /** Counts a graph towards what the request needs, which tells whether it could fit alone. */
  public void besides(long graphBytes) {
    leased = graphBytes;
  }

  /**
   * Claims bytes. If other running requests hold what is missing, it waits a few seconds for them.
   * It never counts on one that is waiting too, so of two that grow, one gives up and one goes on.
   */
  @Override
  public boolean tryReserve(long bytes) {
    return claim(bytes, true);
  }

  /** Claims bytes if they are free now. */
  public boolean tryReserveAtOnce(long bytes) {
    return claim(bytes, false);
  }

  /** Claims bytes for a purpose such as "loading the graph", or refuses with the numbers. */
  public void require(long bytes, String purpose) {
    if (!tryReserve(bytes)) {
      long least = leased + held.get() + bytes;
      throw forecast > Math.max(least, memory.ceilingFor(forecast))
          ? tooLarge(purpose, wasCrowdedOut())
          : refusal(purpose + " needs at least " + Wording.mebibytes(least));
    }
  }

  /** Refuses at once what would not fit even if the request were alone. */
  public void requirePossible(long bytes, String purpose) {
    if (!fitsAlone(bytes)) {
      require(bytes, purpose);
    }
  }

  /**
   * Takes a forecast of all that a purpose will need, and refuses if no error explains how far that
   * is past the budget. Short ids at the start of a file, or a start that packs well, make a
   * forecast too high: at first by up to twice, and less as the part done grows.
   */
  public void expect(long bytes, double partDone, String purpose) {
    forecast = bytes;
    if (bytes > (1 + Math.pow(1 - partDone, 5)) * memory.ceilingFor(bytes)) {
      throw tooLarge(purpose, false);
    }
  }

  /** The whole budget, which this request shares with others. */
  public long budget() {
    return memory.limit();
  }

  /** Claims a few bytes without waiting, or refuses as {@link #require} does. */
  public void requireAtOnce(long bytes, String purpose) {
    if (!tryReserveAtOnce(bytes)) {
      throw refusal(purpose + " needs " + Wording.mebibytes(bytes));
    }
  }

  /** Whether the last claim that was refused would have fitted without the other requests. */
  public boolean wasCrowdedOut() {
    return crowdedOutBy > 0;
  }

  /** The refusal of this request, with the state of the budget after the given cause. */
  public Failure refusal(String cause) {
    String start = cause + "; the budget is " + describeBudget();
    return wasCrowdedOut()
        ? Failure.crowdedOut(
            start
                + ", of which other requests hold "
                + Wording.mebibytes(crowdedOutBy)
                + ". Try again later.")
        : Failure.of(ERROR_REASON_OUT_OF_MEMORY, "%s. %s", start, raiseHeap(4 * memory.limit()));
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

  public long held() {
    return held.get();
  }

  /** Leaves bytes claimed, for a cache to release. */
  void handOver(long bytes) {
    held.addAndGet(-bytes);
  }

  boolean isWaiting() {
    return waiters.get() > 0;
  }

  private boolean claim(long bytes, boolean patient) {
    long ceiling = memory.ceilingFor(held.get() + bytes);
    // What can never fit evicts nothing, and waits for no one.
    boolean possible = fitsAlone(bytes);
    if (possible && (memory.tryClaim(bytes, ceiling) || (patient && awaitRoom(bytes, ceiling)))) {
      held.addAndGet(bytes);
      return true;
    }
    // A request that has nearly all of the budget has outgrown it, whatever the others hold.
    boolean hadMost = leased + held.get() + bytes > ceiling - memory.limit() / 50;
    crowdedOutBy = possible && !hadMost ? Math.max(1, memory.used() - held.get() - leased) : 0;
    return false;
  }

  private boolean fitsAlone(long bytes) {
    return leased + held.get() + bytes <= memory.ceilingFor(held.get() + bytes);
  }

  private boolean awaitRoom(long bytes, long ceiling) {
    if (memory.used() - memory.comingFree(this) + bytes > ceiling) {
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

  /**
   * A doubtful verdict rests on the forecast alone, so a job still gets a try without the others.
   */
  private Failure tooLarge(String purpose, boolean doubtful) {
    Failure refusal =
        Failure.of(
            ERROR_REASON_OUT_OF_MEMORY,
            "%s would need about %s, judged by its start; the budget is %s. %s",
            purpose,
            Wording.mebibytes(forecast),
            describeBudget(),
            raiseHeap(2 * forecast));
    return doubtful ? Failure.crowdedOut(refusal.getMessage()) : refusal;
  }

  private String describeBudget() {
    long most = memory.ceilingFor(memory.limit());
    return Wording.mebibytes(memory.limit())
        + (most < memory.limit() ? " (" + Wording.mebibytes(most) + " for one request)" : "");
  }

  private static String raiseHeap(long bytes) {
    return "Raise the heap, as in JAVA_OPTS=-Xmx" + ((bytes >> 30) + 1) + "g.";
  }
}
