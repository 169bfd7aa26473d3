package dev.grapevine.cli.load;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.grapevine.cli.result.Progress;
import dev.grapevine.client.GrapevineException;
import dev.grapevine.client.SolveListener;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.StopReason;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Sends solves from many clients for a fixed time.
 *
 * <p>In a closed loop, each client sends its next request when its last has ended. At a fixed rate,
 * request i is due at i / rate and is timed from then, even if every client was still busy: a slow
 * server cannot hide its queue by slowing the test down.
 */
final class LoadTest {
  /** The status of a request that was due, but for which no client was free until the end. */
  static final String NOT_STARTED = "NOT_STARTED";

  /** Keeps a client of a closed loop from spinning on a server that refuses at once. */
  private static final long PAUSE_AFTER_FAILURE_MILLIS = 50;

  private static final long PROGRESS_MILLIS = 200;

  /**
   * How hard to push.
   *
   * @param rate requests a second, or empty for a closed loop
   * @param grace how long after the duration open requests may still finish
   */
  record Plan(int clients, Duration duration, OptionalDouble rate, Duration grace) {}

  /** One client's way to solve. */
  interface Caller {
    Result solve(SolveRequest request, SolveListener listener);
  }

  private final Plan plan;
  private final Scenario scenario;
  private final Measurements measurements;
  private final AtomicLong nextRequest = new AtomicLong();
  private final long start = System.nanoTime();
  private volatile boolean timedOut;

  private LoadTest(Plan plan, Scenario scenario) {
    this.plan = plan;
    this.scenario = scenario;
    this.measurements = new Measurements(scenario);
  }

  /** Runs a test with a thread for each caller. An interrupt ends it early, with what it has. */
  static Measurements run(Plan plan, Scenario scenario, List<Caller> callers, Progress progress) {
    return new LoadTest(plan, scenario).run(callers, progress);
  }

  private Measurements run(List<Caller> callers, Progress progress) {
    List<Thread> clients =
        callers.stream().map(caller -> new Thread(() -> work(caller), "load-client")).toList();
    clients.forEach(Thread::start);
    long duration = plan.duration().toNanos();
    long deadline = duration + plan.grace().toNanos();
    try {
      for (Thread client : clients) {
        while (client.isAlive() && now() < deadline) {
          client.join(
              Math.min(
                  PROGRESS_MILLIS,
                  1 + TimeUnit.NANOSECONDS.toMillis(Math.max(0, deadline - now()))));
          progress.say(Progress.bar((double) now() / duration) + " " + measurements.soFar());
        }
      }
      timedOut = true;
    } catch (InterruptedException e) {
      duration = now();
    }
    clients.forEach(Thread::interrupt);
    clients.forEach(Uninterruptibles::joinUninterruptibly);
    if (timedOut && plan.rate().isPresent()) {
      for (long request = nextRequest.get(); intendedStart(request) < duration; request++) {
        measurements.fail(scenario.pick(request), NOT_STARTED, now());
      }
    }
    measurements.seconds = Math.max(now(), duration) / 1e9;
    return measurements;
  }

  private void work(Caller caller) {
    try {
      while (!Thread.currentThread().isInterrupted()) {
        long request = nextRequest.getAndIncrement();
        long intended = intendedStart(request);
        if (intended >= plan.duration().toNanos()) {
          return;
        }
        // A sleep is rounded to whole milliseconds, and so may end early.
        while (now() < intended) {
          TimeUnit.NANOSECONDS.sleep(intended - now());
        }
        if (!send(caller, scenario.pick(request), intended) && plan.rate().isEmpty()) {
          Thread.sleep(PAUSE_AFTER_FAILURE_MILLIS);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns whether the request completed. */
  private boolean send(Caller caller, Scenario.Entry entry, long intended) {
    AtomicLong firstAnswer = new AtomicLong(-1);
    Status.Code status = Status.Code.CANCELLED;
    try {
      Result result =
          caller.solve(
              entry.next(),
              answer -> {
                firstAnswer.compareAndSet(-1, now());
                return true;
              });
      if (result.getStopReason() != StopReason.STOP_REASON_CANCELLED) {
        measurements.complete(entry, result, intended, firstAnswer.get(), now());
        return true;
      }
    } catch (GrapevineException e) {
      status = e.code();
    }
    if (!Thread.currentThread().isInterrupted()) {
      measurements.fail(entry, status.name(), now());
    } else if (timedOut) {
      measurements.fail(entry, Status.Code.DEADLINE_EXCEEDED.name(), now());
    }
    return false;
  }

  private long intendedStart(long request) {
    return plan.rate().isPresent() ? (long) (request * 1e9 / plan.rate().getAsDouble()) : now();
  }

  private long now() {
    return System.nanoTime() - start;
  }
}
