package dev.grapevine.server.internal.jobs;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_NEEDS_SERVER;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_UNAVAILABLE;
import static dev.grapevine.v1.ResultView.RESULT_VIEW_NONE;
import static dev.grapevine.v1.ResultView.RESULT_VIEW_UNSPECIFIED;

import com.google.protobuf.Message;
import com.google.protobuf.Timestamp;
import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.memory.Account;
import dev.grapevine.server.internal.memory.LeasedCache;
import dev.grapevine.server.internal.memory.Memory;
import dev.grapevine.server.internal.scheduling.Replies;
import dev.grapevine.v1.CancelJobRequest;
import dev.grapevine.v1.CancelJobResponse;
import dev.grapevine.v1.DeleteJobRequest;
import dev.grapevine.v1.DeleteJobResponse;
import dev.grapevine.v1.GetJobRequest;
import dev.grapevine.v1.GetJobResponse;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.JobServiceGrpc;
import dev.grapevine.v1.ListJobsRequest;
import dev.grapevine.v1.ListJobsResponse;
import dev.grapevine.v1.ReadJobResultRequest;
import dev.grapevine.v1.ReadJobResultResponse;
import dev.grapevine.v1.ResultView;
import dev.grapevine.v1.RetryJobRequest;
import dev.grapevine.v1.RetryJobResponse;
import dev.grapevine.v1.SubmitJobRequest;
import dev.grapevine.v1.SubmitJobResponse;
import dev.grapevine.v1.WatchJobRequest;
import dev.grapevine.v1.WatchJobResponse;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/**
 * Serves {@code grapevine.v1.JobService}. With no manager, it only reads and deletes what is
 * stored.
 */
public final class JobService extends JobServiceGrpc.JobServiceImplBase {
  private static final int LARGEST_PAGE = 1000;
  private static final int PAGE_BYTES = 2 << 20;

  /** A result of short cells is this many times larger on the heap than on disk. */
  private static final int PARSED_BYTES_PER_BYTE = 10;

  private static final long SMALL_BYTES = 32 << 10;

  private final JobStore store;
  private final Optional<JobManager> manager;

  /** Large results, so that all readers and pages of one share a copy that the budget counts. */
  private final LeasedCache results;

  private record ResultKey(String id, Timestamp endTime) {}

  /** Sends what it finds, or throws. */
  @FunctionalInterface
  private interface Handler<T extends Message> {
    void handle(Replies<T> replies) throws IOException;
  }

  public JobService(JobStore store, Optional<JobManager> manager, Memory memory) {
    this.store = store;
    this.manager = manager;
    results = new LeasedCache(memory, true);
  }

  @Override
  public void submitJob(SubmitJobRequest request, StreamObserver<SubmitJobResponse> observer) {
    handle(
        observer,
        replies -> {
          String id =
              manager().submit(Caller.current(), request.toBuilder().clearResultView().build());
          Job job = get(id, request.getResultView(), replies);
          replies.finish(SubmitJobResponse.newBuilder().setJob(job).build());
        });
  }

  @Override
  public void getJob(GetJobRequest request, StreamObserver<GetJobResponse> observer) {
    handleJob(
        request.getId(),
        observer,
        replies -> {
          Job job = get(request.getId(), request.getResultView(), replies);
          replies.finish(GetJobResponse.newBuilder().setJob(job).build());
        });
  }

  @Override
  public void listJobs(ListJobsRequest request, StreamObserver<ListJobsResponse> observer) {
    Replies.answer(observer, () -> page(request));
  }

  @Override
  public void watchJob(WatchJobRequest request, StreamObserver<WatchJobResponse> observer) {
    handleJob(
        request.getId(),
        observer,
        replies -> {
          Optional<ActiveJob> active = active(request.getId());
          if (active.isPresent()) {
            watch(active.get(), request.getResultView(), replies);
          } else {
            Job job = ended(request.getId(), request.getResultView(), replies);
            replies.finish(WatchJobResponse.newBuilder().setJob(job).build());
          }
        });
  }

  /** No thread waits for the job to stop, so any number of cancellations are heard at once. */
  @Override
  @SuppressWarnings("FutureReturnValueIgnored")
  public void cancelJob(CancelJobRequest request, StreamObserver<CancelJobResponse> observer) {
    handleJob(
        request.getId(),
        observer,
        replies -> {
          ResultView view = request.getResultView();
          Optional<ActiveJob> active = active(request.getId());
          CompletableFuture<Job> end =
              active.isPresent()
                  ? manager().cancel(active.get()).thenApply(job -> Jobs.view(job, view))
                  : CompletableFuture.completedFuture(ended(request.getId(), view, replies));
          end.thenAccept(job -> replies.finish(CancelJobResponse.newBuilder().setJob(job).build()));
        });
  }

  @Override
  public void retryJob(RetryJobRequest request, StreamObserver<RetryJobResponse> observer) {
    handleJob(
        request.getId(),
        observer,
        replies -> {
          Job job = Jobs.view(manager().retry(Caller.current(), request.getId()), RESULT_VIEW_NONE);
          replies.finish(RetryJobResponse.newBuilder().setJob(job).build());
        });
  }

