package dev.grapevine.engine.coverage;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.internal.coverage.ExactPart;
import dev.grapevine.engine.internal.dual.Cuts;
import dev.grapevine.engine.internal.dual.Dual;
import dev.grapevine.engine.internal.dual.Pricing;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.LazyGreedy;
import dev.grapevine.engine.select.NodeHeap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Lazy greedy maximum coverage on a growing pool, with the dual bound on the pool's optimum.
 *
 * <p>Few nodes are in enough samples to be chosen, so only those are indexed. The threshold is
 * guessed from the last call and lowered if greedy's gains fall to it, so the result is exactly
 * that of greedy over all nodes. A call costs one pass over the pool, and a few over the shortlist.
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
    return choose(pool, sentinels, Greedy::finish);
  }

  /** Greedy's picks alone, for a pool on which no bound is wanted. */
  public List<Pick> picks(Pool pool) {
    return choose(pool, new int[0], greedy -> greedy.picks);
  }

  /** How many samples greedy hits, which spares the work of the dual. */
  long hit(Pool pool, int[] sentinels) {
    return choose(pool, sentinels, Greedy::hit);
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
    return new Shortlist(run, pool.blocks(), constraint, counts, exactCounts, threshold, slotOf);
  }

  private <T> T choose(Pool pool, int[] sentinels, Function<Greedy, T> result) {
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
    int[] threshold = new int[constraint.parts()];
    for (int part = 0; part < threshold.length; part++) {
      // A gain that was picked for being the largest is too high by a standard deviation or two.
      double last = closingRate[part] * countedDraws;
      threshold[part] =
          (int)
              (ROOM
                  * Math.max(0, last - Math.sqrt(last))
                  * pool.draws()
                  / Math.max(countedDraws, 1));
    }
    countedDraws = pool.draws();
    while (true) {
      try (Shortlist list =
          new Shortlist(run, blocks, constraint, counts, exactCounts, threshold, slotOf)) {
        Greedy greedy = new Greedy(list, sentinels);
        boolean exact = true;
        for (int part = 0; part < threshold.length; part++) {
          double closing = greedy.closingGain(part);
          closingRate[part] = closing / countedDraws;
          if (list.floor[part] > 0 && list.floor[part] >= closing) {
            exact = false;
            threshold[part] = (int) (ROOM * closing);
          }
        }
        if (exact) {
          return result.apply(greedy);
        }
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

  /** One run of greedy over a shortlist. */
  private final class Greedy implements LazyGreedy.CheapGains {
    private final Shortlist list;
    private final Constraint.Selection selection = constraint.start();
    private final List<Pick> picks = new ArrayList<>();
    private final boolean[] chosen;
    private final int[] hits;
    private final long[] covered;
    private final double[] lastGain = new double[constraint.parts()];
    private final int[] taken = new int[constraint.parts()];
    private final boolean hasSentinels;
    private double lastFreeGain = Double.POSITIVE_INFINITY;

    Greedy(Shortlist list, int[] sentinels) {
      this.list = list;
      hasSentinels = sentinels.length > 0;
      chosen = new boolean[list.nodes.length];
      hits = new int[list.index.sampleCount()];
      covered = new long[hits.length / Long.SIZE + 1];
      Arrays.fill(lastGain, Double.POSITIVE_INFINITY);
      for (int sentinel : sentinels) {
        selection.add(sentinel);
        taken[constraint.partOf(sentinel)]++;
        int slot = list.slotOf(sentinel);
        // A sampler that ignores the sentinels leaves them in its sets, where they may overlap.
        picks.add(
            Pick.seed(
                sentinel,
                slot < 0 ? counts[sentinel] : counts[sentinel] - list.overlap(slot, covered)));
        if (slot >= 0) {
          add(sentinel);
        }
      }
      double[] ceilings = Arrays.stream(list.nodes).mapToDouble(node -> counts[node]).toArray();
      for (Pick pick :
          LazyGreedy.extend(run, selection, new NodeHeap(list.nodes.clone(), ceilings), this)) {
        picks.add(pick);
        int part = constraint.partOf(pick.node());
        lastGain[part] = pick.gain();
        lastFreeGain = ++taken[part] > constraint.least(part) ? pick.gain() : lastFreeGain;
      }
    }

    @Override
    public double gain(int node) {
      return list.gain(list.slotOf(node), covered);
    }

    @Override
    public IntToDoubleFunction forThread() {
      return this::gain;
    }

    @Override
    public void add(int node) {
      int slot = list.slotOf(node);
      chosen[slot] = true;
      for (int i = list.index.begin(slot), end = list.index.end(slot); i < end; i++) {
        int sample = list.index.sample(i);
        hits[sample]++;
        covered[sample >>> 6] |= 1L << sample;
      }
    }

    /** A node of this part that is in fewer samples than this would not have been chosen. */
    double closingGain(int part) {
      if (selection.hasRoom(part)) {
        return 0;
      }
      double gain =
          taken[part] == constraint.most(part)
              ? lastGain[part]
              : Math.min(lastGain[part], lastFreeGain);
      // Where a sentinel took the last place, no gain says how low the dual must look.
      boolean unknown =
          gain == Double.POSITIVE_INFINITY && hasSentinels && constraint.most(part) > 0;
      return unknown ? 0 : Math.min(gain, (exact == null ? 1 : 1.5) * countedDraws + 1);
    }

    Cover finish() {
      for (int node : selection.fillQuotas()) {
        picks.add(Pick.seed(node, 0));
      }
      if (prior != null) {
        corrected = CorrectedGreedy.choose(run, list, counts, prior);
      }
      Cuts cuts = new Cuts(list.shared, list.index, null, list.alone, list.cut, list.stored);
      Pricing pricing = (price, unit, marks) -> PriciestSet.mark(list, price, unit, marks);
      return new Cover(picks, hit(), Dual.nearGreedy(run, cuts, pricing, chosen, hits, hit()));
    }

    long hit() {
      return picks.stream().mapToLong(pick -> (long) pick.gain()).sum();
    }
  }
}
