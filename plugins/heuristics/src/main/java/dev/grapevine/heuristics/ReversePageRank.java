package dev.grapevine.heuristics;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.parameter.Parameter;
import java.util.Arrays;
import java.util.List;
import org.pf4j.Extension;

/**
 * PageRank with the arcs reversed, as in Chen, Wang and Wang, "Scalable influence maximization for
 * prevalent viral marketing in large-scale social networks", 2010. A node passes its rank to those
 * that influence it, in proportion to their probabilities.
 *
 * <p>It has no guarantee. It takes at most 90 passes over the arcs at the default chance of a
 * restart, and 24 bytes a node.
 */
@Extension
public final class ReversePageRank implements Heuristic {
  static final Parameter<Double> RESTART =
      Parameter.number("restart-chance", "The chance that the walk jumps to a random node")
          .atLeast(0.01)
          .atMost(1)
          .orElse(0.15);

  /** The ranks sum to 1, and are final once a pass moves no more than this in all. */
  private static final double TOLERANCE = 1e-6;

  @Override
  public String name() {
    return "reverse-pagerank";
  }

  @Override
  public String help() {
    return "Baseline: the highest PageRank, with the arcs reversed";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(RESTART);
  }

  @Override
  public int[] select(Context context) {
    double[] rank = ranks(context.problem().graph(), context.problem().get(RESTART), context.run());
    return context.best(node -> rank[node]);
  }

  static double[] ranks(Graph graph, double restart, Run run) {
    int nodes = graph.nodeCount();
    run.reserve(3L * Double.BYTES * nodes);
    Adjacency in = graph.in();
    double[] incoming = Probabilities.intoEachNode(in, run);
    double[] rank = new double[nodes];
    double[] passed = new double[nodes];
    Arrays.fill(rank, 1.0 / nodes);
    for (double moved = 1; moved > TOLERANCE; ) {
      // A node that nothing influences restarts every walk.
      double jumping = restart;
      for (int node = 0; node < nodes; node++) {
        run.checkpoint();
        double walking = (1 - restart) * rank[node];
        if (incoming[node] == 0) {
          jumping += walking;
          continue;
        }
        double share = walking / incoming[node];
        for (int arc = in.begin(node); arc < in.end(node); arc++) {
          passed[in.neighbor(arc)] += share * in.probability(node, arc);
        }
      }
      moved = 0;
      for (int node = 0; node < nodes; node++) {
        double next = passed[node] + jumping / nodes;
        moved += Math.abs(next - rank[node]);
        rank[node] = next;
        passed[node] = 0;
      }
    }
    return rank;
  }
}
