package dev.grapevine.server.internal.solving;

import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.graphs.CurrentInputs;
import dev.grapevine.server.internal.plugins.PluginCatalog;
import dev.grapevine.server.internal.problems.Question;
import dev.grapevine.server.internal.scheduling.LongCalls;
import dev.grapevine.server.internal.scheduling.Replies;
import dev.grapevine.server.internal.scheduling.Turn;
import dev.grapevine.v1.EvaluateRequest;
import dev.grapevine.v1.EvaluateResponse;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.ListSolversRequest;
import dev.grapevine.v1.ListSolversResponse;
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
  private final CurrentInputs inputs;

  @Inject
  SolverService(PluginCatalog plugins, LongCalls calls, SolveRunner runner, CurrentInputs inputs) {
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
              Question.toSolve(
                  request.getProblem(), request.getOptions(), plugins, inputs.of(Caller.current()));
          SolveStream stream = new SolveStream();
          return (replies, turn) ->
              stream.last(runner.run(question, turn, stream.listener(replies)));
        });
  }

  @Override
  public void evaluate(EvaluateRequest request, StreamObserver<EvaluateResponse> observer) {
    calls.start(
        request,
        observer,
        () -> {
          Question question = Question.toEvaluate(request, plugins, inputs.of(Caller.current()));
          return (replies, turn) -> evaluate(question, turn);
        });
  }

  private EvaluateResponse evaluate(Question question, Turn turn) throws IOException {
    EvaluateResponse.Builder response = EvaluateResponse.newBuilder();
    SolveRunner.Listener listener =
        new SolveRunner.Listener() {
          @Override
          public void loaded(GraphInfo graph) {
            response.setGraph(graph);
          }
        };
    return response.setResult(runner.run(question, turn, listener)).build();
  }
}
