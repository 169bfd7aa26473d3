package dev.grapevine.server.internal.jobs;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_NEEDS_SERVER;

import com.google.protobuf.Timestamp;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.scheduling.Replies;
import dev.grapevine.v1.CancelJobRequest;
import dev.grapevine.v1.CancelJobResponse;
import dev.grapevine.v1.GetJobRequest;
import dev.grapevine.v1.GetJobResponse;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.JobServiceGrpc;
import dev.grapevine.v1.ListJobsRequest;
import dev.grapevine.v1.ListJobsResponse;
import dev.grapevine.v1.SubmitJobRequest;
import dev.grapevine.v1.SubmitJobResponse;
import dev.grapevine.v1.WatchJobRequest;
import dev.grapevine.v1.WatchJobResponse;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** Serves {@code grapevine.v1.JobService}. With no runner, it only reads what is stored. */
public final class JobService extends JobServiceGrpc.JobServiceImplBase {
  private static final int LARGEST_PAGE = 1000;
  private static final Duration CANCEL_PATIENCE = Duration.ofSeconds(2);

  private final JobStore store;
  private final Optional<JobRunner> runner;

  public JobService(JobStore store, Optional<JobRunner> runner) {
    this.store = store;
    this.runner = runner;
  }

  @Override
  public void submitJob(SubmitJobRequest request, StreamObserver<SubmitJobResponse> observer) {
    Replies.answer(
        observer,
        () -> {
          String id = runner.orElseThrow(JobService::needsServer).submit(request);
          return SubmitJobResponse.newBuilder().setJob(get(id)).build();
        });
  }

  @Override
  public void getJob(GetJobRequest request, StreamObserver<GetJobResponse> observer) {
    Replies.answer(
        observer, () -> GetJobResponse.newBuilder().setJob(get(request.getId())).build());
  }

  @Override
  public void listJobs(ListJobsRequest request, StreamObserver<ListJobsResponse> observer) {
    Replies.answer(observer, () -> page(request));
  }

  @Override
  public void watchJob(WatchJobRequest request, StreamObserver<WatchJobResponse> observer) {
    Replies<WatchJobResponse> replies = new Replies<>(observer);
    Optional<ActiveJob> active = active(request.getId());
    if (active.isPresent()) {
      active.get().watch(replies);
      replies.cancellation().whenCancelled(() -> active.get().unwatch(replies));
      return;
    }
    try {
      replies.finish(WatchJobResponse.newBuilder().setJob(ended(request.getId())).build());
    } catch (IOException | RuntimeException e) {
      replies.fail(e);
    }
  }

  /** No thread waits for the job to stop, so any number of cancellations are heard at once. */
  @Override
  @SuppressWarnings("FutureReturnValueIgnored")
  public void cancelJob(CancelJobRequest request, StreamObserver<CancelJobResponse> observer) {
    Function<Job, CancelJobResponse> reply =
        job -> CancelJobResponse.newBuilder().setJob(job).build();
    Optional<ActiveJob> active = active(request.getId());
    if (active.isEmpty()) {
      Replies.answer(observer, () -> reply.apply(ended(request.getId())));
      return;
    }
    Replies<CancelJobResponse> replies = new Replies<>(observer);
    runner.orElseThrow().cancel(active.get());
    active.get().end(CANCEL_PATIENCE).thenApply(reply).thenAccept(replies::finish);
  }

  private Optional<ActiveJob> active(String id) {
    return runner.flatMap(jobs -> jobs.find(id));
  }

  private Job get(String id) throws IOException {
    Optional<ActiveJob> active = active(id);
    return active.isPresent() ? active.get().now() : store.get(id);
  }

  /** A job that is not active here: it has ended, unless it belongs to a server elsewhere. */
  private Job ended(String id) throws IOException {
    Job job = store.get(id);
    if (!JobStore.hasEnded(job)) {
      throw needsServer();
    }
    return job;
  }

  private ListJobsResponse page(ListJobsRequest request) throws IOException {
    if (request.getPageSize() < 0) {
      throw Failure.invalid("page_size", "page_size must not be negative");
    }
    int size =
        request.getPageSize() == 0 ? LARGEST_PAGE : Math.min(request.getPageSize(), LARGEST_PAGE);
    TreeMap<String, Job> byAge = new TreeMap<>(Comparator.reverseOrder());
    for (JobStore.Status stored : store.list()) {
      Job job = active(stored.job().getId()).map(ActiveJob::now).orElse(stored.job());
      byAge.put(position(job), job.toBuilder().clearResult().build());
    }
    String token = request.getPageToken();
    Collection<Job> rest = (token.isEmpty() ? byAge : byAge.tailMap(token, false)).values();
    List<Job> page = rest.stream().limit(size).toList();
    return ListJobsResponse.newBuilder()
        .addAllJobs(page)
        .setNextPageToken(rest.size() > size ? position(page.get(size - 1)) : "")
        .build();
  }

  /** Sorts as the submit time does, and stays valid while other jobs come and go. */
  private static String position(Job job) {
    Timestamp time = job.getSubmitTime();
    return String.format(
        Locale.ROOT, "%012d%09d%s", time.getSeconds(), time.getNanos(), job.getId());
  }

  private static Failure needsServer() {
    return Failure.of(
        ERROR_REASON_NEEDS_SERVER,
        "only 'grapevine serve' runs jobs; start it, and give its address with --server");
  }
}
