package dev.grapevine.engine.simulation;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.internal.simulation.Wavefront;

/**
 * The coins and thresholds of one run of a {@link Cascade}. That starts one seed after another, so
 * its world must be played again to learn at which step each node adopts. Doing so uses them up.
 */
final class Tosses implements Wavefront.World {
  private final Adjacency out;
  private final long[] liveArcs;
  private final double[] resistance;

  Tosses(Run run, Graph graph, Diffusion diffusion) {
    out = graph.out();
    int words = diffusion == Diffusion.IC ? graph.arcCount() / Long.SIZE + 1 : 0;
    int thresholds = diffusion == Diffusion.LT ? graph.nodeCount() : 0;
    run.reserve((long) Long.BYTES * (words + thresholds));
    liveArcs = new long[words];
    resistance = new double[thresholds];
  }

  /** Takes an arc that passed the message on. Under LT the thresholds tell that already. */
  void passed(int arc) {
    if (liveArcs.length > 0) {
      liveArcs[arc / Long.SIZE] |= 1L << arc;
    }
  }

  void threshold(int node, double threshold) {
    resistance[node] = threshold;
  }

  @Override
  public boolean carries(int tail, int arc) {
    if (liveArcs.length == 0) {
      resistance[out.neighbor(arc)] -= out.probability(tail, arc);
      return resistance[out.neighbor(arc)] < 0;
    }
    boolean live = (liveArcs[arc / Long.SIZE] & 1L << arc) != 0;
    liveArcs[arc / Long.SIZE] &= ~(1L << arc);
    return live;
  }
}
