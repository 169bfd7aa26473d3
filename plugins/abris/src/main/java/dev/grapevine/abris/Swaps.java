package dev.grapevine.abris;

import dev.grapevine.engine.internal.select.CostGreedy;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Local search on a {@link Coverage}: replaces each seed that may leave by the best slot for its
 * place, until none moves. A turn costs two changes of the coverage, and slots times groups. With
 * costs, a seed may then also give way to several cheaper ones, or to none.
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
    int[] places = hypergraph.movable(coverage.slots());
    double[] tangent = new double[hypergraph.slotCount()];
    int unmoved = 0;
    long turns =
        Math.min(
            (long) MOST_SWEEPS * places.length,
            1 + MOST_GAINS / tangent.length / hypergraph.unit.length);
    for (long turn = 0; unmoved < places.length && turn < turns; turn++) {
      hypergraph.run.checkpoint();
      int place = (int) (turn % places.length);
      int next = replace(hypergraph, coverage, places[place], objective, tangent);
      unmoved = next == places[place] ? unmoved + 1 : 1;
      places[place] = next;
    }
    if (hypergraph.budget.hasCosts()) {
      trade(hypergraph, coverage, objective, tangent);
    }
    return hypergraph.feasible(coverage.slots());
  }

  private static void trade(
      Hypergraph hypergraph, Coverage coverage, SmoothObjective objective, double[] tangent) {
    refill(hypergraph, coverage, -1, objective, tangent);
    int[] seeds = hypergraph.movable(coverage.slots());
    long turns = Math.min(seeds.length, 1 + MOST_GAINS / tangent.length / hypergraph.unit.length);
    for (int turn = 0; turn < turns; turn++) {
      double before = objective.value(coverage.shares());
      coverage.remove(seeds[turn]);
      IntArrayList added = refill(hypergraph, coverage, seeds[turn], objective, tangent);
      if (coverage.size() == 0 || objective.value(coverage.shares()) <= before) {
        added.forEach((int slot) -> coverage.remove(slot));
        coverage.add(seeds[turn]);
      }
    }
  }

  /** Adds the slots that gain most for their cost, while any fits and gains, and returns them. */
  private static IntArrayList refill(
      Hypergraph hypergraph,
      Coverage coverage,
      int banned,
      SmoothObjective objective,
      double[] tangent) {
    IntArrayList added = new IntArrayList();
    for (int winner = 0; winner >= 0; ) {
      hypergraph.run.checkpoint();
      double[] shares = coverage.shares();
      double value = objective.value(shares);
      double left = hypergraph.left(coverage.slots());
      writeTangent(coverage, objective.slopes(shares), tangent);
      double best = 0;
      winner = -1;
      for (int slot = 0; slot < tangent.length; slot++) {
        double cost = CostGreedy.divisor(hypergraph.budget, slot);
        if (tangent[slot] > best * cost
            && hypergraph.budget.cost(slot) <= left
            && slot != banned
            && !coverage.contains(slot)) {
          double rate = (objective.value(coverage.sharesWith(slot, shares)) - value) / cost;
          winner = rate > best ? slot : winner;
          best = Math.max(best, rate);
        }
      }
      if (winner >= 0) {
        coverage.add(winner);
        added.add(winner);
      }
    }
    return added;
  }

  /** The tangent at the present selection rules out most slots before they are scored. */
  private static int replace(
      Hypergraph hypergraph,
      Coverage coverage,
      int seed,
      SmoothObjective objective,
      double[] tangent) {
    double[] shares = coverage.shares();
    double value = objective.value(shares);
    double[] slopes = objective.slopes(shares);
    Objective exact = objective.exact();
    double best =
        value + LEAST_GAIN * (exact.spread() + exact.bottom()) * shares[shares.length - 1];
    coverage.remove(seed);
    writeTangent(coverage, slopes, tangent);
    double left = hypergraph.left(coverage.slots());
    int winner = seed;
    for (int slot = 0; slot < tangent.length; slot++) {
      if (value + tangent[slot] - tangent[seed] > best
          && !coverage.contains(slot)
          && hypergraph.budget.cost(slot) <= left) {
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

  private static void writeTangent(Coverage coverage, double[] slopes, double[] tangent) {
    Arrays.fill(tangent, 0);
    for (int share = 0; share < slopes.length; share++) {
      if (slopes[share] != 0) {
        addTimes(tangent, slopes[share], coverage.gains(share));
      }
    }
  }

  private static void addTimes(double[] sums, double factor, double[] values) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += factor * values[i];
    }
  }
}
