package dev.grapevine.server.internal.jobs;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_ALREADY_EXISTS;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_INTERNAL;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_QUEUE_FULL;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_QUOTA_EXCEEDED;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_WRONG_JOB_STATE;
import static dev.grapevine.v1.JobState.JOB_STATE_QUEUED;
import static dev.grapevine.v1.JobState.JOB_STATE_SUCCEEDED;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.grapevine.server.ServerSettings;
import dev.grapevine.server.SharingSettings;
import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.errors.Wording;
import dev.grapevine.server.internal.files.FileMessages;
import dev.grapevine.server.internal.files.Inputs;
import dev.grapevine.server.internal.graphs.CurrentInputs;
import dev.grapevine.server.internal.plugins.PluginCatalog;
import dev.grapevine.server.internal.problems.Question;
import dev.grapevine.server.internal.scheduling.FairShare;
import dev.grapevine.server.internal.scheduling.Replies;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.SubmitJobRequest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** Takes jobs in, and cancels, retries and deletes them, from a server's start to its stop. */
public final class JobManager {
  /** A job that was running at this many crashes may well be their cause. */
  private static final int MOST_CRASHES = 2;

  private static final Duration CANCEL_PATIENCE = Duration.ofSeconds(2);

  private final JobStore store;
  private final JobRunner runner;
  private final JobQueue queue;
  private final PluginCatalog plugins;
  private final CurrentInputs inputs;
  private final int capacity;
  private final int jobsOfClient;
  private final Map<String, ActiveJob> active = new ConcurrentHashMap<>();
  private final Set<Replies<?>> watches = ConcurrentHashMap.newKeySet();
  private volatile boolean draining;

  @Inject
  JobManager(
      JobStore store,
      JobRunner runner,
      PluginCatalog plugins,
      CurrentInputs inputs,
      ServerSettings settings,
      SharingSettings sharing) {
    this.store = store;
    this.runner = runner;
    this.plugins = plugins;
    this.inputs = inputs;
    queue = runner.queue();
    capacity = runner.places() + settings.queueSize();
    jobsOfClient = sharing.clientJobs();
  }

  /** Takes over the jobs that an earlier server left unfinished. They run after {@link #start}. */
  public void recover() throws IOException {
    for (JobStore.Status status : store.recover()) {
      if (!Jobs.hasEnded(status.job())) {
        takeOver(status);
      }
    }
  }

  public void start() {
    queue.open();
  }

  /** How many jobs wait or run. */
  public int unfinished() {
    return active.size();
  }

  /** Starts no more jobs. From here on, a kill counts against none of those that run. */
  public void beginDrain() {
    if (!draining) {
      draining = true;
      queue.close();
      active.values().forEach(ActiveJob::prepareForStop);
    }
  }

  /** Waits until the running jobs end or the time is up. */
  public void drain(Duration patience) throws InterruptedException {
    beginDrain();
    queue.await(patience);
  }

  /**
   * Stops the running jobs, which start afresh with the next server, and dismisses the watchers.
   */
  public void suspend() {
    beginDrain();
    active.values().forEach(job -> job.cancellation().cancel());
    watches.forEach(watch -> watch.fail(Failure.shuttingDown()));
  }

  Optional<ActiveJob> find(String id) {
    return Optional.ofNullable(active.get(id));
  }

  /** Queues a job that a failing disk left unfinished there and unknown here. */
  synchronized void adopt(String id) {
    if (!active.containsKey(id)) {
      store.find(id).filter(status -> !Jobs.hasEnded(status.job())).ifPresent(this::takeOver);
    }
  }

  /** Takes note of a call that must hear of a shutdown. */
  void register(Replies<?> watch) {
    watches.add(watch);
    watch.whenHandedOver(() -> watches.remove(watch));
  }

  /** Stores and queues a job, unless its request id has one already. Returns the job's id. */
  synchronized String submit(Caller caller, SubmitJobRequest request) throws IOException {
    String id = idOf(caller, request);
    if (store.contains(id)) {
      store.requireVisible(caller, id);
      if (!store.request(id).equals(request)) {
        throw Failure.of(
                ERROR_REASON_ALREADY_EXISTS,
                "the request id %s belongs to job %s, which asks something else; use a new one",
                Wording.quote(request.getRequestId()),
                id)
            .at("request_id");
      }
      adopt(id);
      return id;
    }
    Inputs own = inputs.of(caller);
    Question question = Question.toSolve(request.getProblem(), request.getOptions(), plugins, own);
    requireRoom(caller);
    Job queued =
        Jobs.withQuestion(Job.newBuilder(), request)
            .setAlgorithm(question.algorithm())
            .setId(id)
            .setOwner(caller.name())
            .setState(JOB_STATE_QUEUED)
            .setSubmitTime(Jobs.timestamp(Instant.now()))
            .build();
    store.create(queued, request, question.uploads(), own);
    queue.add(activate(queued, 0), Duration.ZERO);
    return id;
  }

