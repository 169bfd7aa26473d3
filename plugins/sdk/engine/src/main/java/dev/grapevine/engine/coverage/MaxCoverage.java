package dev.grapevine.engine.coverage;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.internal.coverage.ExactPart;
import dev.grapevine.engine.select.Constraint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Lazy greedy maximum coverage on a growing pool, with the dual bound on the pool's optimum.
 *
 * <p>Few nodes are in enough samples to be chosen, so only those are indexed. The threshold is
 * guessed from the last call and lowered if greedy's gains fall to it, so the result is exactly
 * that of greedy over all nodes. A call costs one pass over the pool, and a few over the shortlist.
 *
 * <p>With costs, the threshold is on a node's count for its cost, and the result is the best of
 * several runs of greedy: by gain for cost, by gain, and from each of the largest nodes.
 */
public final class MaxCoverage {
  /** How far below the gain of its last pick a part's threshold lies. The dual needs some room. */
  private static final double ROOM = 0.75;

  private final Run run;
  private final Constraint constraint;
  private final int[] counts;
  private final int[] slotOf;

  /** The gain for each draw at which each part took its last node. */
  private final double[] closingRate;

  /** With costs, the lowest gain for each draw and unit of cost at which a node was taken. */
  private double closingCostRate;

  private @Nullable ExactPart exact;

  /** For each node, how much of its count stands for its exact amount, if it has one. */
  private int @Nullable [] exactCounts;

  private @Nullable DegreePrior prior;
  private List<Pick> corrected = List.of();
  private @Nullable Pool counted;
  private long countedDraws;
  private int countedBlocks;

  public MaxCoverage(Run run, int nodeCount, Constraint constraint) {
    this.run = run;
    this.constraint = constraint;
    counts = new int[nodeCount];
    slotOf = new int[nodeCount];
    closingRate = new double[constraint.parts()];
  }

  /** Chooses on a pool of sets, and counts only its new samples if it is the last call's. */
  public Cover cover(Pool pool) {
    return cover(pool, new int[0]);
  }

  /** As {@link #cover(Pool)}, but starts from the sentinels at which the pool's sets are cut. */
  public Cover cover(Pool pool, int[] sentinels) {
    return choose(
        pool,
        sentinels,
        (list, greedy) -> {
          if (prior != null) {
            corrected = CorrectedGreedy.choose(run, list, counts, prior);
          }
          return greedy.finish();
        });
  }

  /** Greedy's picks alone, for a pool on which no bound is wanted. */
  public List<Pick> picks(Pool pool) {
    return choose(pool, new int[0], (list, greedy) -> greedy.picks());
  }

  /** How many samples greedy hits, which spares the work of the dual. */
  long hit(Pool pool, int[] sentinels) {
    return choose(pool, sentinels, (list, greedy) -> greedy.hit());
  }

  /** Has each {@link #cover} choose a second time, or with null no longer. */
  void correctBy(@Nullable DegreePrior degrees) {
    prior = degrees;
    corrected = List.of();
  }

  /** The picks of that second choice, with their plain gains. */
  List<Pick> corrected() {
    return corrected;
  }

  /** The same greedy, for another pool. */
  MaxCoverage fresh() {
    MaxCoverage other = new MaxCoverage(run, counts.length, constraint);
    other.alsoCount(exact);
    return other;
  }

  /** From now on, counts each node's exact amount too. */
  void alsoCount(@Nullable ExactPart part) {
    exact = part;
  }

  /** As {@link MaxCoverage#gains}, with the exact amounts. */
  List<Pick> allGains(Pool pool, int[] nodes) {
    return gains(run, pool, counts.length, nodes).stream()
        .map(pick -> Pick.seed(pick.node(), pick.gain() + exactSamples(pick.node(), pool.draws())))
        .toList();
  }

  int exactSamples(int node, long draws) {
    return exact == null ? 0 : exact.exactSamples(node, draws);
  }

  Constraint constraint() {
    return constraint;
  }

  /** The last call's pool, reduced to the allowed nodes that are in more samples than this. */
  Shortlist shortlist(Pool pool, int least) {
    int[] threshold = new int[constraint.parts()];
    Arrays.fill(threshold, least);
    return new Shortlist(run, pool.blocks(), constraint, counts, exactCounts, threshold, 0, slotOf);
  }

