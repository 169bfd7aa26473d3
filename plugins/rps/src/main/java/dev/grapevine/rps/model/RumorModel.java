package dev.grapevine.rps.model;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.diffusion.Triggering;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;

/**
 * How the rumor spreads: a triggering distribution in which each arc is live with the probability
 * that the graph gives it, however the arcs into one node depend on each other. A new distribution
 * needs only {@link #on}; the other two methods are there to be made faster.
 */
@FunctionalInterface
public interface RumorModel extends Serializable {
  /** Draws the live arcs into a node. */
  Triggering on(Graph graph);

  /** Fills an empty list with the node's live arcs, on the condition that {@code arc} is one. */
  default void drawGiven(Triggering triggering, int node, int arc, Rng rng, IntArrayList arcs) {
    while (!arcs.contains(arc)) {
      arcs.clear();
      triggering.drawLive(node, rng, arcs);
    }
  }

  /** The same distribution seen forwards, for one thread. */
  default Persuasion forwards(Graph graph) {
    Triggering triggering = on(graph);
    IntArrayList arcs = new IntArrayList();
    return (world, tail, arc) -> {
      int head = graph.out().neighbor(arc);
      arcs.clear();
      triggering.drawLive(head, Rng.of(world, "", head), arcs);
      return arcs.contains(graph.in().find(head, tail));
    };
  }

  /** Decides each attempt of the rumor in a race. Races in one world get the same luck. */
  @FunctionalInterface
  interface Persuasion {
    /** Whether the head of an arc of {@link Graph#out} gives in. A race asks once for an arc. */
    boolean succeeds(long world, int tail, int arc);

    /** Forgets the attempts of the last race. */
    default void restart() {}
  }
}
