package dev.grapevine.server.internal.jobs;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_DISK_FULL;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_OUT_OF_MEMORY;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_PLUGIN_FAILED;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_STORAGE_FAILED;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_UNAVAILABLE;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_UNKNOWN_FAMILY;
import static dev.grapevine.v1.JobState.JOB_STATE_SUCCEEDED;
import static dev.grapevine.v1.StopReason.STOP_REASON_CANCELLED;

import dev.grapevine.server.ServerSettings;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.plugins.PluginCatalog;
import dev.grapevine.server.internal.problems.Question;
import dev.grapevine.server.internal.scheduling.Cores;
import dev.grapevine.server.internal.scheduling.Turn;
import dev.grapevine.server.internal.solving.SolveRunner;
import dev.grapevine.v1.ErrorReason;
import dev.grapevine.v1.File;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.JobDelay;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SubmitJobRequest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Runs jobs beside the calls. Trouble that may pass puts a job back in the queue, for a second at
 * first and twice as long each time, and only a fault of the job itself fails it.
 */
public final class JobRunner {
  private static final Duration FIRST_DELAY = Duration.ofSeconds(1);
  private static final Duration LONGEST_DELAY = Duration.ofMinutes(5);

  /** A job that others crowd out this often may never fit, so its best answer then stands. */
  private static final int MOST_TRIES_WITH_AN_ANSWER = 20;

  private static final int MOST_FULL_HEAPS = 2;

  /** A family that was there at the submission can come back, as can a cluster or a disk. */
  private static final Set<ErrorReason> PASSING =
      Set.of(
          ERROR_REASON_UNAVAILABLE,
          ERROR_REASON_UNKNOWN_FAMILY,
          ERROR_REASON_DISK_FULL,
          ERROR_REASON_STORAGE_FAILED);

  private final JobStore store;
  private final PluginCatalog plugins;
  private final SolveRunner solves;
  private final Cores cores;
  private final JobLog log;
  private final JobQueue queue;
  private final int places;

  /** The jobs whose last try met trouble. */
  private final Map<ActiveJob, Setback> setbacks = new ConcurrentHashMap<>();

  /** How many tries in a row met trouble, and the job's end if only storing that is left to do. */
  private record Setback(int tries, Optional<Job> unstoredEnd) {}

  @Inject
  JobRunner(
      JobStore store,
      PluginCatalog plugins,
      SolveRunner solves,
      Cores cores,
      JobLog log,
      ServerSettings settings) {
    this.store = store;
    this.plugins = plugins;
    this.solves = solves;
    this.cores = cores;
    this.log = log;
    places = Math.max(2, settings.threads() / 4);
    queue = new JobQueue(places, cores, this::run);
  }

  /** How many jobs usually run at once. */
  int places() {
    return places;
  }

  JobQueue queue() {
    return queue;
  }

  /** Ends a job without running it. If that cannot be stored now, it is queued until it can. */
  void fail(ActiveJob job, Failure failure) {
    Job end = Jobs.failed(job.now(), failure);
    setbacks.put(job, new Setback(0, Optional.of(end)));
    run(job);
  }

  /** Takes note that a job has ended. */
  void ended(ActiveJob job) {
    setbacks.remove(job);
    log.ended(job.now());
  }

  private void run(ActiveJob job) {
    long start = System.nanoTime();
    Setback earlier = setbacks.getOrDefault(job, new Setback(0, Optional.empty()));
    Optional<Job> end = earlier.unstoredEnd();
    try {
      if (end.isEmpty() && job.begin()) {
        end = attempt(job, earlier.tries());
      }
      if (end.isPresent()) {
        job.finish(end.get());
        // Its memory is free now.
        queue.hurry(
            other -> other.now().getDelay().getCause().getReason() == ERROR_REASON_OUT_OF_MEMORY);
      }
    } catch (IOException | RuntimeException | Error e) {
      Duration spent = Duration.ofNanos(System.nanoTime() - start);
      delay(job, Failure.from(e), new Setback(earlier.tries() + 1, end), spent);
    }
  }

  /**
   * How the job ends, or nothing if it was stopped.
   *
   * @throws Failure for trouble that may pass
   */
  private Optional<Job> attempt(ActiveJob job, int earlierTries) {
    try (Turn turn = cores.begin(job.owner(), job.cancellation())) {
      Result result = solve(job, turn);
      if (turn.wasCrowdedOut() && earlierTries < MOST_TRIES_WITH_AN_ANSWER) {
        keepAsBestSoFar(job, result);
        throw Failure.crowdedOut("other requests hold the memory that the solve needs");
      }
      if (result.getStopReason() == STOP_REASON_CANCELLED) {
        keepAsBestSoFar(job, result);
        return stopped(job);
      }
      return Optional.of(
          Jobs.withResult(Jobs.ended(job.now(), JOB_STATE_SUCCEEDED), result).build());
    } catch (CancellationException e) {
      return stopped(job);
    } catch (IOException | RuntimeException | Error e) {
      Failure failure = Failure.from(e);
      // The heap runs out for whoever allocates next, which need not be who filled it.
      boolean unlucky = e instanceof OutOfMemoryError && earlierTries < MOST_FULL_HEAPS;
      if (unlucky || failure.isCrowdedOut() || PASSING.contains(failure.reason())) {
        throw failure;
      }
      return Optional.of(Jobs.failed(job.now(), failure));
    }
  }

  /**
   * A plugin can say that it was cancelled although it was not, and the job must end all the same.
   */
  private static Optional<Job> stopped(ActiveJob job) {
    Failure failure =
        Failure.of(
            ERROR_REASON_PLUGIN_FAILED,
            "the plugin of '%s' stopped unasked",
            job.now().getFamily());
    return job.cancellation().isCancelled()
        ? Optional.empty()
        : Optional.of(Jobs.failed(job.now(), failure));
  }

  /** The job has not ended with this result, so it shows no stop reason. */
  private static void keepAsBestSoFar(ActiveJob job, Result result) {
    job.improve(result.toBuilder().clearStopReason().build());
  }

  private Result solve(ActiveJob job, Turn turn) throws IOException {
    String id = job.now().getId();
    SubmitJobRequest request = store.request(id);
    KeptInputs kept = store.inputs(id);
    Question question = Question.toSolve(request.getProblem(), request.getOptions(), plugins, kept);
    for (File file : question.uploads()) {
      kept.verify(file, turn::checkpoint);
    }
    SolveRunner.Listener listener =
        new SolveRunner.Listener() {
          @Override
          public void improved(Result result) {
            job.improve(result);
          }
        };
    return solves.run(question, turn, listener);
  }

  /** A job waits at least as long as its try took, so that tries in vain leave time for others. */
  private void delay(ActiveJob job, Failure cause, Setback setback, Duration spent) {
    Duration doubled = FIRST_DELAY.multipliedBy(1L << Math.min(setback.tries() - 1, 20));
    Duration wait =
        Collections.min(List.of(Collections.max(List.of(doubled, spent)), LONGEST_DELAY));
    JobDelay delay =
        JobDelay.newBuilder()
            .setCause(cause.toMessage())
            .setTries(setback.tries())
            .setNextTryTime(Jobs.timestamp(Instant.now().plus(wait)))
            .build();
    setback
        .unstoredEnd()
        .filter(Job::hasResult)
        .ifPresent(end -> keepAsBestSoFar(job, end.getResult()));
    setbacks.put(job, setback);
    if (job.delay(delay)) {
      log.delayed(job.now(), wait);
      queue.add(job, wait);
    } else {
      setbacks.remove(job);
    }
  }
}
