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
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * A graph, its groups and an objective. An array of shares has one for each group, and then the
 * share of all nodes.
 */
record FairSpread(Graph graph, Diffusion diffusion, Groups groups, Objective objective) {
  /** The position of the share of all nodes, which is also the number of groups. */
  int everyone() {
    return groups.count();
  }

  /** How many nodes a share is taken over. */
  int size(int share) {
    return share == everyone() ? graph.nodeCount() : groups.size(share);
  }

  /** Visits the node's groups, and then the position of all nodes. */
  void forEachShare(int node, IntConsumer visitor) {
    for (int i = 0; i < groups.countOf(node); i++) {
      visitor.accept(groups.groupOf(node, i));
    }
    visitor.accept(everyone());
  }

  /** Turns counts of nodes into shares. */
  void toShares(double[] counts) {
    for (int share = 0; share <= everyone(); share++) {
      counts[share] /= size(share);
    }
  }

  double value(double[] shares) {
    return objective.value(shares);
  }

  double spread(double[] shares) {
    return graph.nodeCount() * shares[everyone()];
  }

  double disparity(double[] shares) {
    return graph.nodeCount() * (shares[Objective.best(shares)] - shares[Objective.worst(shares)]);
  }

  /** The shares that the seeds have by reaching just themselves. */
  double[] ownShares(int[] seeds) {
    double[] shares = new double[everyone() + 1];
    for (int seed : seeds) {
      forEachShare(seed, share -> shares[share]++);
    }
    toShares(shares);
    return shares;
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

  /** The answer for seeds of which it is known only that they reach themselves. */
  Answer unmeasured(List<Pick> picks) {
    double[] shares = ownShares(picks.stream().mapToInt(Pick::node).toArray());
    double least = value(shares) - objective.top() * (1 - shares[Objective.best(shares)]);
    return answer(picks, new Interval(least, least, objective.most()), shares, Double.NaN)
        .withOptimumUpperBound(objective.most());
  }

  /** The answer for seeds with these shares, with its groups and metrics. */
  Answer answer(List<Pick> picks, Interval value, double[] shares, double priceOfFairness) {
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
    return Answer.of(picks, value)
        .withGroups(outcomes)
        .withMetric("spread", spread(shares))
        .withMetric("disparity", disparity(shares))
        .withMetric("worstShare", shares[Objective.worst(shares)])
        .withMetric("priceOfFairness", priceOfFairness);
  }
}