  /** Stores a cancellation. The job ends when its solve has stopped, or soon without it. */
  CompletableFuture<Job> cancel(ActiveJob job) throws IOException {
    job.withdraw();
    if (queue.remove(job)) {
      job.settle();
    } else {
      CompletableFuture.delayedExecutor(CANCEL_PATIENCE.toNanos(), TimeUnit.NANOSECONDS)
          .execute(job::settle);
    }
    return job.end();
  }

  /** Queues a failed or cancelled job again, or ends a job's delay. */
  synchronized Job retry(Caller caller, String id) throws IOException {
    ActiveJob unfinished = active.get(id);
    if (unfinished != null && !Jobs.hasEnded(unfinished.now())) {
      queue.hurry(unfinished::equals);
      return unfinished.now();
    }
    Job job = store.get(id, false);
    if (job.getState() == JOB_STATE_SUCCEEDED) {
      throw Failure.of(
              ERROR_REASON_WRONG_JOB_STATE,
              "job %s has succeeded, and its inputs are gone; submit a new one",
              id)
          .at("id");
    }
    // Release 1.0 dropped the inputs of every job that ended, and this says so now.
    SubmitJobRequest request = store.request(id);
    Question.toSolve(request.getProblem(), request.getOptions(), plugins, store.inputs(id));
    requireRoom(caller);
    Job queued = Jobs.queued(job).build();
    store.update(new JobStore.Status(queued, 0));
    queue.add(activate(queued, 0), Duration.ZERO);
    return queued;
  }

  synchronized void delete(String id) throws IOException {
    if (find(id).filter(job -> !Jobs.hasEnded(job.now())).isPresent()) {
      throw JobStore.notEnded(id, "cancel it first");
    }
    store.deleteEnded(id);
  }

  /** Removes an ended job, unless it has been retried since it was seen. */
  synchronized void expire(Job seen) throws IOException {
    String id = seen.getId();
    if (!active.containsKey(id)
        && store.find(id).filter(now -> now.job().equals(seen)).isPresent()) {
      store.delete(id);
    }
  }

  private void takeOver(JobStore.Status status) {
    ActiveJob job = activate(Jobs.queued(status.job()).build(), status.crashes());
    if (status.crashes() < MOST_CRASHES) {
      queue.add(job, Duration.ZERO);
    } else {
      runner.fail(
          job,
          Failure.of(
              ERROR_REASON_INTERNAL,
              "the job was running at two crashes of the server, so it does not run again"
                  + " unless 'jobs retry' asks for that"));
    }
  }

  private void requireRoom(Caller caller) {
    if (draining) {
      throw Failure.shuttingDown();
    }
    long own = active.values().stream().map(ActiveJob::owner).filter(caller::equals).count();
    if (caller.isNamed() && own >= jobsOfClient) {
      throw Failure.of(
          ERROR_REASON_QUOTA_EXCEEDED,
          "%s has %d unfinished jobs, which is the server's --client-jobs; wait for one, or cancel it",
          caller.name(),
          own);
    }
    if (!FairShare.mayAdd(caller, own, capacity - active.size())) {
      throw Failure.of(
          ERROR_REASON_QUEUE_FULL, "%d jobs are unfinished; try again later", active.size());
    }
  }

  private ActiveJob activate(Job queued, int crashes) {
    ActiveJob job =
        new ActiveJob(
            store,
            new JobStore.Status(queued, crashes),
            ended -> {
              active.remove(queued.getId(), ended);
              runner.ended(ended);
            });
    active.put(queued.getId(), job);
    return job;
  }

  /** The id follows from the request id and the client, so a retry finds its job after a crash. */
  private static String idOf(Caller caller, SubmitJobRequest request) {
    String unique =
        request.getRequestId().isEmpty() ? UUID.randomUUID().toString() : request.getRequestId();
    MessageDigest digest = FileMessages.newDigest();
    if (caller.isNamed()) {
      // No text has this byte, so no request id can pass for another client's.
      digest.update(caller.name().getBytes(UTF_8));
      digest.update((byte) 0xff);
    }
    digest.update(unique.getBytes(UTF_8));
    return FileMessages.finish(digest).substring(0, 16);
  }
}
