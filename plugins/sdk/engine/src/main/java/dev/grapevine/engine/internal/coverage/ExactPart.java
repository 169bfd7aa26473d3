package dev.grapevine.engine.internal.coverage;

import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.coverage.CoverageModel;
import java.util.Optional;

/**
 * The known amount that each chosen node adds to a {@link CoverageModel}, beside the sets that it
 * hits. Greedy and the dual count that amount as samples that hold the node alone, so a {@link
 * Cover} may hit more samples than were drawn.
 */
@FunctionalInterface
public interface ExactPart {
  /** A model that may have an exact part. */
  interface Model {
    Optional<ExactPart> exactPart();
  }

  /** As how many of a pool's samples a node's amount counts. It is rounded up, for the bound. */
  int exactSamples(int node, long draws);
}
