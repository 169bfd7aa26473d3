package dev.grapevine.abris;

import dev.grapevine.engine.internal.select.CostGreedy;
import java.util.Arrays;

/**
 * ABRIS-G (Algorithm 2): k times, take the node that adds most to the group with the smallest
 * share. It has no guarantee. Each step costs a pass over the candidates.
 */
record AbrisG(PaperRule rule) implements Selector {
  /** A gain this small is what sums of doubles leave of none. */
  private static final double ROUNDING = 1e-13;

  @Override
  public int[] select(Hypergraph hypergraph) {
    rule.requireEstimates(hypergraph, Greedy.bestShares(hypergraph));
    return greedy(hypergraph);
  }

  @Override
  public double enough(int stratum, long size, double importance) {
    return rule.enough(stratum, size, importance);
  }

  /** A group that no node can add to any more is passed over, so that it wastes no seeds. */
  static int[] greedy(Hypergraph hypergraph) {
    Coverage coverage = new Coverage(hypergraph, hypergraph.budget.included());
    boolean[] exhausted = new boolean[hypergraph.model.everyone()];
    for (int open = exhausted.length; open > 0 && coverage.size() < hypergraph.k; ) {
      hypergraph.run.checkpoint();
      double[] shares = coverage.shares();
      Arrays.setAll(
          shares, i -> i < exhausted.length && exhausted[i] ? Double.POSITIVE_INFINITY : shares[i]);
      int group = Objective.worst(shares);
      int slot = bestFor(group, hypergraph, coverage);
      if (slot >= 0) {
        coverage.add(slot);
      } else {
        exhausted[group] = true;
        open--;
      }
    }
    return Greedy.filled(hypergraph, coverage.slots());
  }

  private static int bestFor(int group, Hypergraph hypergraph, Coverage coverage) {
    double[] gains = coverage.gains(group);
    int best = -1;
    double most = 0;
    double left = hypergraph.left(coverage.slots());
    for (int slot = 0; slot < gains.length; slot++) {
      double merit = gains[slot] / CostGreedy.divisor(hypergraph.budget, slot);
      if (merit > most
          && gains[slot] > ROUNDING
          && !coverage.contains(slot)
          && hypergraph.budget.cost(slot) <= left) {
        most = merit;
        best = slot;
      }
    }
    return best;
  }
}
