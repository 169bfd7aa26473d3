package dev.grapevine.abris;

import java.util.Arrays;

/**
 * Local search on a {@link Coverage}: replaces each seed but the sentinels by the best slot for its
 * place, until none moves. A turn costs two changes of the coverage, and slots times groups.
 */
final class Swaps {
  private static final int MOST_SWEEPS = 12;

  /** A swap must gain this part of the value's positive terms. */
  private static final double LEAST_GAIN = 1e-6;

  /** With thousands of groups, a descent ends once it has looked at this many gains. */
  private static final long MOST_GAINS = 1 << 28;

  private Swaps() {}

  /** Changes the coverage in place, and returns its slots. The value never falls. */
  static int[] descend(Hypergraph hypergraph, Coverage coverage, SmoothObjective objective) {
    int[] places = hypergraph.withoutSentinels(coverage.slots());
    double[] tangent = new double[hypergraph.slotCount()];
    int unmoved = 0;
    long turns =
        Math.min(
            (long) MOST_SWEEPS * places.length,
            1 + MOST_GAINS / tangent.length / hypergraph.unit.length);
    for (long turn = 0; unmoved < places.length && turn < turns; turn++) {
      hypergraph.run.checkpoint();
      int place = (int) (turn % places.length);
      int next = replace(coverage, places[place], objective, tangent);
      unmoved = next == places[place] ? unmoved + 1 : 1;
      places[place] = next;
    }
    return hypergraph.withSentinels(coverage.slots());
  }

  /** The tangent at the present selection rules out most slots before they are scored. */
  private static int replace(
      Coverage coverage, int seed, SmoothObjective objective, double[] tangent) {
    double[] shares = coverage.shares();
    double value = objective.value(shares);
    double[] slopes = objective.slopes(shares);
    Objective exact = objective.exact();
    double best =
        value + LEAST_GAIN * (exact.spread() + exact.bottom()) * shares[shares.length - 1];
    coverage.remove(seed);
    Arrays.fill(tangent, 0);
    for (int share = 0; share < slopes.length; share++) {
      if (slopes[share] != 0) {
        addTimes(tangent, slopes[share], coverage.gains(share));
      }
    }
    int winner = seed;
    for (int slot = 0; slot < tangent.length; slot++) {
      if (value + tangent[slot] - tangent[seed] > best && !coverage.contains(slot)) {
        coverage.sharesWith(slot, shares);
        // The exact value is quick, and the smooth one is never far above it.
        double swapped =
            exact.value(shares) + objective.mostAboveExact() > best
                ? objective.value(shares)
                : best;
        if (swapped > best) {
          best = swapped;
          winner = slot;
        }
      }
    }
    coverage.add(winner);
    return winner;
  }

  private static void addTimes(double[] sums, double factor, double[] values) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += factor * values[i];
    }
  }
}
