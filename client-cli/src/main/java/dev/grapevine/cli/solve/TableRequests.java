package dev.grapevine.cli.solve;

import dev.grapevine.cli.network.Chances;
import dev.grapevine.client.GrapevineException;
import dev.grapevine.v1.ErrorReason;
import dev.grapevine.v1.EvaluateRequest;
import dev.grapevine.v1.Parameter;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Problem;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.ResultTable;
import dev.grapevine.v1.Solver;
import dev.grapevine.v1.Value;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The tables that a command asks the server for.
 *
 * @param named those that the user named
 * @param implied those that a report or a network's file shows
 */
record TableRequests(Solver solver, Set<String> named, Set<String> implied) {
  /** Few enough to fit into the seconds after Ctrl-C on most graphs. */
  static final int LATE_RUNS = 1000;

  /** The problem with these tables. A family that does not list its tables makes them unasked. */
  Problem addedTo(Problem problem) {
    return problem.toBuilder()
        .clearTables()
        .addAllTables(
            solver.getTablesList().stream()
                .filter(name -> named.contains(name) || implied.contains(name))
                .toList())
        .build();
  }

  /** Makes the call. A graph too large for a row for each node must still get its report. */
  <T> T ask(Problem problem, Function<Problem, T> call) {
    try {
      return call.apply(addedTo(problem));
    } catch (GrapevineException e) {
      boolean tooLarge =
          e.field().equals("tables") || e.reason() == ErrorReason.ERROR_REASON_OUT_OF_MEMORY;
      if (!tooLarge || !isOnlyImplied(Chances.NODES)) {
        throw e;
      }
      Set<String> rest = implied.contains(Chances.STEPS) ? Set.of(Chances.STEPS) : Set.of();
      return call.apply(new TableRequests(solver, named, rest).addedTo(problem));
    }
  }

  /** The result without the tables that the user never asked to see. */
  Result toPrint(Result result) {
    List<ResultTable> shown =
        result.getTablesList().stream().filter(table -> !isOnlyImplied(table.getName())).toList();
    return result.toBuilder().clearTables().addAllTables(shown).build();
  }

  /** Those of the simulated tables that were asked for and that the result lacks. */
  List<String> missingFrom(Result result) {
    List<String> present = result.getTablesList().stream().map(ResultTable::getName).toList();
    return addedTo(Problem.getDefaultInstance()).getTablesList().stream()
        .filter(name -> Stream.of(Chances.NODES, Chances.STEPS).anyMatch(name::equals))
        .filter(name -> !present.contains(name))
        .toList();
  }

  /** The evaluation of a solve's selection that makes those. Each pick joins its role's list. */
  EvaluateRequest evaluation(Problem problem, Result result) {
    Problem.Builder scored = problem.toBuilder().clearTables().addAllTables(missingFrom(result));
    for (Parameter parameter : solver.getParametersList()) {
      String name = parameter.getName();
      if (!parameter.getForEvaluate()) {
        scored.removeParameters(name);
      } else if (!parameter.getRole().isEmpty()) {
        List<String> picks =
            result.getSelectionList().stream()
                .filter(pick -> pick.getRole().equals(parameter.getRole()))
                .map(Pick::getNode)
                .toList();
        if (!picks.isEmpty() || parameter.getRequired()) {
          Value.Builder list =
              scored.getParametersOrDefault(name, Value.getDefaultInstance()).toBuilder();
          list.getNodesBuilder().addAllIds(picks);
          scored.putParameters(name, list.build());
        }
      }
    }
    return EvaluateRequest.newBuilder()
        .setProblem(scored)
        .setRuns(LATE_RUNS)
        .setRandomSeed(result.getStats().getRandomSeed())
        .setThreads(result.getStats().getThreads())
        .build();
  }

  private boolean isOnlyImplied(String name) {
    return implied.contains(name) && !named.contains(name) && solver.getTablesList().contains(name);
  }
}
