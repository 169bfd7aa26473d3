package dev.grapevine.server.internal.solving;

import dev.grapevine.server.internal.files.Inputs;
import dev.grapevine.server.internal.plugins.PluginCatalog;
import dev.grapevine.server.internal.problems.Question;
import dev.grapevine.server.internal.scheduling.Cancellation;
import dev.grapevine.server.internal.scheduling.LongCalls;
import dev.grapevine.server.internal.scheduling.Replies;
import dev.grapevine.v1.EvaluateRequest;
import dev.grapevine.v1.EvaluateResponse;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.ListSolversRequest;
import dev.grapevine.v1.ListSolversResponse;
import dev.grapevine.v1.LoadProgress;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.SolveResponse;
import dev.grapevine.v1.SolverServiceGrpc;
import io.grpc.stub.StreamObserver;
import jakarta.inject.Inject;
import java.io.IOException;

/** Serves {@code grapevine.v1.SolverService}. */
public final class SolverService extends SolverServiceGrpc.SolverServiceImplBase {
  private final PluginCatalog plugins;
  private final LongCalls calls;
  private final SolveRunner runner;
  private final Inputs inputs;

  @Inject
  SolverService(PluginCatalog plugins, LongCalls calls, SolveRunner runner, Inputs inputs) {
    this.plugins = plugins;
    this.calls = calls;
    this.runner = runner;
    this.inputs = inputs;
  }

  @Override
  public void listSolvers(
      ListSolversRequest request, StreamObserver<ListSolversResponse> observer) {
    Replies.answer(observer, plugins::describe);
  }

  @Override
  public void solve(SolveRequest request, StreamObserver<SolveResponse> observer) {
    calls.start(
        request,
        observer,
        () -> {
          Question question =
              Question.toSolve(request.getProblem(), request.getOptions(), plugins, inputs);
          return (replies, cancellation) ->
              SolveResponse.newBuilder()
                  .setResult(runner.run(question, cancellation, new Streamer(replies)))
                  .build();
        });
  }

  @Override
  public void evaluate(EvaluateRequest request, StreamObserver<EvaluateResponse> observer) {
    calls.start(
        request,
        observer,
        () -> {
          Question question = Question.toEvaluate(request, plugins, inputs);
          return (replies, cancellation) -> evaluate(question, cancellation);
        });
  }

  private EvaluateResponse evaluate(Question question, Cancellation cancellation)
      throws IOException {
    EvaluateResponse.Builder response = EvaluateResponse.newBuilder();
    SolveRunner.Listener listener =
        new SolveRunner.Listener() {
          @Override
          public void loaded(GraphInfo graph) {
            response.setGraph(graph);
          }
        };
    return response.setResult(runner.run(question, cancellation, listener)).build();
  }

  private record Streamer(Replies<SolveResponse> replies) implements SolveRunner.Listener {
    @Override
    public void loading(LoadProgress progress) {
      replies.update(SolveResponse.newBuilder().setLoading(progress).build());
    }

    @Override
    public void loaded(GraphInfo graph) {
      replies.send(SolveResponse.newBuilder().setGraph(graph).build());
    }

    @Override
    public void improved(Result result) {
      replies.update(SolveResponse.newBuilder().setResult(result).build());
    }
  }
}
