package dev.grapevine.rps;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.testkit.Worlds;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The model as it is defined, with no shortcut: the reference for everything else. */
public final class PlainRace {
  private enum Side {
    RUMOR,
    TRUTH
  }

  private PlainRace() {}

  /** The nodes, sources aside, that end up with the rumor. {@code live} is indexed by arc in. */
  public static NodeSet lost(
      Graph graph, boolean[] live, NodeSet sources, NodeSet seeds, int handicap) {
    Adjacency in = graph.in();
    Side[] now = new Side[graph.nodeCount()];
    Arrays.setAll(
        now, n -> sources.contains(n) ? Side.RUMOR : seeds.contains(n) ? Side.TRUTH : null);
    for (Side[] before = null; !Arrays.equals(before, now); ) {
      before = now.clone();
      for (int node = 0; node < now.length; node++) {
        boolean rumor = false;
        boolean truth = false;
        for (int arc = in.begin(node); arc < in.end(node); arc++) {
          rumor |= live[arc] && before[in.neighbor(arc)] == Side.RUMOR;
          truth |= before[in.neighbor(arc)] == Side.TRUTH;
        }
        if (before[node] == null && (rumor || truth)) {
          now[node] = rumor && (!truth || handicap == 1) ? Side.RUMOR : Side.TRUTH;
        }
      }
    }
    return NodeSet.where(graph, node -> now[node] == Side.RUMOR && !sources.contains(node));
  }

  /** The exact expected weight that is lost, over all worlds and all sets of sources. */
  public static double loss(
      Graph graph,
      Diffusion diffusion,
      double[] chances,
      double[] weights,
      NodeSet seeds,
      int handicap) {
    double[] loss = {0};
    for (int subset = 0; subset < 1 << chances.length; subset++) {
      int bits = subset;
      NodeSet sources = NodeSet.where(graph, node -> (bits >> node & 1) != 0);
      double chance =
          IntStream.range(0, chances.length)
              .mapToDouble(node -> sources.contains(node) ? chances[node] : 1 - chances[node])
              .reduce(1, (a, b) -> a * b);
      if (chance > 0) {
        Worlds.forEach(
            graph,
            diffusion,
            (live, probability) -> {
              for (int node : lost(graph, live, sources, seeds, handicap).toArray()) {
                loss[0] += chance * probability * weights[node];
              }
            });
      }
    }
    return loss[0];
  }
}
