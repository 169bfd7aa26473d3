package dev.grapevine.engine.coverage;

import static dev.grapevine.engine.coverage.Multipliers.ONE;

import dev.grapevine.api.Run;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Bounds the most samples that any feasible set hits, by Lagrangian duality.
 *
 * <p>Give sample j any multiplier m(j) in [0, 1], and price a node at the sum over its samples. A
 * sample that is hit is worth 1 &le; (1 - m(j)) + m(j) * hits, so no set hits more than the sum of
 * 1 - m(j) plus the largest price of a feasible set. Projected subgradient steps of Polyak's size
 * lower that bound. Every step's bound is valid. All sums are exact integers, so it does not matter
 * how many threads share the samples.
 */
final class Dual {
  private static final int USUAL_STEPS = 20;

  /** A gap above this part of greedy's count is worth more steps. */
  private static final double WIDE_GAP = 0.03;

  private static final int MOST_STEPS = 60;

  /**
   * Stop this many standard deviations from greedy's count: the margin for sampling is about five.
   */
  private static final double CLOSE_ENOUGH = 0.3;

  /** A thread is worth waking for this many samples, and one more for each price that it keeps. */
  private static final int SAMPLES_PER_THREAD = 1 << 14;

  private final Run run;
  private final Shortlist list;
  private final Multipliers[] parts;
  private boolean[] top;

  /** Starts from greedy's set, given as its slots and as how often it hits each shared sample. */
  private Dual(Run run, Shortlist list, boolean[] greedy, int[] hits) {
    this.run = run;
    this.list = list;
    top = greedy;
    int count = Math.min(run.threads(), 1 + hits.length / (SAMPLES_PER_THREAD + top.length));
    parts = new Multipliers[count];
    int[] edges = new int[count + 1];
    for (int block = 0; block < list.shared.size(); block++) {
      int part = (int) ((long) list.index.firstSample(block) * count / (hits.length + 1L));
      Arrays.fill(edges, part + 1, edges.length, block + 1);
    }
    run.parallel(count, () -> i -> parts[i] = new Multipliers(list, edges[i], edges[i + 1], hits));
    // A sample with one slot keeps the multiplier 1.
    Arrays.setAll(parts[0].price, slot -> parts[0].price[slot] + (long) ONE * list.alone[slot]);
  }

  /**
   * The bound, given that some feasible set hits {@code reached} samples. It uses up the arrays.
   */
  static double bound(Run run, Shortlist list, boolean[] greedy, int[] hits, long reached) {
    long best = ONE * ignoringOverlap(list);
    if (best <= ONE * reached) {
      return (double) reached;
    }
    Dual dual = new Dual(run, list, greedy, hits);
    double damping = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
      boolean[] priciest = new boolean[list.nodes.length];
      long bound = dual.value(priciest);
      damping *= bound < best ? 1 : 0.8;
      best = Math.min(best, bound);
      double enough =
          Math.max(
              CLOSE_ENOUGH * Math.sqrt((double) reached),
              step < USUAL_STEPS ? 0 : WIDE_GAP * reached);
      if (Math.min(best, ONE * list.stored) <= ONE * (reached + enough)
          || !dual.step(priciest, damping * (bound - ONE * reached))) {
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

  /** The bound for the present multipliers. It marks the feasible set of the largest price. */
  private long value(boolean[] priciest) {
    long[] price = parts.length == 1 ? parts[0].price : parts[0].price.clone();
    for (int part = 1; part < parts.length; part++) {
      for (int slot = 0; slot < price.length; slot++) {
        price[slot] += parts[part].price[slot];
      }
    }
    long unpriced =
        ONE * (list.cut + list.index.sampleCount())
            - Arrays.stream(parts).mapToLong(Multipliers::sum).sum();
    return unpriced + PriciestSet.mark(list, price, ONE, priciest);
  }

  /** Moves the multipliers against the subgradient, and says whether any could move. */
  private boolean step(boolean[] priciest, double excess) {
    IntArrayList joined = new IntArrayList();
    IntArrayList left = new IntArrayList();
    for (int slot = 0, same;
        (same = Arrays.mismatch(top, slot, top.length, priciest, slot, top.length)) >= 0;
        slot++) {
      slot += same;
      (priciest[slot] ? joined : left).add(slot);
    }
    top = priciest;
    inParallel(part -> part.aim(joined, left));
    long squares = Arrays.stream(parts).mapToLong(Multipliers::squares).sum();
    long size = (long) Math.min(ONE, Math.ceil(excess / Math.max(squares, 1)));
    inParallel(part -> part.step(size));
    return squares > 0;
  }

  private void inParallel(Consumer<Multipliers> task) {
    run.parallel(parts.length, () -> i -> task.accept(parts[i]));
  }
}
