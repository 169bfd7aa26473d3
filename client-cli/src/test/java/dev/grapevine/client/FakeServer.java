package dev.grapevine.client;

import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import dev.grapevine.v1.Algorithm;
import dev.grapevine.v1.EvaluateRequest;
import dev.grapevine.v1.EvaluateResponse;
import dev.grapevine.v1.File;
import dev.grapevine.v1.FileServiceGrpc;
import dev.grapevine.v1.HasFileRequest;
import dev.grapevine.v1.HasFileResponse;
import dev.grapevine.v1.Interval;
import dev.grapevine.v1.ListSolversRequest;
import dev.grapevine.v1.ListSolversResponse;
import dev.grapevine.v1.Parameter;
import dev.grapevine.v1.ParameterKind;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Problem;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.SolveResponse;
import dev.grapevine.v1.Solver;
import dev.grapevine.v1.SolverServiceGrpc;
import dev.grapevine.v1.Stats;
import dev.grapevine.v1.StopReason;
import dev.grapevine.v1.UploadFileRequest;
import dev.grapevine.v1.UploadFileResponse;
import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** A server on a loopback socket with one made-up family, whose answers a test scripts. */
public final class FakeServer implements AutoCloseable {
  public final List<SolveRequest> solves = new CopyOnWriteArrayList<>();
  public final List<EvaluateRequest> evaluations = new CopyOnWriteArrayList<>();
  public final List<String> tokens = new CopyOnWriteArrayList<>();
  public final Map<String, ByteString> files = new ConcurrentHashMap<>();
  public final AtomicInteger uploads = new AtomicInteger();
  public final CountDownLatch cancelled = new CountDownLatch(1);

  /** Parameters of the family besides its usual ones. */
  public final List<Parameter> moreParameters = new CopyOnWriteArrayList<>();

  /** The tables that the family lists. An evaluation makes those that it is asked for. */
  public final List<String> tables = new CopyOnWriteArrayList<>();

  /** Answers a solve. The call stays open unless the answer has a stop reason. */
  public volatile Function<SolveRequest, Result> script =
      request -> answer(request.getProblem()).build();

  /** Ends a call whose answer has no stop reason, instead of leaving it open. */
  public volatile Optional<Status> breakOff = Optional.empty();

  private final Server server;

  public FakeServer() throws IOException {
    server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .addService(new Solvers())
            .addService(new Uploaded())
            .intercept(new TokenLog())
            .build()
            .start();
  }

  public static Result.Builder answer() {
    return Result.newBuilder()
        .setFamily("toy")
        .setAlgorithm("auto")
        .setObjectiveName("nodes won")
        .addSelection(Pick.newBuilder().setNode("a").setRole("seed").setGain(4.5))
        .setObjective(Interval.newBuilder().setEstimate(59.1).setLower(57.999).setUpper(60.301))
        .setOptimumUpperBound(63.201)
        .setCertifiedRatio(57.999 / 63.201)
        .setConfidence(0.999)
        .setStopReason(StopReason.STOP_REASON_TARGET_REACHED)
        .setStats(Stats.newBuilder().setSamples(48_000).setSolveSeconds(0.31));
  }

  /** The same, with one row in each of the tables that a problem asks for. */
  public static Result.Builder answer(Problem problem) {
    Result.Builder answer = answer();
    for (String name : problem.getTablesList()) {
      answer
          .addTablesBuilder()
          .setName(name)
          .addAllColumns(List.of(name.replaceFirst("s$", ""), "without", "with"))
          .addRowsBuilder()
          .addAllCells(List.of("0", "0.5", "0.25"));
    }
    return answer;
  }

  public static StatusRuntimeException refusal(Status status, String reason, String message) {
    Metadata trailers = new Metadata();
    trailers.put(Metadata.Key.of("grapevine-reason", Metadata.ASCII_STRING_MARSHALLER), reason);
    trailers.put(Metadata.Key.of("grapevine-field", Metadata.ASCII_STRING_MARSHALLER), "k");
    return status.withDescription(message).asRuntimeException(trailers);
  }

  public String address() {
    return "127.0.0.1:" + server.getPort();
  }

  @Override
  public void close() throws InterruptedException {
    server.shutdownNow().awaitTermination();
  }

