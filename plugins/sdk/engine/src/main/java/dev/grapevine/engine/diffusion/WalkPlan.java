package dev.grapevine.engine.diffusion;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.sampling.Roots;

/**
 * What to walk, and what to keep of each walk.
 *
 * @param stops a walk ends as soon as it is known that one of these reaches its root
 * @param wholeSets whether the nodes of a walk are wanted, or only its root
 */
record WalkPlan(Diffusion diffusion, Roots roots, NodeSet stops, boolean wholeSets) {
  /** Stands for the stop node of a walk that met none. */
  static final int NO_STOP = -1;

  /** Turns a finished walk, with its root first, into a sample. */
  @FunctionalInterface
  interface Delivery {
    void deliver(int[] nodes, int from, int to, int stop, Sampler.Sink sink);
  }

  /** The faster of the two ways to walk on this graph. Both give the same distribution. */
  Sampler.Drawer drawer(Graph graph, Delivery delivery) {
    return diffusion == Diffusion.IC && !stops.isEmpty() && MeetingWalks.suit(graph)
        ? new MeetingWalks(graph, this, delivery)
        : new ReverseWalks(graph, this, delivery);
  }
}
