package dev.grapevine.engine.internal.dual;

import dev.grapevine.api.Run;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Bounds the most samples that any feasible selection wins, by Lagrangian duality.
 *
 * <p>Let each sample spread multipliers that sum to at most 1 over its {@link Cuts}, and price a
 * slot at the sum over its cuts. A selection that wins a sample hits all of its cuts, so it pays at
 * least that sample's multipliers. No selection therefore wins more than the multipliers left
 * unspent plus the largest price of a feasible selection. Any multipliers give a true bound, and
 * all sums are exact integers, so it does not matter how many threads share the samples.
 *
 * <p>Steps against some selection's hits lower the bound. Where greedy is nearly the best, {@link
 * #nearGreedy} takes them against the priciest selection. Where it is not, {@link Relaxation} takes
 * them against a fractional one.
 */
public final class Dual {
  private static final int USUAL_STEPS = 20;

  /** A gap above this part of greedy's count is worth more steps. */
  private static final double WIDE_GAP = 0.03;

  private static final int MOST_STEPS = 60;

  /**
   * Stop this many standard deviations from greedy's count: the margin for sampling is about five.
   */
  static final double CLOSE_ENOUGH = 0.3;

  /** A thread is worth waking for this many cuts, and one more for each price that it keeps. */
  private static final int CUTS_PER_THREAD = 1 << 14;

  /** Polyak's step aims at greedy's count, which may lie too low, so it shrinks when it fails. */
  private static final double DAMPING = 0.93;

  /** The bound is also taken at the mean of this many steps. */
  private static final int WINDOW = 5;

  private static final int ONE = Multipliers.ONE;

  private final Run run;
  private final Multipliers[] parts;
  private final long samples;

  /** Starts from how often a selection hits each cut, which it goes on to change. */
  Dual(Run run, Cuts cuts, int[] hits) {
    this.run = run;
    samples = cuts.whole() + cuts.samples();
    int count = Math.min(run.threads(), 1 + hits.length / (CUTS_PER_THREAD + cuts.slots()));
    parts = new Multipliers[count];
    int[] edges = new int[count + 1];
    for (int block = 0; block < cuts.blocks().size(); block++) {
      int part = (int) ((long) cuts.index().firstSample(block) * count / (hits.length + 1L));
      Arrays.fill(edges, part + 1, edges.length, block + 1);
    }
    run.parallel(count, () -> i -> parts[i] = new Multipliers(cuts, edges[i], edges[i + 1], hits));
    // A sample with one slot keeps the multiplier 1.
    Arrays.setAll(parts[0].price, slot -> parts[0].price[slot] + (long) ONE * cuts.alone()[slot]);
  }

  /**
   * The bound for one cut a sample, by subgradient steps of Polyak's size. It uses up the arrays.
   *
   * @param greedy the slots of a feasible selection, which wins {@code reached} samples
   * @param hits how often that hits each cut
   */
  public static double nearGreedy(
      Run run, Cuts cuts, Pricing pricing, boolean[] greedy, int[] hits, long reached) {
    long best = ONE * ignoringOverlap(cuts, pricing);
    if (best <= ONE * reached) {
      return (double) reached;
    }
    Dual dual = new Dual(run, cuts, hits);
    boolean[] top = greedy;
    double damping = 1;
    long lowest = best;
    MeanPrices mean = new MeanPrices(cuts.slots());
    for (int step = 0; step < MOST_STEPS; step++) {
      boolean[] priciest = new boolean[cuts.slots()];
      long[] prices = dual.prices();
      long bound = dual.unspent() + pricing.mark(prices, ONE, priciest);
      damping *= bound < lowest ? 1 : DAMPING;
      lowest = Math.min(lowest, bound);
      best = Math.min(best, bound);
      if (step >= WINDOW && mean.add(prices, dual.unspent()) == WINDOW) {
        best = Math.min(best, mean.take(pricing));
      }
      double enough =
          Math.max(
              CLOSE_ENOUGH * Math.sqrt((double) reached),
              step < USUAL_STEPS ? 0 : WIDE_GAP * reached);
      if (Math.min(best, ONE * cuts.stored()) <= ONE * (reached + enough)
          || !dual.step(top, priciest, damping * (bound - ONE * reached))) {
        break;
      }
      top = priciest;
    }
    // Selections win whole samples.
    return (double) Math.min(best / ONE, cuts.stored());
  }

  /** Each slot's price. No one may write to the array. */
  long[] prices() {
    long[] price = parts.length == 1 ? parts[0].price : parts[0].price.clone();
    for (int part = 1; part < parts.length; part++) {
      for (int slot = 0; slot < price.length; slot++) {
        price[slot] += parts[part].price[slot];
      }
    }
    return price;
  }

  /** The multipliers that the samples have not spent on their cuts. */
  long unspent() {
    return ONE * samples - Arrays.stream(parts).mapToLong(Multipliers::sum).sum();
  }

  void inParallel(Consumer<Multipliers> task) {
    run.parallel(parts.length, () -> i -> task.accept(parts[i]));
  }

  /** The bound with every multiplier at 1. It is exact for one node, where steps come slowly. */
  private static long ignoringOverlap(Cuts cuts, Pricing pricing) {
    long[] counts = new long[cuts.slots()];
    Arrays.setAll(counts, cuts::count);
    return cuts.whole() + pricing.mark(counts, 1, new boolean[counts.length]);
  }

  /** Moves the multipliers against the subgradient, and says whether any could move. */
  private boolean step(boolean[] before, boolean[] priciest, double excess) {
    IntArrayList changes = new IntArrayList();
    for (int slot = 0, same;
        (same = Arrays.mismatch(before, slot, before.length, priciest, slot, before.length)) >= 0;
        slot++) {
      slot += same;
      changes.add(slot);
      changes.add(priciest[slot] ? 1 : -1);
    }
    inParallel(
        part -> {
          part.follow(changes);
          part.aim();
        });
    long squares = Arrays.stream(parts).mapToLong(Multipliers::squares).sum();
    long size = (long) Math.min(ONE, Math.ceil(excess / Math.max(squares, 1)));
    inParallel(part -> part.step(size));
    return squares > 0;
  }
}
