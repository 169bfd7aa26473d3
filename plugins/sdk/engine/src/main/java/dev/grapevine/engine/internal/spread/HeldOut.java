package dev.grapevine.engine.internal.spread;

import java.util.Arrays;
import java.util.concurrent.ConcurrentLinkedQueue;
import dev.grapevine.engine.sampling.Grid;
import dev.grapevine.api.parameter.Groups;
import java.util.List;
import dev.grapevine.api.graph.NodeSet;
import org.jspecify.annotations.Nullable;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.sampling.Pool;
import java.util.Queue;
import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.SampleBlock;

/**
 * Checks seeds on the samples that their pool gained after they were chosen. Those samples bound the
 * optimum as well, which is sound because a union of two risks needs no independence.
 *
 * <p>After a near miss the same check may go on at a later size of the {@link Grid}. Which size that
 * is depends on the samples, so each has its part of the risk in advance.
 */
final class HeldOut {
  private static final double FIRST_SIZE = 0.6;

  /** Each later size gets this part of what the one before it got, so that all sum to 1. */
  private static final double NEXT_SIZE = 1 - FIRST_SIZE;

  private final List<Pick> picks;
  private final long chosenAt;
  private final long firstSize;
  private final double risk;

  HeldOut(List<Pick> picks, Plan plan, double risk) {
    this.picks = picks;
    this.risk = risk;
    chosenAt = plan.chosenAt();
    firstSize = plan.size();
  }

  /** The risk at the planned size, of a check that has this much in all. */
  static double atFirstSize(double risk) {
    return FIRST_SIZE * risk;
  }

  List<Pick> picks() {
    return picks;
  }

  long chosenAt() {
    return chosenAt;
  }

  double riskAt(long size) {
    double part = atFirstSize(risk);
    for (long earlier = firstSize; earlier < size; earlier = Grid.atLeast(earlier + 1.0)) {
      part *= NEXT_SIZE;
    }
    return part;
  }

  /** Counts whole sets, as {@link Spread#hitsByGroup} does. */
  long[] tally(Run run, Pool pool, @Nullable Groups groups) {
    NodeSet seeds = NodeSet.of(picks.stream().mapToInt(Pick::node).toArray());
    List<SampleBlock> blocks = pool.blocks();
    int first = 0;
    for (long draws = 0; draws < chosenAt; first++) {
      draws += blocks.get(first).draws();
    }
    List<SampleBlock> later = blocks.subList(first, blocks.size());
    long[] counts = new long[groups == null ? 1 : 1 + groups.count()];
    Queue<long[]> parts = new ConcurrentLinkedQueue<>();
    run.parallel(
        later.size(),
        () -> {
          long[] part = new long[counts.length];
          parts.add(part);
          return block -> count(later.get(block), seeds, groups, part);
        });
    parts.forEach(part -> Arrays.setAll(counts, counter -> counts[counter] + part[counter]));
    return counts;
  }

  /** Seeds are rare among the values, so this looks for a value's set only when it has found one. */
  private static void count(SampleBlock block, NodeSet seeds, @Nullable Groups groups, long[] counts) {
    int[] values = block.values();
    for (int i = 0, sample = 0; i < values.length; i++) {
      if (seeds.contains(values[i])) {
        while (block.end(sample) <= i) {
          sample++;
        }
        int root = values[block.begin(sample)];
        counts[0]++;
        for (int index = 0; groups != null && index < groups.countOf(root); index++) {
          counts[1 + groups.groupOf(root, index)]++;
        }
        i = block.end(sample) - 1;
      }
    }
  }
}
