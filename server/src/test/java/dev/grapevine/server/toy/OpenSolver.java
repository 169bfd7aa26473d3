package dev.grapevine.server.toy;

import dev.grapevine.api.Family;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.Common;
import java.util.Arrays;
import java.util.List;

/** A family that accepts added algorithms. A selection is worth its size. */
public final class OpenSolver implements Solver {
  @Override
  public Family family() {
    return new Family(
        "open", "", "nodes", "", List.of(Baselines.DEGREE), List.of(Common.K, Common.EXCLUDE));
  }

  @Override
  public boolean acceptsAlgorithms() {
    return true;
  }

  @Override
  public Answer solve(Problem problem, Run run) {
    return Baselines.solve(
        problem,
        run,
        Common.budget(problem, NodeSet.EMPTY),
        problem.get(Common.K),
        (part, own, nodes) -> {
          if (Thread.currentThread().getContextClassLoader() != getClass().getClassLoader()) {
            throw new IllegalStateException("the family has another's class loader");
          }
          List<Pick> picks = Arrays.stream(nodes).mapToObj(node -> Pick.seed(node, 1)).toList();
          return Answer.of(picks, Interval.exactly(nodes.length));
        });
  }

  @Override
  public Answer evaluate(Problem problem, Run run) {
    return Answer.nothingToGain("");
  }
}