  private <T> T choose(
      Pool pool, int[] sentinels, BiFunction<Shortlist, ShortlistGreedy, T> result) {
    if (!pool.equals(counted)) {
      counted = pool;
      countedBlocks = 0;
      countedDraws = 0;
      Arrays.fill(counts, 0);
      exactCounts = null;
    }
    List<SampleBlock> blocks = pool.blocks();
    count(blocks.subList(countedBlocks, blocks.size()));
    countedBlocks = blocks.size();
    countExactly(pool.draws());
    long earlierDraws = countedDraws;
    countedDraws = pool.draws();
    return constraint.hasCosts()
        ? aboveRate(blocks, sentinels, result)
        : aboveCounts(blocks, sentinels, earlierDraws, result);
  }

  private <T> T aboveCounts(
      List<SampleBlock> blocks,
      int[] sentinels,
      long earlierDraws,
      BiFunction<Shortlist, ShortlistGreedy, T> result) {
    int[] threshold = new int[constraint.parts()];
    for (int part = 0; part < threshold.length; part++) {
      // A gain that was picked for being the largest is too high by a standard deviation or two.
      double last = closingRate[part] * earlierDraws;
      threshold[part] =
          (int)
              (ROOM
                  * Math.max(0, last - Math.sqrt(last))
                  * countedDraws
                  / Math.max(earlierDraws, 1));
    }
    double largestCount = (exact == null ? 1 : 1.5) * countedDraws + 1;
    while (true) {
      try (Shortlist list =
          new Shortlist(run, blocks, constraint, counts, exactCounts, threshold, 0, slotOf)) {
        ShortlistGreedy greedy = new ShortlistGreedy(run, list, counts, sentinels);
        boolean complete = true;
        for (int part = 0; part < threshold.length; part++) {
          double closing = Math.min(greedy.closingGain(part), largestCount);
          closingRate[part] = closing / countedDraws;
          if (list.floor[part] > 0 && list.floor[part] >= closing) {
            complete = false;
            threshold[part] = (int) (ROOM * closing);
          }
        }
        if (complete) {
          return result.apply(list, greedy);
        }
      }
    }
  }

  private <T> T aboveRate(
      List<SampleBlock> blocks, int[] sentinels, BiFunction<Shortlist, ShortlistGreedy, T> result) {
    int[] none = new int[constraint.parts()];
    for (double rate = ROOM * ROOM * closingCostRate * countedDraws; ; ) {
      try (Shortlist list =
          new Shortlist(run, blocks, constraint, counts, exactCounts, none, rate, slotOf)) {
        ShortlistGreedy greedy = new ShortlistGreedy(run, list, counts, sentinels);
        double closing = greedy.closingRate();
        closingCostRate = closing / countedDraws;
        if (list.floorRate == 0 || list.floorRate < closing) {
          return result.apply(list, greedy.orBetter());
        }
        rate = ROOM * closing;
      }
    }
  }

  /** What each node adds, in samples and in this order, on a pool with no set cut short. */
  public static List<Pick> gains(Run run, Pool pool, int nodeCount, int[] nodes) {
    int[] rank = new int[nodeCount];
    Arrays.fill(rank, nodes.length);
    for (int i = 0; i < nodes.length; i++) {
      rank[nodes[i]] = i;
    }
    long[] firstHits = new long[nodes.length + 1];
    for (SampleBlock block : pool.blocks()) {
      run.checkpoint();
      for (int sample = 0; sample < block.size(); sample++) {
        int first = nodes.length;
        for (int i = block.begin(sample); i < block.end(sample); i++) {
          first = block.values()[i] < 0 ? first : Math.min(first, rank[block.values()[i]]);
        }
        firstHits[first]++;
      }
    }
    return IntStream.range(0, nodes.length)
        .mapToObj(i -> Pick.seed(nodes[i], (double) firstHits[i]))
        .toList();
  }

  private void countExactly(long draws) {
    if (exact == null) {
      return;
    }
    exactCounts = exactCounts == null ? new int[counts.length] : exactCounts;
    for (int node = 0; node < counts.length; node++) {
      int now = exact.exactSamples(node, draws);
      counts[node] += now - exactCounts[node];
      exactCounts[node] = now;
    }
  }

  private void count(List<SampleBlock> blocks) {
    List<int[]> parts = Collections.synchronizedList(new ArrayList<>());
    AtomicBoolean taken = new AtomicBoolean();
    run.parallel(
        blocks.size(),
        () -> {
          int[] part = taken.getAndSet(true) ? new int[counts.length] : counts;
          if (part != counts) {
            parts.add(part);
          }
          return block -> SampleIndex.count(blocks.get(block), part);
        });
    for (int[] part : parts) {
      for (int node = 0; node < counts.length; node++) {
        counts[node] += part[node];
      }
    }
  }
}
