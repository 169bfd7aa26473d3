package dev.grapevine.abris;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.GroupOutcome;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Reach;
import dev.grapevine.engine.groups.Strata;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * The objective (equation 2), as a function of shares. An array of shares has one for each group,
 * and then the share of all nodes, in the order of {@link Strata}.
 */
record FairSpread(Graph graph, Diffusion diffusion, Groups groups, double gamma) {
  /** The position of the share of all nodes, which is also the number of groups. */
  int everyone() {
    return groups.count();
  }

  /** How many nodes a share is taken over. */
  int size(int stratum) {
    return stratum == everyone() ? graph.nodeCount() : groups.size(stratum);
  }

  /** Visits the node's groups, and then the stratum of all nodes. */
  void forEachStratum(int node, IntConsumer visitor) {
    for (int i = 0; i < groups.countOf(node); i++) {
      visitor.accept(groups.groupOf(node, i));
    }
    visitor.accept(everyone());
  }

  /** Turns each stratum's count of nodes into its share. */
  void toShares(double[] counts) {
    Arrays.setAll(counts, stratum -> counts[stratum] / size(stratum));
  }

  /** What a gap of 1 between two shares costs. */
  double penalty() {
    return everyone() > 1 ? gamma * graph.nodeCount() : 0;
  }

  double value(double[] shares) {
    return spread(shares) - penalty() * gap(shares);
  }

  double spread(double[] shares) {
    return graph.nodeCount() * shares[everyone()];
  }

  double gap(double[] shares) {
    return shares[best(shares)] - shares[worst(shares)];
  }

  /** The first group with the largest share. */
  int best(double[] shares) {
    int best = 0;
    for (int group = 1; group < everyone(); group++) {
      best = shares[group] > shares[best] ? group : best;
    }
    return best;
  }

  /** The first group with the smallest share. */
  int worst(double[] shares) {
    int worst = 0;
    for (int group = 1; group < everyone(); group++) {
      worst = shares[group] < shares[worst] ? group : worst;
    }
    return worst;
  }

  /** The groups whose share is 0 whatever is chosen: all excluded, and with no path to them. */
  int[] unreachable(Run run, NodeSet excluded) {
    if (excluded.isEmpty()) {
      return new int[0];
    }
    NodeSet allowed = NodeSet.where(graph, node -> !excluded.contains(node));
    int[] reached =
        groups.countAmong(allowed.union(NodeSet.of(Reach.beyond(run, graph, allowed))).toArray());
    return IntStream.range(0, everyone()).filter(group -> reached[group] == 0).toArray();
  }

  Strata strata() {
    return new Strata(graph, diffusion, groups);
  }

  /** The answer for seeds of which it is known only that they reach themselves. */
  Answer unmeasured(List<Pick> picks) {
    double[] shares = new double[everyone() + 1];
    picks.forEach(pick -> forEachStratum(pick.node(), stratum -> shares[stratum]++));
    toShares(shares);
    double least = spread(shares) - penalty() * (1 - shares[worst(shares)]);
    return answer(picks, new Interval(least, least, graph.nodeCount()), shares, Double.NaN)
        .withOptimumUpperBound(graph.nodeCount());
  }

  /** The answer for seeds with these shares, with its groups and metrics. */
  Answer answer(List<Pick> picks, Interval objective, double[] shares, double priceOfFairness) {
    int[] selected = groups.countAmong(picks.stream().mapToInt(Pick::node).toArray());
    List<GroupOutcome> outcomes =
        IntStream.range(0, everyone())
            .mapToObj(
                group ->
                    new GroupOutcome(
                        groups.name(group),
                        size(group),
                        shares[group] * size(group),
                        selected[group],
                        Map.of()))
            .toList();
    return Answer.of(picks, objective)
        .withGroups(outcomes)
        .withMetric("spread", spread(shares))
        .withMetric("disparity", graph.nodeCount() * gap(shares))
        .withMetric("worstShare", shares[worst(shares)])
        .withMetric("priceOfFairness", priceOfFairness);
  }
}
