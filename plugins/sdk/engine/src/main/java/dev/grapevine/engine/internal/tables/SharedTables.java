package dev.grapevine.engine.internal.tables;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import java.io.Serializable;
import java.util.function.Supplier;

/**
 * Keeps large read-only tables between solves, beside their samples. Unlike those of {@link
 * Graph#derived}, they count against the memory budget, and may depend on more than the graph.
 */
@FunctionalInterface
public interface SharedTables {
  /** Those of the run's host. A run that has none builds each table anew. */
  static SharedTables of(Run run) {
    return run instanceof SharedTables tables ? tables : (recipe, build) -> build.get();
  }

  /**
   * The table for a recipe, whose memory is claimed until the solve ends.
   *
   * @param recipe all that the table depends on, besides the graph
   */
  int[] table(Serializable recipe, Supplier<int[]> build);
}
