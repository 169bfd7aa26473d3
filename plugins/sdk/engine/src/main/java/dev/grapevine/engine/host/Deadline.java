package dev.grapevine.engine.host;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.StopReason;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/**
 * Holds a solve to its time limit, even one that is slow to reach a checkpoint. The solve runs on a
 * thread of its own, which the caller leaves behind if it does not stop soon after the limit, or
 * after a cancellation.
 */
final class Deadline {
  /** How long a solve may take to stop. The rest of a second is for the fallback. */
  private static final Duration GRACE = Duration.ofMillis(400);

  /** A cancellation is in no such hurry, and a solve that is left behind still holds its memory. */
  private static final Duration GRACE_AFTER_CANCEL = Duration.ofSeconds(2);

  private Deadline() {}

  /**
   * The solve's own answer.
   *
   * @throws StoppedException if it stopped, or is overdue
   */
  static Answer await(Supplier<Answer> solve, Executor executor, Duration limit, Limits limits) {
    // Without a race, a limit of zero always gives the same answer.
    if (limit.compareTo(Duration.ZERO) <= 0) {
      limits.reach(StopReason.TIME_LIMIT);
    }
    FutureTask<Answer> task = new FutureTask<>(solve::get);
    executor.execute(task);
    long start = System.nanoTime();
    while (true) {
      Duration left = limit.minusNanos(System.nanoTime() - start);
      if (left.isNegative()) {
        limits.reach(StopReason.TIME_LIMIT);
      }
      Optional<StoppedException> overdue = limits.overdue();
      Duration wait = left.isNegative() || left.compareTo(GRACE) > 0 ? GRACE : left;
      Optional<Answer> answer = poll(task, overdue.map(Deadline::grace).orElse(wait));
      if (answer.isPresent()) {
        return answer.get();
      }
      if (overdue.isPresent()) {
        throw overdue.get();
      }
    }
  }

  /**
   * A fallback has no checkpoints, so after a cancellation it can only be left behind.
   *
   * @throws StoppedException if it is
   */
  static Answer awaitFallback(Supplier<Answer> fallback, Executor executor, Limits limits) {
    FutureTask<Answer> task = new FutureTask<>(fallback::get);
    executor.execute(task);
    while (true) {
      Optional<StoppedException> cancelled =
          limits.overdue().filter(stop -> stop.reason() == StopReason.CANCELLED);
      Optional<Answer> answer = poll(task, cancelled.map(Deadline::grace).orElse(GRACE));
      if (answer.isPresent() || cancelled.isPresent()) {
        return answer.orElseThrow(cancelled::orElseThrow);
      }
    }
  }

  private static Duration grace(StoppedException stop) {
    return stop.reason() == StopReason.CANCELLED ? GRACE_AFTER_CANCEL : GRACE;
  }

  /** An interrupt stops no solve, so it is kept for the caller. */
  private static Optional<Answer> poll(FutureTask<Answer> task, Duration wait) {
    long start = System.nanoTime();
    long nanos = TimeUnit.NANOSECONDS.convert(wait);
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return Optional.of(task.get(nanos - (System.nanoTime() - start), TimeUnit.NANOSECONDS));
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } catch (TimeoutException e) {
      return Optional.empty();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException own
          ? own
          : new IllegalStateException(e.getCause());
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
