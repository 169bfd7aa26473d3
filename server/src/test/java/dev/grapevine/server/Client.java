package dev.grapevine.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterators;
import com.google.protobuf.ByteString;
import com.google.rpc.ErrorInfo;
import dev.grapevine.v1.CancelJobRequest;
import dev.grapevine.v1.DeleteGraphRequest;
import dev.grapevine.v1.DeleteJobRequest;
import dev.grapevine.v1.DescribeGraphRequest;
import dev.grapevine.v1.File;
import dev.grapevine.v1.FileServiceGrpc;
import dev.grapevine.v1.GetJobRequest;
import dev.grapevine.v1.Graph;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.GraphServiceGrpc;
import dev.grapevine.v1.ImportGraphRequest;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.JobServiceGrpc;
import dev.grapevine.v1.ListGraphsRequest;
import dev.grapevine.v1.ListJobsRequest;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.RetryJobRequest;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.SolveResponse;
import dev.grapevine.v1.SolverServiceGrpc;
import dev.grapevine.v1.StoredGraph;
import dev.grapevine.v1.SubmitJobRequest;
import dev.grapevine.v1.UploadFileRequest;
import dev.grapevine.v1.WatchJobRequest;
import dev.grapevine.v1.WatchJobResponse;
import io.grpc.Channel;
import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.StatusException;
import io.grpc.StatusRuntimeException;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.protobuf.StatusProto;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.assertj.core.api.AbstractStringAssert;
import org.junit.jupiter.api.Assertions;

/** Calls a server with nothing but the generated stubs. */
final class Client {
  final Channel channel;
  final SolverServiceGrpc.SolverServiceBlockingStub solvers;
  final GraphServiceGrpc.GraphServiceBlockingStub graphs;
  final JobServiceGrpc.JobServiceBlockingStub jobs;

  Client(Channel channel) {
    this.channel = channel;
    solvers = SolverServiceGrpc.newBlockingStub(channel);
    graphs = GraphServiceGrpc.newBlockingStub(channel);
    jobs = JobServiceGrpc.newBlockingStub(channel);
  }

  /** A solve whose updates are read only on demand, and which can be cancelled. */
  record Call(Iterator<SolveResponse> updates, Context.CancellableContext context) {
    Result next() {
      return Iterators.find(updates, SolveResponse::hasResult).getResult();
    }

    Result last() {
      return Iterators.getLast(updates).getResult();
    }
  }

  /** Expects a refusal as "CODE REASON field", and gives its message for further checks. */
  static AbstractStringAssert<?> assertRefused(String expected, Runnable call) {
    StatusRuntimeException refusal =
        Assertions.assertThrows(StatusRuntimeException.class, call::run);
    com.google.rpc.Status status = StatusProto.fromThrowable(refusal);
    assertThat(status).as("details of %s", refusal).isNotNull();
    ErrorInfo info = unpack(status);
    String field = info.getMetadataOrDefault("field", "");
    assertThat((refusal.getStatus().getCode() + " " + info.getReason() + " " + field).strip())
        .as(status.getMessage())
        .isEqualTo(expected);
    assertThat(refusal.getTrailers().get(key("grapevine-reason"))).isEqualTo(info.getReason());
    return assertThat(status.getMessage());
  }

  static Metadata.Key<String> key(String name) {
    return Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER);
  }

  /** Waits for something that must happen. The limit only keeps a failure from hanging. */
  static void eventually(Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
    while (!condition.call()) {
      assertThat(deadline - System.nanoTime()).as("time left to wait").isPositive();
      Thread.sleep(1);
    }
  }

  Call start(SolveRequest request) {
    Context.CancellableContext context = Context.current().withCancellation();
    Context outer = context.attach();
    try {
      return new Call(solvers.solve(request), context);
    } finally {
      context.detach(outer);
    }
  }

  Result solve(SolveRequest request) {
    return Iterators.getLast(solvers.solve(request)).getResult();
  }

  GraphInfo describe(Graph graph, long instanceSeed) {
    var request = DescribeGraphRequest.newBuilder().setGraph(graph).setInstanceSeed(instanceSeed);
    return Iterators.getLast(graphs.describeGraph(request.build())).getInfo();
  }

  StoredGraph store(String name, Graph graph, boolean replace) {
    var request = ImportGraphRequest.newBuilder().setName(name).setGraph(graph).setReplace(replace);
    return Iterators.getLast(graphs.importGraph(request.build())).getGraph();
  }

  List<StoredGraph> stored() {
    return graphs.listGraphs(ListGraphsRequest.getDefaultInstance()).getGraphsList();
  }

  void delete(String name) {
    graphs.deleteGraph(DeleteGraphRequest.newBuilder().setName(name).build());
  }

  File upload(byte[] bytes) {
    var call = FileServiceGrpc.newBlockingV2Stub(channel).uploadFile();
    try {
      for (int from = 0; from < bytes.length; from += 1 << 20) {
        ByteString chunk = ByteString.copyFrom(bytes, from, Math.min(1 << 20, bytes.length - from));
        call.write(UploadFileRequest.newBuilder().setChunk(chunk).build());
      }
      call.halfClose();
      String sha256 = call.read().getSha256();
      call.hasNext();
      return File.newBuilder().setName("upload.txt").setSha256(sha256).build();
    } catch (StatusException e) {
      throw e.getStatus().asRuntimeException(e.getTrailers());
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  String submit(SolveRequest solve, String requestId) {
    var request =
        SubmitJobRequest.newBuilder()
            .setProblem(solve.getProblem())
            .setOptions(solve.getOptions())
            .setRequestId(requestId);
    return jobs.submitJob(request.build()).getJob().getId();
  }

  Job job(String id) {
    return jobs.getJob(GetJobRequest.newBuilder().setId(id).build()).getJob();
  }

  List<Job> allJobs() {
    return jobs.listJobs(ListJobsRequest.getDefaultInstance()).getJobsList();
  }

  Iterator<WatchJobResponse> watch(String id) {
    return jobs.watchJob(WatchJobRequest.newBuilder().setId(id).build());
  }

  Job awaitJob(String id) {
    return Iterators.getLast(watch(id)).getJob();
  }

  void awaitFirstAnswer(String id) throws Exception {
    eventually(() -> job(id).hasResult());
  }

  Job cancel(String id) {
    return jobs.cancelJob(CancelJobRequest.newBuilder().setId(id).build()).getJob();
  }

  Job retry(String id) {
    return jobs.retryJob(RetryJobRequest.newBuilder().setId(id).build()).getJob();
  }

  void deleteJob(String id) {
    jobs.deleteJob(DeleteJobRequest.newBuilder().setId(id).build());
  }

  /** Waits until a job is delayed, and returns it as it then was. */
  Job awaitDelay(String id) {
    try (Context.CancellableContext watching = Context.current().withCancellation()) {
      Context outer = watching.attach();
      try {
        return Iterators.find(watch(id), update -> update.getJob().hasDelay()).getJob();
      } finally {
        watching.detach(outer);
      }
    }
  }

  boolean isServing(String service) {
    var request = HealthCheckRequest.newBuilder().setService(service).build();
    return HealthGrpc.newBlockingStub(channel).check(request).getStatus()
        == HealthCheckResponse.ServingStatus.SERVING;
  }

  private static ErrorInfo unpack(com.google.rpc.Status status) {
    try {
      return status.getDetails(0).unpack(ErrorInfo.class);
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }
}
