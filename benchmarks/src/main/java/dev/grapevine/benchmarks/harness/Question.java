package dev.grapevine.benchmarks.harness;

import com.google.protobuf.util.Durations;
import dev.grapevine.v1.EvaluateRequest;
import dev.grapevine.v1.File;
import dev.grapevine.v1.Graph;
import dev.grapevine.v1.NodeList;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Problem;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.Table;
import dev.grapevine.v1.Value;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/** A request to one server, built up in the command line's terms. Each change returns a copy. */
public record Question(Server server, SolveRequest request) {
  public Question undirected() {
    return change(
        request ->
            request.getProblemBuilder().getGraphBuilder().getReadBuilder().setDirected(false));
  }

  public Question probability(String probability) {
    return change(
        request -> request.getProblemBuilder().getGraphBuilder().setProbability(probability));
  }

  /** Sets a number, a range, a choice or a flag. */
  public Question with(String parameter, Object value) {
    return with(parameter, Value.newBuilder().setText(value.toString()));
  }

  public Question withNodes(String parameter, List<String> ids) {
    return with(parameter, Value.newBuilder().setNodes(NodeList.newBuilder().addAllIds(ids)));
  }

  public Question withNodes(String parameter, Path file) {
    return with(
        parameter, Value.newBuilder().setNodes(NodeList.newBuilder().setTable(table(file))));
  }

  public Question withTable(String parameter, Path file, String... columns) {
    return with(
        parameter, Value.newBuilder().setTable(table(file).addAllColumns(List.of(columns))));
  }

  public Question algorithm(String algorithm) {
    return change(request -> request.getOptionsBuilder().setAlgorithm(algorithm));
  }

  public Question epsilon(double epsilon) {
    return change(request -> request.getOptionsBuilder().setEpsilon(epsilon));
  }

  public Question targetRatio(double ratio) {
    return change(request -> request.getOptionsBuilder().setTargetRatio(ratio));
  }

  public Question timeLimit(long seconds) {
    return timeLimit(Duration.ofSeconds(seconds));
  }

  public Question timeLimit(Duration limit) {
    return change(
        request -> request.getOptionsBuilder().setTimeLimit(Durations.fromNanos(limit.toNanos())));
  }

  public Question without(String parameter) {
    return change(request -> request.getProblemBuilder().removeParameters(parameter));
  }

  public boolean has(String parameter) {
    return request.getProblem().containsParameters(parameter);
  }

  public Question threads(int threads) {
    return change(request -> request.getOptionsBuilder().setThreads(threads));
  }

  /** Any other change. */
  public Question change(Consumer<SolveRequest.Builder> change) {
    SolveRequest.Builder builder = request.toBuilder();
    change.accept(builder);
    return new Question(server, builder.build());
  }

  /** Solves with a random seed that the server has not seen, so that no cached sample helps. */
  public Outcome solve() {
    return server.solve(request, server.freshSeed());
  }

  public Outcome solve(long randomSeed) {
    return server.solve(request, randomSeed);
  }

  /** The result, or nothing if the solve had to be cancelled after so long. */
  public Optional<Result> solveWithin(Duration patience, long randomSeed) {
    FutureTask<Outcome> running = new FutureTask<>(() -> solve(randomSeed));
    new Thread(running).start();
    return Io.call(
        () -> {
          try {
            return Optional.of(running.get(patience.toNanos(), TimeUnit.NANOSECONDS).result());
          } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException own
                ? own
                : new IllegalStateException(e.getCause());
          } catch (TimeoutException e) {
            running.cancel(true);
            return Optional.empty();
          }
        });
  }

  /**
   * Scores a selection by forward simulation: seeds as {@code seeds}, boosts as {@code boosted}.
   */
  public Result evaluate(List<Pick> selection, int runs) {
    return evaluate(selection, runs, 0);
  }

  /** Scores a selection as above, on the worlds of another random seed. */
  public Result evaluate(List<Pick> selection, int runs, long randomSeed) {
    Problem.Builder problem = request.getProblem().toBuilder();
    for (Pick pick : selection) {
      String parameter = pick.getRole().equals("boost") ? "boosted" : "seeds";
      Value.Builder nodes =
          problem.getParametersOrDefault(parameter, Value.getDefaultInstance()).toBuilder();
      nodes.getNodesBuilder().addIds(pick.getNode());
      problem.putParameters(parameter, nodes.build());
    }
    EvaluateRequest.Builder evaluation =
        EvaluateRequest.newBuilder().setProblem(problem).setRuns(runs).setRandomSeed(randomSeed);
    if (request.getOptions().hasDelta()) {
      evaluation.setDelta(request.getOptions().getDelta());
    }
    return server.evaluate(evaluation.build());
  }

  static Question of(Server server, String family, Graph graph) {
    return new Question(
        server,
        SolveRequest.newBuilder()
            .setProblem(Problem.newBuilder().setFamily(family).setGraph(graph))
            .build());
  }

  private Question with(String parameter, Value.Builder value) {
    return change(request -> request.getProblemBuilder().putParameters(parameter, value.build()));
  }

  private Table.Builder table(Path path) {
    File file = server.send(path);
    return Table.newBuilder().setFile(file);
  }
}
