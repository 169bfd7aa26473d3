package dev.grapevine.abris;

import dev.grapevine.api.sampling.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Looks for k nodes that reach a target share in every group, in the three stages of Udwani
 * ("Multi-objective maximization of monotone submodular functions with cardinality constraint",
 * 2018): take the nodes that matter greatly to some group; run greedy on a weighted sum of the
 * capped shares, raising the weights of groups that lag; and round the average of those sets.
 *
 * <p>Its constants suit small budgets, where that paper's asymptotic guarantee says nothing.
 */
final class MultiplicativeWeights {
  private static final int ROUNDINGS = 4;

  private final Hypergraph hypergraph;
  private final FairSpread model;
  private final double lambda;
  private final Rng rng;
  private final Marginals empty;
  private int[] best = {};
  private double bestWorst = -1;

  MultiplicativeWeights(Hypergraph hypergraph, double lambda) {
    this.hypergraph = hypergraph;
    this.lambda = lambda;
    model = hypergraph.model;
    empty = Marginals.of(hypergraph, new int[0]);
    rng = hypergraph.run.rng("rounding", 0);
  }

  /** Of all sets tried, the one with the best worst share. It may have fewer than k nodes. */
  int[] best() {
    return best;
  }

  /** Whether some set, of this call or an earlier one, gives every group the target. */
  boolean reach(double target) {
    if (bestWorst >= target) {
      return true;
    }
    Greedy base = takeLargeGains(target);
    int groups = model.everyone();
    int rounds =
        base.size() == hypergraph.k
            ? 1
            : (int) Math.ceil(2 * StrictMath.log(groups + 1) / (lambda * lambda));
    double[] weights = new double[groups];
    Arrays.fill(weights, 1.0 / groups);
    List<int[]> sets = new ArrayList<>();
    while (sets.size() < rounds && bestWorst < target) {
      Greedy coverage = new Greedy(hypergraph, base.slots());
      coverage.extend(empty, 0, groups, gains -> capped(coverage, gains, weights, target));
      sets.add(Arrays.copyOfRange(coverage.slots(), base.size(), coverage.size()));
      consider(coverage);
      Arrays.setAll(
          weights,
          group -> weights[group] * (1 - lambda * progress(base, coverage, group, target)));
      double total = Arrays.stream(weights).sum();
      Arrays.setAll(weights, group -> weights[group] / total);
    }
    for (int i = 0; i < ROUNDINGS && rounds > 1 && bestWorst < target; i++) {
      IntStream rounded =
          IntStream.concat(
              Arrays.stream(base.slots()), Arrays.stream(SwapRounding.round(sets, rng)));
      consider(new Greedy(hypergraph, hypergraph.budget.takeInOrder(rounded)));
    }
    return bestWorst >= target;
  }

  /** Nodes that alone give some group lambda of the target are too large to be left to chance. */
  private Greedy takeLargeGains(double target) {
    Greedy coverage = new Greedy(hypergraph);
    double[] even = new double[model.everyone()];
    Arrays.fill(even, 1);
    coverage.extend(
        empty,
        0,
        even.length,
        gains -> isLarge(coverage, gains, target) ? capped(coverage, gains, even, target) : 0);
    return coverage;
  }

  /** The weighted sum of a node's gains, where no share counts beyond the target. */
  private static double capped(Greedy coverage, double[] gains, double[] weights, double target) {
    double sum = 0;
    for (int group = 0; group < weights.length; group++) {
      double room = target - coverage.share(group);
      sum += room <= 0 ? 0 : weights[group] * (gains[group] < room ? gains[group] : room);
    }
    return sum;
  }

  private boolean isLarge(Greedy coverage, double[] gains, double target) {
    for (int group = 0; group < model.everyone(); group++) {
      if (gains[group] >= lambda * target && coverage.share(group) <= (1 - lambda) * target) {
        return true;
      }
    }
    return false;
  }

  /** How much a round gives a group of what the first stage left it short, from 0 to 1. */
  private static double progress(Greedy base, Greedy round, int group, double target) {
    double start = base.share(group);
    return round.share(group) >= target ? 1 : (round.share(group) - start) / (target - start);
  }

  private void consider(Greedy coverage) {
    double[] shares = coverage.shares();
    double worst = shares[Objective.worst(shares)];
    if (worst > bestWorst) {
      bestWorst = worst;
      best = coverage.slots();
    }
  }
}
