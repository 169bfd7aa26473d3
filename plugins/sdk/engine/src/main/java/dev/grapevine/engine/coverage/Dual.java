package dev.grapevine.engine.coverage;

import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.SampleBlock;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * Bounds the most samples that any feasible set hits, by Lagrangian duality.
 *
 * <p>Give sample j any multiplier m(j) in [0, 1], and price a node at the sum over its samples. A
 * sample that is hit is worth 1 &le; (1 - m(j)) + m(j) * hits, so no set hits more than the sum of
 * 1 - m(j) plus the largest price of a feasible set. Projected subgradient steps of Polyak's size
 * lower that bound. Every step's bound is valid, and all sums are exact integers.
 */
final class Dual {
  private static final int ONE = 1 << 10;
  private static final int USUAL_STEPS = 20;

  /** A gap above this part of greedy's count is worth more steps. */
  private static final double WIDE_GAP = 0.03;

  private static final int MOST_STEPS = 60;

  /**
   * Stop this many standard deviations from greedy's count: the margin for sampling is about five.
   */
  private static final double CLOSE_ENOUGH = 0.3;

  /**
   * A sample that greedy hits this often stays at 0. Those are the large ones, so this saves most.
   */
  private static final int SETTLED_HITS = 3;

  private final Shortlist list;
  private final long[] price;
  private final short[] multiplier;

  /** How many nodes of {@link #top} each sample holds. */
  private final int[] hits;

  /** The samples that are not settled. */
  private final int[] open;

  private final int[] moving;
  private boolean[] top;
  private long unpriced;

  /** Starts from greedy's set, given as its slots and as how often it hits each shared sample. */
  private Dual(Shortlist list, boolean[] greedy, int[] hits) {
    this.list = list;
    this.hits = hits;
    top = greedy;
    price = new long[list.nodes.length];
    Arrays.setAll(price, slot -> (long) ONE * list.alone[slot]);
    multiplier = new short[hits.length];
    unpriced = ONE * (list.cut + hits.length);
    int[] unsettled = new int[hits.length + 1];
    int size = 0;
    for (int sample = 0; sample < hits.length; sample++) {
      unsettled[size] = sample;
      size += (hits[sample] - SETTLED_HITS) >>> 31;
    }
    open = Arrays.copyOf(unsettled, size);
    moving = unsettled;
    move(open, size, sample -> hits[sample] < 2 ? ONE >> hits[sample] : 0);
  }

  /**
   * The bound, given that some feasible set hits {@code reached} samples. It uses up the arrays.
   */
  static double bound(Run run, Shortlist list, boolean[] greedy, int[] hits, long reached) {
    long best = ONE * ignoringOverlap(list);
    if (best <= ONE * reached) {
      return (double) reached;
    }
    Dual dual = new Dual(list, greedy, hits);
    double damping = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
      run.checkpoint();
      boolean[] priciest = new boolean[dual.price.length];
      long bound = dual.unpriced + PriciestSet.mark(list, dual.price, ONE, priciest);
      damping *= bound < best ? 1 : 0.8;
      best = Math.min(best, bound);
      double enough =
          Math.max(
              CLOSE_ENOUGH * Math.sqrt((double) reached),
              step < USUAL_STEPS ? 0 : WIDE_GAP * reached);
      if (Math.min(best, ONE * list.stored) <= ONE * (reached + enough)) {
        break;
      }
      dual.replaceTop(priciest);
      if (!dual.step(damping * (bound - ONE * reached))) {
        break;
      }
    }
    // Sets hit whole samples.
    return (double) Math.min(best / ONE, list.stored);
  }

  /** The bound with every multiplier at 1. It is exact for one node, where steps come slowly. */
  private static long ignoringOverlap(Shortlist list) {
    long[] counts = new long[list.nodes.length];
    Arrays.setAll(counts, slot -> list.alone[slot] + list.index.end(slot) - list.index.begin(slot));
    return list.cut + PriciestSet.mark(list, counts, 1, new boolean[counts.length]);
  }

  private void replaceTop(boolean[] priciest) {
    SampleIndex index = list.index;
    for (int slot = 0; slot < top.length; slot++) {
      if (top[slot] != priciest[slot]) {
        int change = priciest[slot] ? 1 : -1;
        for (int i = index.begin(slot), end = index.end(slot); i < end; i++) {
          hits[index.sample(i)] += change;
        }
      }
    }
    top = priciest;
  }

  /** Moves the multipliers against the subgradient, and says whether any could move. */
  private boolean step(double excess) {
    long squares = 0;
    int count = 0;
    for (int sample : open) {
      // Without branches: a slope moves a multiplier unless that already lies at its end.
      int slope = hits[sample] - 1;
      int room = multiplier[sample] - (slope >> 31 & ONE);
      int moves = ((slope | -slope) & (room | -room)) >>> 31;
      squares += (long) moves * slope * slope;
      moving[count] = sample;
      count += moves;
    }
    long size = (long) Math.min(ONE, Math.ceil(excess / Math.max(squares, 1)));
    move(
        moving,
        count,
        sample -> (int) Math.max(0, Math.min(ONE, multiplier[sample] - size * (hits[sample] - 1))));
    return count > 0;
  }

  /** Gives new multipliers to samples that come in increasing order, and updates the prices. */
  private void move(int[] samples, int count, IntUnaryOperator target) {
    for (int next = 0, block = 0; next < count; block++) {
      SampleBlock members = list.shared.get(block);
      int first = list.index.firstSample(block);
      for (; next < count && samples[next] < first + members.size(); next++) {
        int sample = samples[next];
        int change = target.applyAsInt(sample) - multiplier[sample];
        multiplier[sample] = (short) (multiplier[sample] + change);
        unpriced -= change;
        for (int i = members.begin(sample - first), end = members.end(sample - first);
            i < end;
            i++) {
          price[members.values()[i]] += change;
        }
      }
    }
  }
}
