package dev.grapevine.engine.diffusion;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.internal.walks.CascadeArcs;
import dev.grapevine.engine.internal.walks.ThresholdArcs;
import java.util.Optional;

/** The two standard models of how one message spreads. */
public enum Diffusion {
  /** Independent cascade: each arc is live with its probability. */
  IC,
  /** Linear threshold: a node has at most one live arc in, drawn by weight. */
  LT;

  /** The model's live arcs on a graph, at a cost that grows with the live arcs where it can. */
  public Triggering on(Graph graph) {
    return this == IC ? CascadeArcs.of(graph) : ThresholdArcs.of(graph);
  }

  /** The live arcs out of each node, in {@link Graph#out}, where nodes draw those on their own. */
  public Optional<Triggering> outOf(Graph graph) {
    return this == IC ? Optional.of(CascadeArcs.outOf(graph)) : Optional.empty();
  }

  /**
   * Refuses a graph that the model does not fit.
   *
   * @throws InputException under LT, if the weights into a node sum to more than 1
   */
  public void check(Graph graph) {
    if (this == LT) {
      ThresholdArcs.of(graph).check(graph.names());
    }
  }
}
