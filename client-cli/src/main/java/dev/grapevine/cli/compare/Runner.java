package dev.grapevine.cli.compare;

import dev.grapevine.cli.result.History;
import dev.grapevine.cli.result.Progress;
import dev.grapevine.cli.session.LostServer;
import dev.grapevine.cli.session.Session;
import dev.grapevine.client.GrapevineException;
import dev.grapevine.v1.EvaluateRequest;
import dev.grapevine.v1.EvaluateResponse;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SolveRequest;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Fills a comparison, one row after another. A row that is refused, a lost server or Ctrl-C does
 * not cost the rows that are done.
 */
final class Runner {
  private final Session session;
  private final Progress progress;
  private final Comparison comparison;
  private final SolveRequest base;
  private final boolean freshSamples;
  private Optional<GrapevineException> loss = Optional.empty();
  private boolean stopped;

  Runner(
      Session session,
      Progress progress,
      Comparison comparison,
      SolveRequest base,
      boolean freshSamples) {
    this.session = session;
    this.progress = progress;
    this.comparison = comparison;
    this.base = base;
    this.freshSamples = freshSamples;
  }

  /** What cut the comparison short, if the server was lost. */
  Optional<GrapevineException> loss() {
    return loss;
  }

  void solveAll(List<String> algorithms) {
    for (String value : comparison.sweep.values()) {
      algorithms.forEach(algorithm -> solve(value, algorithm, request(value, algorithm)));
    }
  }

  /** Scores a selection for each value, each time followed by the algorithms that compete. */
  void holdFixed(GivenSelection given, int runs, List<String> algorithms) {
    for (String value : comparison.sweep.values()) {
      Result scored =
          evaluate(value, given.evaluation(request(value, ""), runs))
              .orElse(Result.getDefaultInstance());
      for (String algorithm : algorithms) {
        solve(value, algorithm, given.rival(request(value, algorithm), scored));
      }
    }
  }

  SolveRequest request(String value, String algorithm) {
    SolveRequest.Builder request = base.toBuilder();
    comparison.sweep.apply(value, request);
    request
        .getOptionsBuilder()
        .setAlgorithm(algorithm)
        .setRandomSeed(
            base.getOptions().getRandomSeed() + (freshSamples ? comparison.rows.size() : 0));
    return request.build();
  }

  private void solve(String value, String algorithm, SolveRequest request) {
    attempt(
        value,
        algorithm,
        () -> {
          History history = new History(progress, comparison.label(algorithm, value) + ": ");
          Result result = history.solve(session.client(), request);
          loss = history.loss();
          history.graph().ifPresent(comparison.graphs::add);
          return new Comparison.Row(result.getAlgorithm(), value, result, false);
        });
  }

  private Optional<Result> evaluate(String value, EvaluateRequest request) {
    String prefix = comparison.label(GivenSelection.NAME, value) + ": ";
    return attempt(
        value,
        GivenSelection.NAME,
        () -> {
          EvaluateResponse response =
              progress.evaluating(prefix, request, () -> session.client().evaluate(request));
          comparison.graphs.add(response.getGraph());
          return new Comparison.Row(GivenSelection.NAME, value, response.getResult(), true);
        });
  }

  private Optional<Result> attempt(String value, String name, Supplier<Comparison.Row> work) {
    if (stopped) {
      return Optional.empty();
    }
    try {
      Comparison.Row row = work.get();
      comparison.rows.add(row);
      stopped = loss.isPresent() || session.ctrlC().wasPressed();
      return Optional.of(row.result());
    } catch (GrapevineException e) {
      if (!session.ctrlC().wasPressed() || comparison.rows.isEmpty()) {
        comparison.refusals.add(new Comparison.Refusal(value, name, e));
        loss = Optional.of(e).filter(LostServer::caused);
      }
      stopped = loss.isPresent() || session.ctrlC().wasPressed() || wouldRefuseAll(e);
      return Optional.empty();
    }
  }

  private static boolean wouldRefuseAll(GrapevineException refusal) {
    return switch (refusal.reason()) {
      case ERROR_REASON_INVALID_PARAMETER,
          ERROR_REASON_INFEASIBLE,
          ERROR_REASON_OUT_OF_MEMORY,
          ERROR_REASON_PLUGIN_FAILED ->
          false;
      default -> true;
    };
  }
}
