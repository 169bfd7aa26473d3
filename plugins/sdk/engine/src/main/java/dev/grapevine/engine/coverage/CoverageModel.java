package dev.grapevine.engine.coverage;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.select.Constraint;

/**
 * An objective that is {@link #scale} times the chance that a selection meets a random set of
 * nodes. This is all that a family writes to get threads, streaming and certificates.
 */
public interface CoverageModel {
  /** Ends a set that is incomplete. The bound on the optimum counts such a set as always hit. */
  int CUT = -1;

  /** The value of a selection that hits every sample. */
  double scale();

  /**
   * Draws the sets, each of distinct nodes. A set that meets a sentinel may be cut short to that
   * node and {@link #CUT}; a sampler is free to ignore the sentinels.
   */
  Sampler sets(NodeSet sentinels);

  /**
   * Draws the sample {@code [0]} where a set meets the seeds, and an empty one elsewhere. By
   * default it looks at the sets, with the seeds as sentinels.
   */
  default Sampler hits(NodeSet seeds) {
    return new HitSampler(sets(seeds), seeds);
  }

  /**
   * Spends what is left of a budget on nodes that are certain to add something, though no sample
   * shows it. By default no such node is known.
   *
   * @return whether it is proved that no allowed node adds anything, so that the selection is
   *     optimal
   */
  default boolean complete(
      Run run, Graph graph, Constraint constraint, Constraint.Selection selection) {
    return false;
  }
}