  @Override
  public void deleteJob(DeleteJobRequest request, StreamObserver<DeleteJobResponse> observer) {
    handleJob(
        request.getId(),
        observer,
        replies -> {
          if (manager.isPresent()) {
            manager.get().delete(request.getId());
          } else {
            store.deleteEnded(request.getId());
          }
          replies.finish(DeleteJobResponse.getDefaultInstance());
        });
  }

  @Override
  public void readJobResult(
      ReadJobResultRequest request, StreamObserver<ReadJobResultResponse> observer) {
    handleJob(
        request.getId(),
        observer,
        replies -> {
          Job job = get(request.getId(), RESULT_VIEW_UNSPECIFIED, replies);
          if (!Jobs.hasEnded(job)) {
            throw JobStore.notEnded(job.getId(), "its answer still changes, so wait or cancel it");
          }
          replies.finish(ResultPages.read(job, request));
        });
  }

  private static <T extends Message> void handle(StreamObserver<T> observer, Handler<T> handler) {
    Replies<T> replies = new Replies<>(observer);
    try {
      handler.handle(replies);
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      replies.fail(e);
    }
  }

  /** Every call that names a job goes through here, so none reaches another client's. */
  private <T extends Message> void handleJob(
      String id, StreamObserver<T> observer, Handler<T> handler) {
    handle(
        observer,
        replies -> {
          store.requireVisible(Caller.current(), id);
          handler.handle(replies);
        });
  }

  private void watch(ActiveJob job, ResultView view, Replies<WatchJobResponse> replies) {
    AtomicBoolean first = new AtomicBoolean(true);
    Consumer<Job> watcher =
        now -> {
          WatchJobResponse message =
              WatchJobResponse.newBuilder().setJob(Jobs.view(now, view)).build();
          if (Jobs.hasEnded(now)) {
            replies.finish(message);
          } else if (first.getAndSet(false)) {
            replies.send(message);
          } else {
            replies.update(message);
          }
        };
    manager().register(replies);
    job.watch(watcher);
    replies.cancellation().whenCancelled(() -> job.unwatch(watcher));
  }

  private Optional<ActiveJob> active(String id) {
    return manager.flatMap(jobs -> jobs.find(id));
  }

  /** A job as it is now. A large result stays in the budget until the call has sent it. */
  private Job get(String id, ResultView view, Replies<?> replies) throws IOException {
    Optional<ActiveJob> active = active(id);
    if (active.isPresent()) {
      return Jobs.view(active.get().now(), view);
    }
    if (view == RESULT_VIEW_NONE) {
      return store.get(id, false);
    }
    long size = store.contains(id) ? store.size(id) : 0;
    Job summary = size <= SMALL_BYTES ? null : store.get(id, false);
    if (summary == null || !Jobs.hasEnded(summary)) {
      return Jobs.view(store.get(id, true), view);
    }
    LeasedCache.Lease<Job> whole =
        results.acquire(
            new ResultKey(id, summary.getEndTime()),
            Job.class,
            part -> {},
            (account, progress) -> load(id, size, account));
    replies.whenHandedOver(whole::close);
    return Jobs.view(whole.value(), view);
  }

  private LeasedCache.Loaded<Job> load(String id, long size, Account account) {
    // The estimate may be far too high, and must not make a stored result unreadable.
    long bytes = Math.min(PARSED_BYTES_PER_BYTE * size, account.budget() / 4);
    account.require(bytes, "reading the result of job " + id);
    try {
      return new LeasedCache.Loaded<>(store.get(id, true), bytes, () -> {});
    } catch (IOException e) {
      throw Failure.from(e);
    }
  }

  /** A job that is not active here: it has ended, unless it belongs to a server elsewhere. */
  private Job ended(String id, ResultView view, Replies<?> replies) throws IOException {
    Job job = get(id, view, replies);
    if (!Jobs.hasEnded(job)) {
      manager().adopt(id);
      throw Failure.of(ERROR_REASON_UNAVAILABLE, "job %s has just been queued; try again", id);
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
    for (JobStore.Status stored : store.list(Caller.current())) {
      Job job = active(stored.job().getId()).map(ActiveJob::now).orElse(stored.job());
      byAge.put(position(job), Jobs.view(job, RESULT_VIEW_NONE));
    }
    String token = request.getPageToken();
    ListJobsResponse.Builder page = ListJobsResponse.newBuilder();
    long bytes = 0;
    for (Job job : (token.isEmpty() ? byAge : byAge.tailMap(token, false)).values()) {
      if (page.getJobsCount() == size || bytes > PAGE_BYTES) {
        return page.setNextPageToken(position(page.getJobs(page.getJobsCount() - 1))).build();
      }
      page.addJobs(job);
      bytes += job.getSerializedSize();
    }
    return page.build();
  }

  /** Sorts as the submit time does, and stays valid while other jobs come and go. */
  private static String position(Job job) {
    Timestamp time = job.getSubmitTime();
    return String.format(
        Locale.ROOT, "%012d%09d%s", time.getSeconds(), time.getNanos(), job.getId());
  }

  private JobManager manager() {
    return manager.orElseThrow(JobService::needsServer);
  }

  private static Failure needsServer() {
    return Failure.of(
        ERROR_REASON_NEEDS_SERVER,
        "only 'grapevine serve' runs jobs; start it, and give its address with --server");
  }
}
