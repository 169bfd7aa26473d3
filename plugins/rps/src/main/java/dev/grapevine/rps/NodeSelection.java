package dev.grapevine.rps;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.coverage.CoverageModel;
import dev.grapevine.engine.coverage.MaxCoverage;
import dev.grapevine.engine.internal.select.Room;
import dev.grapevine.engine.select.Constraint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The paper's Algorithm 1 on the RRC sets of one depth, with a bound on their optimum. */
final class NodeSelection implements AutoCloseable {
  private final Graph graph;
  private final Constraint budget;
  private final Pool pool;
  private final @Nullable MaxCoverage coverage;
  private long cut;

  NodeSelection(Run run, Graph graph, Constraint budget, RrcSets sets) {
    this.graph = graph;
    this.budget = budget;
    boolean one = Room.isOneNode(budget);
    pool = run.pool(one ? new RrcCounts(sets) : sets, "choose");
    coverage = one ? null : new MaxCoverage(run, graph.nodeCount(), budget);
  }

  /** Chooses on the sets that are listed. The bound counts the others as saved. */
  Cover cover(long size) {
    if (coverage == null) {
      return mostFrequent(size);
    }
    cut = 0;
    for (SampleBlock block : pool.growTo(size).blocks()) {
      for (int sample = 0; sample < block.size(); sample++) {
        cut += block.values()[block.begin(sample)] == CoverageModel.CUT ? 1 : 0;
      }
    }
    return coverage.cover(pool);
  }

  /** How many sets of the last cover were not listed. */
  long cut() {
    return cut;
  }

  @Override
  public void close() {
    pool.close();
  }

  private Cover mostFrequent(long size) {
    int[] counts = new int[graph.nodeCount()];
    cut = 0;
    for (SampleBlock block : pool.growTo(size / RrcCounts.BUNDLE).blocks()) {
      int[] sums = block.values();
      cut += sums[0];
      for (int i = 1; i < sums.length; i += 2) {
        counts[sums[i]] += sums[i + 1];
      }
    }
    int best = -1;
    int hit = 0;
    for (int node = 0; node < counts.length; node++) {
      if (counts[node] > hit && budget.allows(node)) {
        best = node;
        hit = counts[node];
      }
    }
    return new Cover(hit == 0 ? List.of() : List.of(Pick.seed(best, hit)), hit, (double) hit + cut);
  }
}
