package dev.grapevine.abris;

import dev.grapevine.engine.groups.GroupCoverage;
import java.util.Arrays;

/**
 * ABRIS-G (Algorithm 2): k times, take the node that adds most to the group with the smallest
 * share. It has no guarantee. Each step costs a pass over the candidates.
 */
record AbrisG(PaperRule rule) implements Selector {
  @Override
  public int[] select(Hypergraph hypergraph) {
    rule.requireEstimates(hypergraph, hypergraph.greedyShares());
    return greedy(hypergraph).nodes();
  }

  @Override
  public double enough(int stratum) {
    return rule.enough(stratum);
  }

  /** A group that no node can add to any more is passed over, so that it wastes no seeds. */
  static GroupCoverage greedy(Hypergraph hypergraph) {
    GroupCoverage coverage = hypergraph.cover();
    boolean[] exhausted = new boolean[hypergraph.model.everyone()];
    for (int open = exhausted.length; open > 0 && coverage.size() < hypergraph.budget.k(); ) {
      hypergraph.run.checkpoint();
      double[] shares = coverage.shares();
      Arrays.setAll(
          shares, i -> i < exhausted.length && exhausted[i] ? Double.POSITIVE_INFINITY : shares[i]);
      int group = hypergraph.model.worst(shares);
      int node = bestFor(group, hypergraph, coverage);
      if (node >= 0) {
        coverage.add(node);
      } else {
        exhausted[group] = true;
        open--;
      }
    }
    Arrays.stream(hypergraph.filled(coverage.nodes())).skip(coverage.size()).forEach(coverage::add);
    return coverage;
  }

  private static int bestFor(int group, Hypergraph hypergraph, GroupCoverage coverage) {
    int best = -1;
    double most = 0;
    for (int node : hypergraph.candidates) {
      double gain = coverage.gain(node, group);
      if (gain > most && !coverage.contains(node)) {
        most = gain;
        best = node;
      }
    }
    return best;
  }
}
