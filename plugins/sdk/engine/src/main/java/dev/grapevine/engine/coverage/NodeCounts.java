package dev.grapevine.engine.coverage;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.sampling.Grid;
import dev.grapevine.engine.select.Constraint;
import java.util.Arrays;
import java.util.List;

/**
 * How many sets hold each node. That is all it takes to choose one node and to bound the best, so
 * sets of any size need no memory.
 */
final class NodeCounts {
  private final Run run;
  private final Sampler sets;
  private final long[] counts;
  private long draws;

  NodeCounts(Run run, int nodeCount, Sampler sets) {
    this.run = run;
    this.sets = sets;
    counts = new long[nodeCount];
  }

  /**
   * Each step of the {@link Grid} has a stream of its own, so the samples are one fixed sequence.
   */
  NodeCounts growTo(long size) {
    while (draws < size) {
      long next = Grid.atLeast(draws + 1.0);
      long[] more = run.tally(sets, "count/" + next, next - draws, counts.length);
      Arrays.setAll(counts, node -> counts[node] + more[node]);
      draws = next;
    }
    return this;
  }

  long draws() {
    return draws;
  }

  /** The best selection under a constraint that allows one node. Its count is the exact bound. */
  Cover cover(MaxCoverage coverage) {
    Constraint.Selection empty = coverage.constraint().start();
    int best = -1;
    long most = -1;
    for (int node = 0; node < counts.length; node++) {
      long count = counts[node] + coverage.exactSamples(node, draws);
      if (count > most && empty.canAdd(node)) {
        best = node;
        most = count;
      }
    }
    return best < 0
        ? new Cover(List.of(), 0, 0)
        : new Cover(List.of(Pick.seed(best, (double) most)), most, (double) most);
  }
}
