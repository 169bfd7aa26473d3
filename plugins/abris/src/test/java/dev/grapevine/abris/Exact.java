package dev.grapevine.abris;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.engine.diffusion.Diffusion;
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

  /** Groups named "g0", "g1" and so on. */
  static Groups groups(int nodes, int[]... members) {
    Map<String, int[]> byName = new LinkedHashMap<>();
    for (int[] group : members) {
      byName.put("g" + byName.size(), group);
    }
    return new Groups(nodes, byName);
  }
}
