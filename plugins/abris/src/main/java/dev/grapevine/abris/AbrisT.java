package dev.grapevine.abris;

import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.groups.GroupCoverage;
import dev.grapevine.engine.loop.StoppingRule;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * ABRIS-T (Algorithm 3). The first phase bisects on the share that every group can reach, with
 * {@link MultiplicativeWeights} as its test. The second swaps the weakest seed for a stronger node
 * while that raises the objective.
 *
 * <p>No ratio is claimed. The cost is that of log(n / kappa) log(groups) / lambda² runs of greedy.
 */
record AbrisT(Settings settings, PaperRule rule) implements Selector {
  /** The paper's epsilon, of equation 6. */
  static final double EPSILON = 0.4;

  /** The paper's epsilon prime, of equation 3 and Theorem 4.7. */
  static final double PRELIMINARY_EPSILON = 0.1;

  /** The part of a group's best share that greedy is sure to reach (Theorem 4.7). */
  private static final double GREEDY_PART =
      StoppingRule.greedyRatio() * (1 - PRELIMINARY_EPSILON) - PRELIMINARY_EPSILON;

  /** The paper's parameters, and which of the phases to run. */
  record Settings(double epsilon, double lambda, double kappa, boolean bisect, boolean swap) {}

  @Override
  public int[] select(Hypergraph hypergraph) {
    double[] greedyShares = hypergraph.greedyShares();
    rule.requireEstimates(hypergraph, greedyShares);
    int[] seeds =
        hypergraph.filled(
            settings.bisect() ? bisect(hypergraph, greedyShares) : random(hypergraph));
    return settings.swap() ? swapWeakest(hypergraph, seeds) : seeds;
  }

  @Override
  public double enough(int stratum) {
    return rule.enough(stratum);
  }

  /** Lines 7 to 24. It returns the set with the best worst share, and not merely the last one. */
  private int[] bisect(Hypergraph hypergraph, double[] greedyShares) {
    FairSpread model = hypergraph.model;
    double[] ceilings =
        Arrays.stream(greedyShares, 0, model.everyone())
            .map(share -> Math.min(1, share / GREEDY_PART))
            .toArray();
    MultiplicativeWeights weights = new MultiplicativeWeights(hypergraph, settings.lambda());
    double low = 0;
    double high = ceilings[model.worst(ceilings)];
    double lowestMet = 0;
    // A graph of fewer than kappa nodes still gets one try.
    for (boolean first = high > 0;
        first || (high - low) * model.graph().nodeCount() > settings.kappa();
        first = false) {
      double target = (low + high) / 2;
      if (weights.reach(target)) {
        low = target;
        lowestMet = lowestMet == 0 ? target : lowestMet;
      } else {
        high = target;
      }
    }
    rule.requireTarget(settings.epsilon() * lowestMet, ceilings);
    return weights.best();
  }

  /** Where the second phase starts when it runs alone. */
  private static int[] random(Hypergraph hypergraph) {
    long key = hypergraph.run.rng("second phase", 0).nextLong();
    int[] nodes = hypergraph.candidates.clone();
    IntArrays.quickSort(nodes, (a, b) -> Long.compare(Rng.hash(key, a), Rng.hash(key, b)));
    return Arrays.copyOf(nodes, hypergraph.budget.k());
  }

  /** Lines 25 to 33. */
  private static int[] swapWeakest(Hypergraph hypergraph, int[] seeds) {
    GroupCoverage coverage = hypergraph.cover(seeds);
    FairSpread model = hypergraph.model;
    GroupCoverage empty = hypergraph.cover();
    IntToDoubleFunction influence = node -> empty.gain(node, model.everyone());
    double[] shares = coverage.shares();
    int weakest;
    int replacement;
    do {
      hypergraph.run.checkpoint();
      double best = model.value(coverage.shares());
      weakest =
          Arrays.stream(coverage.nodes())
              .reduce((a, b) -> influence.applyAsDouble(b) < influence.applyAsDouble(a) ? b : a)
              .orElseThrow();
      replacement = weakest;
      coverage.remove(weakest);
      for (int node : hypergraph.candidates) {
        if (influence.applyAsDouble(node) > influence.applyAsDouble(weakest)
            && !coverage.contains(node)) {
          coverage.sharesWith(node, shares);
          double value = model.value(shares);
          if (value > best) {
            best = value;
            replacement = node;
          }
        }
      }
      coverage.add(replacement);
    } while (replacement != weakest);
    return coverage.nodes();
  }
}
