package dev.grapevine.server.internal.scheduling;

import dev.grapevine.server.internal.clients.Caller;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One run of a call or a job. At its checkpoints it stops, or pauses while others have the cores.
 */
public final class Turn implements AutoCloseable {
  private static final long PAUSE_MILLIS = 20;

  /** A solve asks for helpers once for each of its steps, which may take this long. */
  private static final long HELP_LASTS_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final Cores cores;
  private final Caller caller;
  private final Cancellation cancellation = new Cancellation();

  /** Makes the next checkpoint take the slow path. */
  private volatile boolean attention;

  private volatile LongSupplier memory = () -> 0;
  private volatile long helpedUntil = System.nanoTime();
  private volatile boolean cutShort;
  private volatile boolean crowdedOut;
  private boolean paused;
  private int pausedThreads;
  private @Nullable Thread lastSeen;
  private long lastActive = System.nanoTime();
  private long activeNanos;

  Turn(Cores cores, Caller caller) {
    this.cores = cores;
    this.caller = caller;
  }

  public Caller caller() {
    return caller;
  }

  /** Ends this run. The call or job may get another. */
  public Cancellation cancellation() {
    return cancellation;
  }

  /** Waits while it is paused, and throws {@link CancellationException} once it should stop. */
  public void checkpoint() {
    do {
      cancellation.checkpoint();
    } while (pause());
  }

  /** If it is paused, waits a moment and returns true. */
  public boolean pause() {
    return attention && pauseIfAsked();
  }

  /** Offers a task to the helper threads, which may leave it undone. */
  public void help(Runnable task) {
    cores.help(this, task);
  }

  /** Says where to read how much memory it holds. */
  public void holds(LongSupplier bytes) {
    memory = bytes;
  }

  /** Records that the work ended early: by the cancellation, or for memory that others held. */
  public void cutShort(boolean forMemory) {
    crowdedOut = forMemory;
    cutShort = true;
  }

  public boolean wasCrowdedOut() {
    return crowdedOut;
  }

  @Override
  public void close() {
    cores.end(this);
    setPaused(false);
  }

  void helped() {
    helpedUntil = System.nanoTime() + HELP_LASTS_NANOS;
  }

  boolean usesHelpers() {
    return System.nanoTime() - helpedUntil < 0;
  }

  boolean wasCutShort() {
    return cutShort;
  }

  long heldBytes() {
    return memory.getAsLong();
  }

  synchronized boolean isPaused() {
    return paused;
  }

  /** Whether it waits for something other than a core, such as a shared load or a cluster. */
  synchronized boolean isBlocked() {
    return pausedThreads == 0 && lastSeen != null && lastSeen.getState() != Thread.State.RUNNABLE;
  }

  /** For how long it has not been paused, in all. */
  synchronized long activeNanos() {
    return activeNanos + (paused ? 0 : System.nanoTime() - lastActive);
  }

  synchronized long pausedNanos(long now) {
    return paused ? now - lastActive : 0;
  }

  synchronized void setPaused(boolean next) {
    if (next != paused) {
      activeNanos = activeNanos();
      lastActive = System.nanoTime();
      paused = next;
      notifyAll();
    }
    // The work may have moved to another thread, which the next checkpoint tells.
    attention = true;
  }

  @SuppressWarnings("WaitNotInLoop") // The caller loops, so that it can stop meanwhile.
  private synchronized boolean pauseIfAsked() {
    lastSeen = Thread.currentThread();
    attention = paused;
    if (!paused) {
      return false;
    }
    pausedThreads++;
    try {
      wait(PAUSE_MILLIS);
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    } finally {
      pausedThreads--;
    }
  }
}
