package dev.grapevine.engine.internal.walks;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Triggering;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The live arcs into a node, given that there is at least one. It draws the first live arc from its
 * conditional distribution. Under independent cascade the arcs after it are then tossed as usual.
 */
public final class SomeLiveArc implements Triggering {
  private final Adjacency in;
  private final @Nullable Triggering laterArcs;
  private final double[] chance;

  private record ForCascade(SomeLiveArc arcs) {}

  private record ForThreshold(SomeLiveArc arcs) {}

  private SomeLiveArc(Adjacency in, Diffusion diffusion, @Nullable Triggering laterArcs) {
    this.in = in;
    this.laterArcs = laterArcs;
    chance = new double[in.nodeCount()];
    Arrays.setAll(chance, node -> chance(in, diffusion, node));
  }

  public static SomeLiveArc of(Graph graph, Diffusion diffusion) {
    if (diffusion == Diffusion.LT) {
      return graph
          .derived(
              ForThreshold.class,
              unused -> new ForThreshold(new SomeLiveArc(graph.in(), diffusion, null)))
          .arcs();
    }
    Triggering usual = diffusion.on(graph);
    return graph
        .derived(
            ForCascade.class,
            unused -> new ForCascade(new SomeLiveArc(graph.in(), diffusion, usual)))
        .arcs();
  }

  /** The chance that some arc into a node is live, without the table for all nodes. */
  public static double chance(Adjacency in, Diffusion diffusion, int node) {
    double some = 0;
    for (int arc = in.begin(node), end = in.end(node); arc < end; arc++) {
      some += (diffusion == Diffusion.LT ? 1 : 1 - some) * in.probability(node, arc);
    }
    return some;
  }

  /** The chance that some arc into the node is live. */
  public double chance(int node) {
    // Threshold weights may sum to a little more than 1, and then share that 1.
    return Math.min(chance[node], 1);
  }

  @Override
  public void drawLive(int node, Rng rng, IntArrayList arcs) {
    int first = firstLive(node, rng.nextDouble() * chance[node]);
    int from = arcs.size();
    if (laterArcs != null) {
      laterArcs.drawLive(node, rng, arcs);
    }
    int kept = from;
    for (int i = from; i < arcs.size(); i++) {
      if (arcs.getInt(i) > first) {
        arcs.set(kept++, arcs.getInt(i));
      }
    }
    arcs.size(kept);
    arcs.add(first);
  }

  /** The arc at which the chance of a live one so far passes a point. */
  private int firstLive(int node, double point) {
    int arc = in.begin(node);
    double some = 0;
    for (int last = in.end(node) - 1; arc < last; arc++) {
      some += (laterArcs == null ? 1 : 1 - some) * in.probability(node, arc);
      if (point < some) {
        break;
      }
    }
    return arc;
  }
}
