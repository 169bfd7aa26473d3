package dev.grapevine.engine.internal.walks;

import dev.grapevine.api.InputException;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeNames;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.diffusion.Triggering;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Locale;

/**
 * The one live arc into a node under linear threshold, drawn by rejection from its weights, or by
 * bisection where they are very uneven.
 */
public final class ThresholdArcs implements Triggering {
  /** Files round their weights, so sums such as 1.000002 are meant as 1. */
  private static final double ROUNDING = 1e-4;

  /** Past this many tries, rejection costs more than a bisection. */
  private static final double MOST_TRIES = 8;

  private final Adjacency in;
  private final CumulativeWeights uneven;
  private final double[] total;
  private final float[] largest;
  private final int heaviest;

  private ThresholdArcs(Graph graph) {
    in = graph.in();
    total = new double[in.nodeCount()];
    largest = new float[in.nodeCount()];
    int worst = 0;
    for (int node = 0; node < total.length; node++) {
      for (int arc = in.begin(node); arc < in.end(node); arc++) {
        total[node] += in.probability(node, arc);
        largest[node] = Math.max(largest[node], in.probability(node, arc));
      }
      worst = total[node] > total[worst] ? node : worst;
    }
    heaviest = worst;
    uneven =
        new CumulativeWeights(
            in, node -> in.degree(node) * largest[node] > MOST_TRIES, weight -> weight);
  }

  public static ThresholdArcs of(Graph graph) {
    return graph.derived(ThresholdArcs.class, ThresholdArcs::new);
  }

  public void check(NodeNames names) {
    if (total[heaviest] > 1 + ROUNDING) {
      throw new InputException(
          InputException.Reason.INVALID_PARAMETER,
          "model",
          String.format(
              Locale.ROOT,
              "under --model lt the weights into a node may sum to at most 1, but those into node '%s' sum to %.4f; try --probability wc or normalized",
              names.name(heaviest),
              total[heaviest]));
    }
  }

  @Override
  public void drawLive(int node, Rng rng, IntArrayList arcs) {
    if (uneven.covers(node)) {
      uneven.addArcAt(node, rng.nextDouble() * Math.max(1, total[node]), arcs);
    } else if (rng.nextDouble() < total[node]) {
      int arc;
      do {
        arc = in.begin(node) + rng.nextInt(in.degree(node));
      } while (rng.nextDouble() * largest[node] >= in.probability(node, arc));
      arcs.add(arc);
    }
  }
}
