package dev.grapevine.rcm;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.Planning;
import dev.grapevine.engine.host.internal.Certifiable;
import dev.grapevine.rcm.model.Options;
import java.util.OptionalDouble;

/** For a certified evaluation, finds which of the four problems has the list's objective. */
interface SameObjective extends Certifiable {
  /** A budget with no costs by node is that of {@code joint}, whose objective is the total. */
  @Override
  default Problem toEvaluate(Problem given) {
    String name = given.get(Options.PROBLEM);
    if (name.endsWith("seeds") && !nodes(given, Options.BOOSTED).isEmpty()) {
      throw InputException.invalid(
          Options.BOOSTED,
          "--problem %s chooses no boosts; certify them with --problem boost or joint",
          name);
    }
    boolean joint =
        !given.has(Options.PROBLEM) && given.has(Options.BUDGET) && !given.has(Planning.COSTS);
    return joint ? given.toBuilder().set(Options.PROBLEM, "joint").build() : given;
  }

  @Override
  default Problem toSolve(Problem evaluated) {
    // Naming the sources, which no solve chooses, has a list that boosts one noted as infeasible.
    NodeSet barred = nodes(evaluated, Common.RUMOR).union(evaluated.get(Common.EXCLUDE));
    Problem.Builder solve = evaluated.toBuilder().unset(Options.SEED_COUNT).unset(Options.FRACTION);
    solve.set(Common.EXCLUDE, barred).unset(Planning.GOAL);
    if (!evaluated.has(Options.BUDGET)) {
      solve.unset(Planning.COSTS);
    }
    if (Evaluation.isGain(evaluated)) {
      return solve.build();
    }
    solve.unset(Options.SEEDS);
    OptionalDouble spent = spent(evaluated);
    if (spent.isPresent()) {
      solve.set(Options.BUDGET, evaluated.find(Options.BUDGET).orElse(spent.getAsDouble()));
    } else {
      solve.set(Options.PROBLEM, "seeds");
    }
    return solve.build();
  }

  @Override
  default OptionalDouble spent(Problem evaluated) {
    return evaluated.get(Options.PROBLEM).equals("joint")
        ? OptionalDouble.of(
            nodes(evaluated, Options.SEEDS).size() * evaluated.get(Options.SEED_COST)
                + nodes(evaluated, Options.BOOSTED).size() * evaluated.get(Options.BOOST_COST))
        : OptionalDouble.empty();
  }

  private static NodeSet nodes(Problem problem, Parameter<NodeSet> list) {
    return problem.find(list).orElse(NodeSet.EMPTY);
  }
}
