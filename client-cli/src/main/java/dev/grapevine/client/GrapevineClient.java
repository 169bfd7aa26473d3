package dev.grapevine.client;

import dev.grapevine.v1.CancelJobRequest;
import dev.grapevine.v1.DeleteGraphRequest;
import dev.grapevine.v1.DeleteJobRequest;
import dev.grapevine.v1.DescribeGraphRequest;
import dev.grapevine.v1.DescribeGraphResponse;
import dev.grapevine.v1.EvaluateRequest;
import dev.grapevine.v1.EvaluateResponse;
import dev.grapevine.v1.File;
import dev.grapevine.v1.GetJobRequest;
import dev.grapevine.v1.Graph;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.GraphServiceGrpc;
import dev.grapevine.v1.ImportGraphRequest;
import dev.grapevine.v1.ImportGraphResponse;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.JobServiceGrpc;
import dev.grapevine.v1.ListArcsRequest;
import dev.grapevine.v1.ListArcsResponse;
import dev.grapevine.v1.ListGraphsRequest;
import dev.grapevine.v1.ListJobsRequest;
import dev.grapevine.v1.ListJobsResponse;
import dev.grapevine.v1.ListSolversRequest;
import dev.grapevine.v1.ListSolversResponse;
import dev.grapevine.v1.ReadGraphRequest;
import dev.grapevine.v1.ReadGraphResponse;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.RetryJobRequest;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.SolveResponse;
import dev.grapevine.v1.SolverServiceGrpc;
import dev.grapevine.v1.StopReason;
import dev.grapevine.v1.StoredGraph;
import dev.grapevine.v1.SubmitJobRequest;
import dev.grapevine.v1.WatchJobRequest;
import dev.grapevine.v1.WatchJobResponse;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.ClientInterceptors;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A blocking client of a grapevine server, which many threads may share.
 *
 * <pre>{@code
 * try (GrapevineClient client = GrapevineClient.connect(Endpoint.of("localhost:50051"))) {
 *   Problem problem =
 *       Problem.newBuilder()
 *           .setFamily("im")
 *           .setGraph(Graph.newBuilder().setFile(client.send(Path.of("edges.txt"))))
 *           .putParameters("k", Value.newBuilder().setNumber(10).build())
 *           .build();
 *   Result result =
 *       client.solve(
 *           SolveRequest.newBuilder().setProblem(problem).build(),
 *           answer -> answer.getCertifiedRatio() < 0.8);
 * }
 * }</pre>
 *
 * <p>A failed call throws {@link GrapevineException}. Interrupting a thread cancels its call.
 */
public final class GrapevineClient implements AutoCloseable {
  private final Runnable closer;
  private final Uploads uploads;
  private final SolverServiceGrpc.SolverServiceBlockingV2Stub solvers;
  private final GraphServiceGrpc.GraphServiceBlockingV2Stub graphs;
  private final JobServiceGrpc.JobServiceBlockingV2Stub jobs;

  private GrapevineClient(Channel plain, Runnable closer) {
    Channel channel = ClientInterceptors.intercept(plain, new AnySize());
    this.closer = closer;
    this.uploads = new Uploads(channel);
    this.solvers = SolverServiceGrpc.newBlockingV2Stub(channel);
    this.graphs = GraphServiceGrpc.newBlockingV2Stub(channel);
    this.jobs = JobServiceGrpc.newBlockingV2Stub(channel);
  }

  /** Makes a client with a connection of its own, which the first call opens. */
  public static GrapevineClient connect(Endpoint endpoint) {
    ManagedChannel channel = endpoint.open();
    return new GrapevineClient(channel, channel::shutdownNow);
  }

  /** Makes a client on a channel that the caller sets up and closes. */
  public static GrapevineClient over(Channel channel) {
    return new GrapevineClient(channel, () -> {});
  }

  /** Lists the installed families, with their algorithms and parameters. */
  public ListSolversResponse listSolvers() {
    return Calls.run(() -> solvers.listSolvers(ListSolversRequest.getDefaultInstance()));
  }

  /**
   * Makes a file usable in requests. It is uploaded only if the server lacks it, and again if a
   * later request finds that it has expired.
   */
  public File send(Path path) throws IOException {
    return uploads.send(path);
  }

  /** Makes the rest of a stream usable in requests, under a name that serves only in messages. */
  public File send(String name, InputStream content) throws IOException {
    return uploads.send(name, content);
  }

  /**
   * Solves a problem. If the listener declines more, or the thread is interrupted after the first
   * answer, this returns the best answer so far with the stop reason {@code CANCELLED}.
   */
  public Result solve(SolveRequest request, SolveListener listener) {
    AtomicReference<@Nullable Result> best = new AtomicReference<>();
    Predicate<SolveResponse> reader =
        update -> {
          if (update.hasLoading()) {
            listener.onLoading(update.getLoading().getFraction());
          } else if (update.hasGraph()) {
            listener.onGraph(update.getGraph());
          } else if (update.hasResult()) {
            best.set(update.getResult());
            return listener.onResult(update.getResult()) || isFinal(update.getResult());
          }
          return true;
        };
    try {
      uploads.retrying(() -> Calls.read(solvers.solve(request), reader));
    } catch (GrapevineException e) {
      if (best.get() == null || !Thread.currentThread().isInterrupted()) {
        throw e;
      }
    }
    Result result = Objects.requireNonNull(best.get(), "the server ended a solve with no result");
    return isFinal(result)
        ? result
        : result.toBuilder().setStopReason(StopReason.STOP_REASON_CANCELLED).build();
  }

