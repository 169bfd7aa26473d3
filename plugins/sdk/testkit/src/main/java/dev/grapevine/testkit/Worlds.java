package dev.grapevine.testkit;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.diffusion.Diffusion;
import java.util.Arrays;

/** Every world of live arcs on a tiny graph, with its probability. Nothing here is sampled. */
public final class Worlds {
  /** Takes one world. */
  @FunctionalInterface
  public interface Visitor {
    /** {@code live} is indexed as in {@link Graph#in}, and is reused for the next world. */
    void accept(boolean[] live, double probability);
  }

  private Worlds() {}

  /** Visits each world. Under IC there are 2 to the power of the number of arcs. */
  public static void forEach(Graph graph, Diffusion diffusion, Visitor visitor) {
    branch(graph.in(), diffusion, 0, new boolean[graph.arcCount()], 1, visitor);
  }

  /** The exact chance that the seeds reach each node within a number of steps. */
  public static double[] reach(Graph graph, Diffusion diffusion, NodeSet seeds, int steps) {
    Adjacency in = graph.in();
    double[] reach = new double[graph.nodeCount()];
    forEach(
        graph,
        diffusion,
        (live, probability) -> {
          long reached = Arrays.stream(seeds.toArray()).mapToLong(seed -> 1L << seed).sum();
          for (long before = 0, step = 0; reached != before && step < steps; step++) {
            before = reached;
            for (int node = 0; node < reach.length; node++) {
              for (int arc = in.begin(node); arc < in.end(node); arc++) {
                reached |= live[arc] ? (before >> in.neighbor(arc) & 1) << node : 0;
              }
            }
          }
          for (int node = 0; node < reach.length; node++) {
            reach[node] += (reached >> node & 1) * probability;
          }
        });
    return reach;
  }

  /** The exact chance that the seeds ever reach each node. */
  public static double[] reach(Graph graph, Diffusion diffusion, NodeSet seeds) {
    return reach(graph, diffusion, seeds, graph.nodeCount());
  }

  private static void branch(
      Adjacency in, Diffusion diffusion, int node, boolean[] live, double chance, Visitor visitor) {
    if (node == in.nodeCount()) {
      visitor.accept(live, chance);
      return;
    }
    for (int subset = 0; subset < 1 << in.degree(node); subset++) {
      double product = 1;
      double liveWeight = 0;
      double allWeight = 0;
      for (int arc = in.begin(node); arc < in.end(node); arc++) {
        double probability = in.probability(node, arc);
        live[arc] = (subset >> (arc - in.begin(node)) & 1) != 0;
        product *= live[arc] ? probability : 1 - probability;
        liveWeight += live[arc] ? probability : 0;
        allWeight += probability;
      }
      double single = subset == 0 ? 1 - allWeight : Integer.bitCount(subset) == 1 ? liveWeight : 0;
      double own = diffusion == Diffusion.IC ? product : single;
      if (own > 0) {
        branch(in, diffusion, node + 1, live, chance * own, visitor);
      }
    }
  }
}
