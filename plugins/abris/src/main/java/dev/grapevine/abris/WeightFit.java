package dev.grapevine.abris;

import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.Arrays;

/**
 * The {@link GroupWeights} with the lowest bound, as far as the samples so far show. They move
 * against the {@link Relaxation}'s fractional selection, and each round goes on from the last. A
 * poor fit only loosens the bound.
 *
 * @param parts the fractional selection, by node
 * @param hitRate about the part of the weighted samples that the best selection hits
 */
record WeightFit(GroupWeights weights, Int2DoubleMap parts, double hitRate) {
  private static final int ENTRIES = 1 << 18;
  private static final int FEWEST_STEPS = 32;
  private static final int MOST_STEPS = 96;

  /** The entries that the steps may touch, for each visit that the samples took. */
  private static final double EFFORT = 4;

  /** About the most that a node's weight moves in a step, as a part of the usual weight. */
  private static final double PACE = 0.1;

  /** The pace grows by this while the weights keep their direction, up to a most. */
  private static final double SPEEDUP = 1.25;

  private static final double MOST_SPEED = 64;

  /** What there is before any sample. */
  static WeightFit none(FairSpread model) {
    return new WeightFit(GroupWeights.bySize(model), new Int2DoubleOpenHashMap(), 0.5);
  }

  /** Goes on with a round's hypergraph, and with its selection if there is none yet. */
  WeightFit on(Hypergraph whole, int[] seeds) {
    try (Hypergraph hypergraph = whole.thinned(ENTRIES)) {
      Int2DoubleMap start = new Int2DoubleOpenHashMap(parts);
      if (start.isEmpty()) {
        Arrays.stream(seeds).forEach(seed -> start.put(seed, 1));
      }
      Relaxation relaxation = new Relaxation(hypergraph, start);
      double affordable =
          EFFORT
              * whole.samples.work()
              / (hypergraph.edges.entries() + 16.0 * hypergraph.slotCount());
      int steps = (int) Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, affordable));
      GroupWeights now = weights;
      GroupWeights before = weights;
      GroupWeights mean = weights;
      double speed = 1;
      for (int step = 0; step < steps; step++) {
        double[] byCell = now.byCell(whole.cells);
        relaxation.step(byCell, byCell, false);
        double[] shares = relaxation.shares();
        GroupWeights next = now.toward(shares, paces(whole, byCell, shares, speed));
        // Where seeds hardly change the shares, as in a giant cascade, the weights have far to go.
        speed =
            next.continues(before, now)
                ? Math.min(MOST_SPEED, SPEEDUP * speed)
                : Math.max(1, speed / 2);
        before = now;
        now = next;
        mean = mean.mixed(now, 1.0 / Math.max(1, step + 1 - steps / 2));
      }
      return new WeightFit(mean, relaxation.parts(), hitRate(whole, mean, relaxation.reached()));
    }
  }

  /**
   * A group's weight is shared among its nodes, so it moves in proportion to their number. One seed
   * can shift a small group by a large part, so each counts a quarter of n / k nodes more.
   */
  private static double[] paces(
      Hypergraph hypergraph, double[] byCell, double[] shares, double speed) {
    FairSpread model = hypergraph.model;
    double nodes = model.graph().nodeCount();
    double usualShare = Math.max(Arrays.stream(shares).average().orElseThrow(), 1 / nodes);
    double usualWeight = hypergraph.cells.meanMagnitude(byCell);
    double[] paces = new double[model.everyone()];
    for (int group = 0; group < paces.length; group++) {
      double size = Math.min(nodes, model.size(group) + nodes / hypergraph.k / 4);
      double unit = Math.max(usualShare / speed, Math.abs(shares[group] - usualShare));
      paces[group] = PACE * usualWeight * size / unit;
    }
    return paces;
  }

  private static double hitRate(Hypergraph hypergraph, GroupWeights weights, double[] reached) {
    double[] byCell = weights.byCell(hypergraph.cells);
    double hit = 0;
    double all = Double.MIN_NORMAL;
    for (int cell = 0; cell < byCell.length; cell++) {
      hit += Math.abs(byCell[cell]) * reached[cell];
      all += Math.abs(byCell[cell]) * hypergraph.samples.strata().drawn(cell);
    }
    return Math.max(0, Math.min(1, hit / all));
  }
}
