package dev.grapevine.rps;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.coverage.MaxCoverage;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.rps.sampling.SaviourSets;
import java.util.List;

/** The paper's node selection (Algorithm 1), with a bound on the optimum of its samples. */
@FunctionalInterface
interface Selector {
  /** Chooses on the first {@code size} draws of one fixed sequence. Sizes only grow. */
  Cover cover(long size);

  /** Lazy greedy and the dual bound, on stored sets that are cut short at the sentinels. */
  static Selector greedy(
      Run run, Graph graph, Constraint budget, SaviourSets sets, int[] sentinels) {
    Pool pool = run.pool(sets, "choose");
    MaxCoverage coverage = new MaxCoverage(run, graph.nodeCount(), budget);
    return size -> coverage.cover(pool.growTo(size), sentinels);
  }

  /**
   * The best single seed is the node in the most sets. Counting finds it exactly and stores no set,
   * which matters because one seed leaves no room for a sentinel.
   */
  static Selector single(Run run, Graph graph, Constraint budget, SaviourSets sets) {
    return size -> {
      long[] counts = run.tally(sets, "choose", size, graph.nodeCount());
      int best = Baselines.byScore(graph, budget, node -> counts[node])[0];
      double hit = (double) counts[best];
      return new Cover(hit == 0 ? List.of() : List.of(Pick.seed(best, hit)), counts[best], hit);
    };
  }
}
