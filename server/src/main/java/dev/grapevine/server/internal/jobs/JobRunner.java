package dev.grapevine.server.internal.jobs;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_ALREADY_EXISTS;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_INTERNAL;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_QUEUE_FULL;
import static dev.grapevine.v1.JobState.JOB_STATE_CANCELLED;
import static dev.grapevine.v1.JobState.JOB_STATE_FAILED;
import static dev.grapevine.v1.JobState.JOB_STATE_QUEUED;
import static dev.grapevine.v1.JobState.JOB_STATE_RUNNING;
import static dev.grapevine.v1.JobState.JOB_STATE_SUCCEEDED;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.grapevine.server.ServerSettings;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.errors.Statuses;
import dev.grapevine.server.internal.errors.Wording;
import dev.grapevine.server.internal.files.FileMessages;
import dev.grapevine.server.internal.files.Inputs;
import dev.grapevine.server.internal.jobs.JobStore.Status;
import dev.grapevine.server.internal.plugins.PluginCatalog;
import dev.grapevine.server.internal.problems.Question;
import dev.grapevine.server.internal.scheduling.Daemons;
import dev.grapevine.server.internal.solving.SolveRunner;
import dev.grapevine.v1.File;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.StopReason;
import dev.grapevine.v1.SubmitJobRequest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the stored jobs in order, a few at a time and beside the calls, so that no queue of jobs
 * keeps a caller waiting. A job's state is on disk before any client hears of it.
 */
public final class JobRunner {
  private static final Logger LOG = LoggerFactory.getLogger(JobRunner.class);

  /** A job that was running at this many crashes may well be their cause. */
  private static final int MOST_CRASHES = 2;

  private final JobStore store;
  private final PluginCatalog plugins;
  private final SolveRunner solves;
  private final Inputs inputs;
  private final int capacity;
  private final ThreadPoolExecutor threads;
  private final Map<String, ActiveJob> active = new ConcurrentHashMap<>();
  private volatile boolean draining;

  @Inject
  JobRunner(
      JobStore store,
      PluginCatalog plugins,
      SolveRunner solves,
      Inputs inputs,
      ServerSettings settings) {
    this.store = store;
    this.plugins = plugins;
    this.solves = solves;
    this.inputs = inputs;
    int atOnce = Math.max(2, settings.threads() / 4);
    capacity = atOnce + settings.queueSize();
    threads =
        new ThreadPoolExecutor(
            atOnce,
            atOnce,
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            Daemons.named("job"),
            new ThreadPoolExecutor.DiscardPolicy());
  }

  /** Takes over the jobs that an earlier server left unfinished. They run after {@link #start}. */
  public void recover() throws IOException {
    for (Status status : store.list()) {
      if (!JobStore.hasEnded(status.job())) {
        Job queued = status.job().toBuilder().setState(JOB_STATE_QUEUED).build();
        ActiveJob job = new ActiveJob(new Status(queued, status.starts()));
        active.put(queued.getId(), job);
        if (status.starts() >= MOST_CRASHES && job.take()) {
          fail(
              job,
              Failure.of(
                  ERROR_REASON_INTERNAL,
                  "the job was running at two crashes of the server, so it does not run again"));
        }
      }
    }
  }

  /** Queues the recovered jobs, oldest first. */
  public void start() {
    active.values().stream()
        .sorted(Comparator.comparing(job -> JobStore.instant(job.now().getSubmitTime())))
        .forEach(this::enqueue);
  }

  /** How many jobs wait or run. */
  public int unfinished() {
    return active.size();
  }

  /** Starts no more jobs. */
  public void beginDrain() {
    draining = true;
    threads.shutdown();
  }

  /** Waits until the running jobs end or the time is up. */
  public void drain(Duration patience) throws InterruptedException {
    beginDrain();
    threads.awaitTermination(patience.toNanos(), TimeUnit.NANOSECONDS);
  }

  /** Stops the running jobs, which start afresh with the next server. */
  public void suspend() {
    beginDrain();
    for (ActiveJob job : active.values()) {
      job.cancellation().cancel();
      job.dismissWatchers();
    }
  }

  Optional<ActiveJob> find(String id) {
    return Optional.ofNullable(active.get(id));
  }

