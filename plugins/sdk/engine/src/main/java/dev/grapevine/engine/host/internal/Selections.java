package dev.grapevine.engine.host.internal;

import dev.grapevine.api.Family;
import dev.grapevine.api.Problem;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Parameter;
import java.util.List;

/** Turns a solve's selection into the input of an evaluation. */
public final class Selections {
  private Selections() {}

  /** Each pick joins the node list that takes its role. A list that gets none is set too. */
  public static Problem.Builder add(Family family, Problem problem, List<Pick> picks) {
    Problem.Builder evaluation = problem.toBuilder();
    for (Parameter<?> parameter : family.parameters()) {
      if (parameter.role().isPresent()) {
        String role = parameter.role().get();
        NodeSet chosen =
            NodeSet.of(
                picks.stream()
                    .filter(pick -> pick.role().equals(role))
                    .mapToInt(Pick::node)
                    .toArray());
        evaluation.set(
            parameter,
            problem.find(parameter).map(given -> chosen.union((NodeSet) given)).orElse(chosen));
      }
    }
    return evaluation;
  }
}
