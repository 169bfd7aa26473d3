package dev.grapevine.abris;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.testkit.Worlds;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** The objective by its definition, from every world of a tiny graph. */
final class Exact {
  private Exact() {}

  /** Each group's share, and then that of all nodes. */
  static double[] shares(Graph graph, Diffusion diffusion, Groups groups, NodeSet seeds) {
    return shares(groups, Worlds.reach(graph, diffusion, seeds));
  }

  /** The same from each node's chance to be reached. */
  static double[] shares(Groups groups, double[] reach) {
    return IntStream.rangeClosed(0, groups.count())
        .mapToObj(
            i ->
                i < groups.count()
                    ? Arrays.stream(groups.members(i))
                    : IntStream.range(0, reach.length))
        .mapToDouble(nodes -> nodes.mapToDouble(node -> reach[node]).average().orElseThrow())
        .toArray();
  }

  static double objective(int nodes, double gamma, double[] shares) {
    double[] sorted = Arrays.stream(shares, 0, shares.length - 1).sorted().toArray();
    return nodes * (shares[shares.length - 1] - gamma * (sorted[sorted.length - 1] - sorted[0]));
  }

  static double worstShare(double[] shares) {
    return Arrays.stream(shares, 0, shares.length - 1).min().orElseThrow();
  }

  /** Each node's chance to be reached. */
  static double[] reach(FairSpread model, NodeSet seeds) {
    return Worlds.reach(model.graph(), model.diffusion(), seeds);
  }

  /** The same arcs at a fifth of their probability, so that most roots have no live arc in. */
  static Graph weakened(Graph graph) {
    GraphBuilder builder = new GraphBuilder();
    IntStream.range(0, graph.nodeCount()).forEach(node -> builder.node("" + node));
    for (int node = 0; node < graph.nodeCount(); node++) {
      for (int arc = graph.out().begin(node); arc < graph.out().end(node); arc++) {
        builder.arc(
            "" + node, "" + graph.out().neighbor(arc), graph.out().probability(node, arc) / 5);
      }
    }
    return builder.build();
  }

  /** Groups named "g0", "g1" and so on. */
  static Groups groups(int nodes, int[]... members) {
    Map<String, int[]> byName = new LinkedHashMap<>();
    for (int[] group : members) {
      byName.put("g" + byName.size(), group);
    }
    return new Groups(nodes, byName);
  }
}