  /** Stores and queues a job, unless its request id has one already. Returns the job's id. */
  synchronized String submit(SubmitJobRequest request) throws IOException {
    String id = idOf(request);
    if (store.contains(id)) {
      if (!store.request(id).equals(request)) {
        throw Failure.of(
                ERROR_REASON_ALREADY_EXISTS,
                "the request id %s belongs to job %s, which asks something else; use a new one",
                Wording.quote(request.getRequestId()),
                id)
            .at("request_id");
      }
      return id;
    }
    Question question =
        Question.toSolve(request.getProblem(), request.getOptions(), plugins, inputs);
    if (draining) {
      throw Failure.shuttingDown();
    }
    if (active.size() >= capacity) {
      throw Failure.of(
          ERROR_REASON_QUEUE_FULL, "%d jobs are unfinished; try again later", active.size());
    }
    Job queued =
        Job.newBuilder()
            .setId(id)
            .setState(JOB_STATE_QUEUED)
            .setFamily(question.family().name())
            .setSubmitTime(JobStore.timestamp(Instant.now()))
            .build();
    ActiveJob job = new ActiveJob(new Status(queued, 0));
    store.create(queued, request, question.uploads(), inputs);
    active.put(id, job);
    enqueue(job);
    return id;
  }

  void cancel(ActiveJob job) {
    job.withdraw();
    if (job.take()) {
      end(job, job.now().toBuilder().setState(JOB_STATE_CANCELLED));
    }
  }

  /** The id follows from the request id, so a retry finds its job even after a crash. */
  private static String idOf(SubmitJobRequest request) {
    String unique =
        request.getRequestId().isEmpty() ? UUID.randomUUID().toString() : request.getRequestId();
    MessageDigest digest = FileMessages.newDigest();
    digest.update(unique.getBytes(UTF_8));
    return FileMessages.finish(digest).substring(0, 16);
  }

  private void enqueue(ActiveJob job) {
    threads.execute(
        () -> {
          if (!draining && job.take()) {
            run(job);
          }
        });
  }

  private void run(ActiveJob job) {
    try {
      Job running = job.now().toBuilder().setState(JOB_STATE_RUNNING).build();
      store.update(new Status(running, job.starts() + 1));
      job.publish(running);
      Result result = solve(job);
      job.publish(running.toBuilder().setResult(result).build());
      if (result.getStopReason() == StopReason.STOP_REASON_CANCELLED) {
        stopped(job);
      } else {
        end(job, job.now().toBuilder().setState(JOB_STATE_SUCCEEDED));
      }
    } catch (CancellationException e) {
      stopped(job);
    } catch (IOException | RuntimeException | Error e) {
      fail(job, Failure.from(e));
    }
  }

  private Result solve(ActiveJob job) throws IOException {
    String id = job.now().getId();
    SubmitJobRequest request = store.request(id);
    KeptInputs kept = store.inputs(id);
    Question question = Question.toSolve(request.getProblem(), request.getOptions(), plugins, kept);
    for (File file : question.uploads()) {
      kept.verify(file, job.cancellation()::checkpoint);
    }
    SolveRunner.Listener listener =
        new SolveRunner.Listener() {
          @Override
          public void improved(Result result) {
            job.publish(job.now().toBuilder().setResult(result).build());
          }
        };
    return solves.run(question, job.cancellation(), listener);
  }

  private void stopped(ActiveJob job) {
    if (job.isWithdrawn()) {
      end(job, job.now().toBuilder().setState(JOB_STATE_CANCELLED));
      return;
    }
    // A shutdown is not a crash, so this run does not count.
    Job queued = job.now().toBuilder().setState(JOB_STATE_QUEUED).clearResult().build();
    try {
      store.update(new Status(queued, job.starts()));
    } catch (IOException e) {
      LOG.warn("job={} cannot be put back in the queue: {}", queued.getId(), e.toString());
    }
  }

  private void fail(ActiveJob job, Failure failure) {
    end(job, job.now().toBuilder().setState(JOB_STATE_FAILED).setError(failure.toMessage()));
  }

  private void end(ActiveJob job, Job.Builder last) {
    last.setEndTime(JobStore.timestamp(Instant.now()));
    try {
      store.update(new Status(last.build(), job.starts()));
      active.remove(last.getId());
    } catch (IOException e) {
      // It stays in memory with its answer, and on disk as unfinished.
      last.setState(JOB_STATE_FAILED).setError(Failure.from(e).toMessage());
    }
    job.publish(last.build());
    LOG.info(
        "job={} family={} state={}{}",
        last.getId(),
        last.getFamily(),
        last.getState().name().substring("JOB_STATE_".length()),
        last.hasError() ? " reason=" + Statuses.name(last.getError().getReason()) : "");
  }
}