  public static Parameter.Builder parameter(String name, ParameterKind kind) {
    return Parameter.newBuilder()
        .setName(name)
        .setKind(kind)
        .setHelp("100% about " + name)
        .setForSolve(true)
        .setForEvaluate(true);
  }

  private static <T> void reply(StreamObserver<T> out, T response) {
    out.onNext(response);
    out.onCompleted();
  }

  private final class Solvers extends SolverServiceGrpc.SolverServiceImplBase {
    @Override
    public void listSolvers(ListSolversRequest request, StreamObserver<ListSolversResponse> out) {
      Solver.Builder toy =
          Solver.newBuilder()
              .setFamily("toy")
              .setSummary("whom to ask")
              .setObjectiveName("nodes won")
              .setExample("--graph g.txt -k 3")
              .addAlgorithms(Algorithm.newBuilder().setName("auto").setHelp("the best"))
              .addAlgorithms(Algorithm.newBuilder().setName("degree").setHelp("the hubs"))
              .addParameters(
                  parameter("k", ParameterKind.PARAMETER_KIND_INTEGER).setForEvaluate(false))
              .addParameters(parameter("alpha", ParameterKind.PARAMETER_KIND_NUMBER))
              .addParameters(parameter("strict", ParameterKind.PARAMETER_KIND_FLAG))
              .addParameters(parameter("exclude", ParameterKind.PARAMETER_KIND_NODES))
              .addParameters(parameter("groups", ParameterKind.PARAMETER_KIND_GROUPS))
              .addParameters(
                  parameter("seeds", ParameterKind.PARAMETER_KIND_NODES).setForSolve(false))
              .addAllParameters(moreParameters)
              .addAllTables(tables);
      reply(out, ListSolversResponse.newBuilder().addSolvers(toy).build());
    }

    @Override
    public void solve(SolveRequest request, StreamObserver<SolveResponse> out) {
      solves.add(request);
      ((ServerCallStreamObserver<SolveResponse>) out).setOnCancelHandler(cancelled::countDown);
      File graph = request.getProblem().getGraph().getFile();
      if (graph.hasSha256() && !files.containsKey(graph.getSha256())) {
        out.onError(refusal(Status.NOT_FOUND, "FILE_NOT_FOUND", "upload it again"));
        return;
      }
      try {
        Result result = script.apply(request);
        out.onNext(SolveResponse.newBuilder().setResult(result).build());
        if (result.getStopReason() != StopReason.STOP_REASON_UNSPECIFIED) {
          out.onCompleted();
        } else {
          breakOff.ifPresent(status -> out.onError(status.asException()));
        }
      } catch (StatusRuntimeException e) {
        out.onError(e);
      }
    }

    @Override
    public void evaluate(EvaluateRequest request, StreamObserver<EvaluateResponse> out) {
      evaluations.add(request);
      reply(out, EvaluateResponse.newBuilder().setResult(answer(request.getProblem())).build());
    }
  }

  private final class Uploaded extends FileServiceGrpc.FileServiceImplBase {
    @Override
    public void hasFile(HasFileRequest request, StreamObserver<HasFileResponse> out) {
      reply(
          out,
          HasFileResponse.newBuilder().setPresent(files.containsKey(request.getSha256())).build());
    }

    @Override
    public StreamObserver<UploadFileRequest> uploadFile(StreamObserver<UploadFileResponse> out) {
      List<ByteString> chunks = new ArrayList<>();
      return new StreamObserver<>() {
        @Override
        public void onNext(UploadFileRequest request) {
          chunks.add(request.getChunk());
        }

        @Override
        public void onError(Throwable cause) {
          chunks.clear();
        }

        @Override
        public void onCompleted() {
          ByteString content = ByteString.copyFrom(chunks);
          String hash = Hashing.sha256().hashBytes(content.toByteArray()).toString();
          files.put(hash, content);
          uploads.incrementAndGet();
          reply(out, UploadFileResponse.newBuilder().setSha256(hash).build());
        }
      };
    }
  }

  private final class TokenLog implements ServerInterceptor {
    @Override
    public <Q, A> ServerCall.Listener<Q> interceptCall(
        ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
      tokens.add(
          String.valueOf(
              headers.get(Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER))));
      return next.startCall(call, headers);
    }
  }
}