  /** Scores given nodes by forward simulation. */
  public EvaluateResponse evaluate(EvaluateRequest request) {
    return uploads.retrying(() -> solvers.evaluate(request));
  }

  /** Loads a graph and says what was understood. {@code loading} takes fractions from 0 to 1. */
  public GraphInfo describeGraph(DescribeGraphRequest request, DoubleConsumer loading) {
    Predicate<DescribeGraphResponse> reader =
        update -> {
          loading.accept(update.hasLoading() ? update.getLoading().getFraction() : 1);
          return true;
        };
    return uploads.retrying(() -> Calls.read(graphs.describeGraph(request), reader)).getInfo();
  }

  /** Returns the nodes and arcs of a small graph, for drawing it. */
  public ListArcsResponse listArcs(Graph graph) {
    return uploads.retrying(
        () -> graphs.listArcs(ListArcsRequest.newBuilder().setGraph(graph).build()));
  }

  /** Reads one page of a graph of any size, or of the part around some nodes. */
  public ReadGraphResponse readGraph(ReadGraphRequest request) {
    return uploads.retrying(() -> graphs.readGraph(request));
  }

  /** Stores a graph under a name. {@code loading} takes fractions from 0 to 1. */
  public StoredGraph importGraph(ImportGraphRequest request, DoubleConsumer loading) {
    Predicate<ImportGraphResponse> reader =
        update -> {
          loading.accept(update.hasLoading() ? update.getLoading().getFraction() : 1);
          return true;
        };
    return uploads.retrying(() -> Calls.read(graphs.importGraph(request), reader)).getGraph();
  }

  /** Lists the stored graphs by name. */
  public List<StoredGraph> listGraphs() {
    return Calls.run(() -> graphs.listGraphs(ListGraphsRequest.getDefaultInstance()))
        .getGraphsList();
  }

  /** Removes a stored graph. */
  public void deleteGraph(String name) {
    Calls.run(() -> graphs.deleteGraph(DeleteGraphRequest.newBuilder().setName(name).build()));
  }

  /** Queues a solve that outlives this client. */
  public Job submitJob(SubmitJobRequest request) {
    return uploads.retrying(() -> jobs.submitJob(request)).getJob();
  }

  /** Returns a job with its best answer so far. */
  public Job getJob(String id) {
    return Calls.run(() -> jobs.getJob(GetJobRequest.newBuilder().setId(id).build())).getJob();
  }

  /** Lists all jobs, newest first, without their results. */
  public List<Job> listJobs() {
    List<Job> all = new ArrayList<>();
    ListJobsRequest.Builder request = ListJobsRequest.newBuilder();
    do {
      ListJobsResponse page = Calls.run(() -> jobs.listJobs(request.build()));
      all.addAll(page.getJobsList());
      request.setPageToken(page.getNextPageToken());
    } while (!request.getPageToken().isEmpty());
    return all;
  }

  /** Shows the watcher a job as it is now, then each change, and returns it when it has ended. */
  public Job watchJob(String id, Consumer<Job> watcher) {
    WatchJobRequest request = WatchJobRequest.newBuilder().setId(id).build();
    Predicate<WatchJobResponse> reader =
        update -> {
          watcher.accept(update.getJob());
          return true;
        };
    return Calls.run(() -> Calls.read(jobs.watchJob(request), reader)).getJob();
  }

  /** Stops a job, which keeps its best answer. */
  public Job cancelJob(String id) {
    return Calls.run(() -> jobs.cancelJob(CancelJobRequest.newBuilder().setId(id).build()))
        .getJob();
  }

  /** Queues a failed or cancelled job again, or ends the delay of a queued one. */
  public Job retryJob(String id) {
    return Calls.run(() -> jobs.retryJob(RetryJobRequest.newBuilder().setId(id).build())).getJob();
  }

  /** Removes a job that has ended. */
  public void deleteJob(String id) {
    Calls.run(() -> jobs.deleteJob(DeleteJobRequest.newBuilder().setId(id).build()));
  }

  /** Closes the client's own connection, and so cancels the calls that still run on it. */
  @Override
  public void close() {
    closer.run();
  }

  private static boolean isFinal(Result result) {
    return result.getStopReason() != StopReason.STOP_REASON_UNSPECIFIED;
  }

  /** Lifts gRPC's limit of 4 MiB, which a result with a row for each node passes. */
  private static final class AnySize implements ClientInterceptor {
    @Override
    public <Q, A> ClientCall<Q, A> interceptCall(
        MethodDescriptor<Q, A> method, CallOptions options, Channel next) {
      return next.newCall(method, options.withMaxInboundMessageSize(Integer.MAX_VALUE));
    }
  }
}
