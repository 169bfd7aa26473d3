package dev.grapevine.rcm.seeds;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.internal.limits.Fallback;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.rcm.model.CertainReach;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Meets the goal without samples: it takes seeds until those that they reach in every world are
 * enough. That needs far more seeds than the fewest, but only one pass over the graph.
 */
record CertainPrefix(Graph graph, NodeSet infected, NodeSet barred, Goal goal) {
  /** A candidate's seeds come first, and then the infected, those with the most arcs out first. */
  Fallback fallback() {
    return new Fallback(() -> new int[0], this::after);
  }

  private Answer after(List<Pick> first) {
    Constraint any = Constraint.budget(graph.nodeCount(), barred);
    int[] rest =
        Baselines.byScore(
            graph, any, node -> infected.contains(node) ? graph.out().degree(node) : -1);
    int[] order =
        IntStream.concat(first.stream().mapToInt(Pick::node), Arrays.stream(rest)).toArray();
    CertainReach reach = new CertainReach(graph, () -> {});
    List<Pick> picks = new ArrayList<>();
    int sure = 0;
    for (int i = 0; i < order.length && sure < goal.nodes(); i++) {
      if (!reach.contains(order[i])) {
        int gain = reach.add(order[i], infected);
        picks.add(Pick.seed(order[i], gain));
        sure += gain;
      }
    }
    return goal.answer(picks, new Interval(sure, sure, infected.size()), 1);
  }
}
