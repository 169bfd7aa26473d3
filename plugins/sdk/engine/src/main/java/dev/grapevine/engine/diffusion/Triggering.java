package dev.grapevine.engine.diffusion;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * A triggering distribution (Kempe, Kleinberg and Tardos, 2003): each node draws which of its
 * incoming arcs are live, independently of all other nodes. Threads share one instance.
 */
@FunctionalInterface
public interface Triggering {
  /**
   * Appends the node's live arcs, each once, as positions in {@link Graph#in}. A world asks this at
   * most once for a node: a second call would toss the same coins again.
   */
  void drawLive(int node, Rng rng, IntArrayList arcs);
}
