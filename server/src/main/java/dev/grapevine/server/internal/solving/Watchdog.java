package dev.grapevine.server.internal.solving;

import dev.grapevine.server.SharingSettings;
import dev.grapevine.server.internal.problems.Question;
import dev.grapevine.server.internal.scheduling.Cancellation;
import dev.grapevine.server.internal.scheduling.Daemons;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ends solves that pass the server's longest solve time, and keeps track of solvers that do not
 * stop. The engine leaves such a solver behind on its thread, so its call ends and its place is
 * free. Java cannot end that thread. If an interrupt does not either, it is stuck, and health says
 * so.
 */
public final class Watchdog implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Watchdog.class);

  /**
   * How long a solver has for its first answer after the longest time, and to stop after its end.
   */
  private static final Duration GRACE = Duration.ofSeconds(3);

  private static final Duration MOMENT = Duration.ofMillis(100);

  private final Duration longest;
  private final ExecutorService threads = Executors.newCachedThreadPool(Daemons.named("solver"));
  private final ScheduledExecutorService timer = Daemons.timer("watchdog");
  private final Set<Thread> stuck = ConcurrentHashMap.newKeySet();

  @Inject
  Watchdog(SharingSettings settings) {
    longest = Collections.min(List.of(settings.maxSolveTime(), Question.NO_LIMIT));
  }

  /** How many threads are still within a solver whose solve is long over. */
  public int stuckThreads() {
    return stuck.size();
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  Duration longest() {
    return longest;
  }

  /** Starts to watch a solve. */
  Watch watch(String author, Cancellation stop) {
    return new Watch(author, stop);
  }

  private Future<?> after(Duration time, Runnable action) {
    return timer.schedule(action, time.toNanos(), TimeUnit.NANOSECONDS);
  }

  /** Lends one solver its thread. Close it when the solve has its answer. */
  final class Watch implements Executor, AutoCloseable {
    private final String author;
    private final Future<?> alarm;
    private final AtomicBoolean expired = new AtomicBoolean();
    private volatile CompletableFuture<Boolean> returned = CompletableFuture.completedFuture(true);

    /** That of the solve, and perhaps one for its fallback. */
    private final Set<Thread> busy = new HashSet<>();

    private Watch(String author, Cancellation stop) {
      this.author = author;
      alarm =
          after(
              longest.plus(GRACE),
              () -> {
                expired.set(true);
                stop.cancel();
              });
    }

    /** Whether the watchdog ended the solve. */
    boolean hasExpired() {
      return expired.get();
    }

    /** Whether the solver is still at work, even after a moment's wait. */
    boolean isLeftBehind() {
      return !returned
          .copy()
          .completeOnTimeout(false, MOMENT.toNanos(), TimeUnit.NANOSECONDS)
          .join();
    }

    /** Runs an action when the solver has returned, which may be never. */
    @SuppressWarnings("FutureReturnValueIgnored")
    void whenReturned(Runnable action) {
      returned.thenRun(action);
    }

    @Override
    public void execute(Runnable solver) {
      CompletableFuture<Boolean> done = new CompletableFuture<>();
      returned = returned.thenCombine(done, Boolean::logicalAnd);
      threads.execute(
          () -> {
            enter();
            try {
              solver.run();
            } finally {
              leave();
              done.complete(true);
            }
          });
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored")
    public void close() {
      alarm.cancel(false);
      if (isLeftBehind()) {
        after(GRACE, this::interrupt);
        after(GRACE.multipliedBy(2), this::giveUp);
      }
    }

    private synchronized void enter() {
      busy.add(Thread.currentThread());
    }

    private synchronized void leave() {
      busy.remove(Thread.currentThread());
      stuck.remove(Thread.currentThread());
    }

    private synchronized void interrupt() {
      for (Thread thread : busy) {
        LOG.warn("{} has not stopped, so it is interrupted", author);
        thread.interrupt();
      }
    }

    private synchronized void giveUp() {
      for (Thread thread : busy) {
        stuck.add(thread);
        LOG.error(
            "{} is stuck, and only a restart frees its thread and memory; it is in {}",
            author,
            Stream.of(thread.getStackTrace()).limit(8).toList());
      }
    }
  }
}
