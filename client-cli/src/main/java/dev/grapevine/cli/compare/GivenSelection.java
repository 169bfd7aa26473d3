package dev.grapevine.cli.compare;

import dev.grapevine.cli.problem.FamilyHelp;
import dev.grapevine.client.GrapevineException;
import dev.grapevine.v1.ErrorReason;
import dev.grapevine.v1.EvaluateRequest;
import dev.grapevine.v1.Parameter;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Problem;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SolveOptions;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.Solver;
import dev.grapevine.v1.Value;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The nodes that the user named, to be held fixed while the rest of the problem varies. */
final class GivenSelection {
  /** What its rows have in place of an algorithm. */
  static final String NAME = "given";

  private static final List<String> SIZES = List.of("k", "budget", "goal");

  private final Solver solver;
  private final List<Parameter> lists;

  GivenSelection(Solver solver, Problem problem) {
    this.solver = solver;
    this.lists =
        solver.getParametersList().stream()
            .filter(FamilyHelp::holdsSelection)
            .filter(list -> problem.containsParameters(list.getName()))
            .toList();
  }

  /** Whether a list was given that no solve takes. */
  boolean isCertain() {
    return lists.stream().anyMatch(list -> !list.getForSolve());
  }

  /**
   * A list may also be the input of a solve, as seeds are when boosts are chosen for them. Only the
   * family knows: it refuses a solve that has no use for the list, or that has nothing to choose.
   */
  boolean explains(GrapevineException refusal, SolveRequest refused) {
    String field = refusal.field();
    return refusal.reason() == ErrorReason.ERROR_REASON_INVALID_PARAMETER
        && !lists.isEmpty()
        && !asksForSolve(refused.getProblem())
        && (lists.stream().anyMatch(list -> list.getName().equals(field))
            || (SIZES.contains(field) && !hasSize(refused.getProblem())));
  }

  /** Scores the selection, against the best one for the problem of this solve. */
  EvaluateRequest evaluation(SolveRequest solve, int runs) {
    SolveOptions options = solve.getOptions();
    EvaluateRequest.Builder request =
        EvaluateRequest.newBuilder()
            .setProblem(solve.getProblem())
            .setRuns(runs)
            .setRandomSeed(options.getRandomSeed())
            .setThreads(options.getThreads())
            .setCertify(options.toBuilder().clearAlgorithm());
    solver.getParametersList().stream()
        .filter(parameter -> parameter.getAlgorithmsCount() > 0)
        .forEach(parameter -> request.getProblemBuilder().removeParameters(parameter.getName()));
    return (options.hasDelta() ? request.setDelta(options.getDelta()) : request).build();
  }

  /**
   * The solve that competes with the selection. It lacks the lists that were scored, keeps those
   * that were only inputs, and chooses as many nodes unless it is told how many.
   */
  SolveRequest rival(SolveRequest solve, Result scored) {
    Set<String> roles =
        scored.getSelectionList().stream().map(Pick::getRole).collect(Collectors.toSet());
    SolveRequest.Builder rival = solve.toBuilder();
    Problem.Builder problem = rival.getProblemBuilder();
    for (Parameter parameter : solver.getParametersList()) {
      if (!parameter.getForSolve() || roles.contains(parameter.getRole())) {
        problem.removeParameters(parameter.getName());
      }
      if (parameter.getName().equals("k")
          && !hasSize(solve.getProblem())
          && scored.getSelectionCount() > 0) {
        problem.putParameters(
            "k", Value.newBuilder().setNumber(scored.getSelectionCount()).build());
      }
    }
    return rival.build();
  }

  /** A number that only a solve reads, other than a size, shows that a solve was meant. */
  private boolean asksForSolve(Problem problem) {
    return solver.getParametersList().stream()
        .filter(one -> !one.getForEvaluate() && Sweep.NUMERIC.contains(one.getKind()))
        .filter(one -> !SIZES.contains(one.getName()) && one.getAlgorithmsCount() == 0)
        .anyMatch(one -> problem.containsParameters(one.getName()));
  }

  private static boolean hasSize(Problem problem) {
    return SIZES.stream().anyMatch(problem::containsParameters);
  }
}
