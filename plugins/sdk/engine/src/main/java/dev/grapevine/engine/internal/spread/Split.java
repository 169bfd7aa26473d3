package dev.grapevine.engine.internal.spread;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.internal.walks.SomeLiveArc;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The recipe for {@link LiveRoots}. It keeps their table, but travels to a cluster without it. */
final class Split implements Serializable {
  /** Empty samples pad the scale to this part of the total, so that no exact count overflows. */
  private static final double LEAST_SCALE = 0x1p-16;

  private final Diffusion diffusion;
  private final double @Nullable [] weights;
  private final double scale;
  private transient @Nullable LiveRoots roots;

  /** Without weights, every node counts 1. */
  Split(Graph graph, Diffusion diffusion, double @Nullable [] weights, double total) {
    this.diffusion = diffusion;
    this.weights = weights;
    double heaviest = weights == null ? 1 : Arrays.stream(weights).max().orElse(0);
    scale = Math.max(roots(graph).total(), Math.max(LEAST_SCALE * total, 2 * heaviest));
  }

  /** The weight of the roots with a live arc, and of the padding. */
  double scale() {
    return scale;
  }

  SomeLiveArc arcs(Graph graph) {
    return SomeLiveArc.of(graph, diffusion);
  }

  synchronized LiveRoots roots(Graph graph) {
    if (roots == null) {
      double[] own = weights;
      roots = new LiveRoots(arcs(graph), graph.nodeCount(), node -> own == null ? 1 : own[node]);
    }
    return roots;
  }
}
