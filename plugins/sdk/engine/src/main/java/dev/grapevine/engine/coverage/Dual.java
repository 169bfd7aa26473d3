package dev.grapevine.engine.coverage;

import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.SampleBlock;
import java.util.Arrays;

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
  private static final int MOST_STEPS = 20;

  /** Stop this close to greedy's value, where sampling error outweighs what is left. */
  private static final double CLOSE_ENOUGH = 1.002;

  /**
   * A sample that greedy hits this often stays at 0. Those are the large ones, so this saves most.
   */
  private static final int SETTLED_HITS = 3;

  private final Shortlist list;
  private final long[] price;
  private final short[] multiplier;

  /** How many nodes of {@link #top} each sample holds. */
  private final int[] hits;

  private final boolean[] settled;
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
    settled = new boolean[hits.length];
    unpriced = ONE * (list.cut + hits.length);
    for (int block = 0, sample = 0; block < list.shared.size(); block++) {
      SampleBlock samples = list.shared.get(block);
      for (int local = 0; local < samples.size(); local++, sample++) {
        settled[sample] = hits[sample] >= SETTLED_HITS;
        if (hits[sample] < 2) {
          move(samples, local, sample, ONE >> hits[sample]);
        }
      }
    }
  }

  /**
   * The bound, given that some feasible set hits {@code reached} samples. It uses up the arrays.
   */
  static double bound(Run run, Shortlist list, boolean[] greedy, int[] hits, long reached) {
    Dual dual = new Dual(list, greedy, hits);
    long best = Long.MAX_VALUE;
    double damping = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
      run.checkpoint();
      boolean[] priciest = new boolean[dual.price.length];
      long bound = dual.unpriced + PriciestSet.mark(list, dual.price, ONE, priciest);
      damping *= bound < best ? 1 : 0.6;
      best = Math.min(best, bound);
      if (best <= CLOSE_ENOUGH * ONE * reached) {
        break;
      }
      dual.replaceTop(priciest);
      if (!dual.step(damping * (bound - ONE * reached))) {
        break;
      }
    }
    // Sets hit whole samples.
    return Math.floor((double) best / ONE);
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
    for (int sample = 0; sample < hits.length; sample++) {
      int slope = slope(sample);
      squares += (long) slope * slope;
    }
    if (squares == 0) {
      return false;
    }
    int size = (int) Math.min(ONE, Math.ceil(excess / squares));
    for (int block = 0, sample = 0; block < list.shared.size(); block++) {
      SampleBlock samples = list.shared.get(block);
      for (int local = 0; local < samples.size(); local++, sample++) {
        int slope = slope(sample);
        if (slope != 0) {
          move(
              samples,
              local,
              sample,
              (int) Math.max(0, Math.min(ONE, multiplier[sample] - (long) size * slope)));
        }
      }
    }
    return true;
  }

  /** How fast the bound grows with the sample's multiplier, or 0 where that cannot move. */
  private int slope(int sample) {
    int slope = hits[sample] - 1;
    boolean pinned = multiplier[sample] == (slope > 0 ? 0 : ONE);
    return pinned || settled[sample] ? 0 : slope;
  }

  private void move(SampleBlock samples, int local, int sample, int to) {
    int change = to - multiplier[sample];
    multiplier[sample] = (short) to;
    unpriced -= change;
    int[] slots = samples.values();
    for (int i = samples.begin(local), end = samples.end(local); i < end; i++) {
      price[slots[i]] += change;
    }
  }
}
