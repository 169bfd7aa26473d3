package dev.grapevine.abris;

import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.loop.StoppingRule;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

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
    double[] greedyShares = Greedy.bestShares(hypergraph);
    rule.requireEstimates(hypergraph, greedyShares);
    int[] seeds =
        Greedy.filled(
            hypergraph, settings.bisect() ? bisect(hypergraph, greedyShares) : random(hypergraph));
    return settings.swap() && hypergraph.movable(seeds).length > 0
        ? swapWeakest(hypergraph, seeds)
        : seeds;
  }

  @Override
  public double enough(int stratum, long size, double importance) {
    return rule.enough(stratum, size, importance);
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
    double high = Arrays.stream(ceilings).min().orElseThrow();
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
    return IntStream.range(0, hypergraph.slotCount())
        .boxed()
        .sorted(Comparator.comparingLong(slot -> Rng.hash(key, hypergraph.node(slot))))
        .limit(hypergraph.k)
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /** Lines 25 to 33. */
  private static int[] swapWeakest(Hypergraph hypergraph, int[] seeds) {
    Coverage coverage = new Coverage(hypergraph, seeds);
    FairSpread model = hypergraph.model;
    double[] influence = Marginals.of(hypergraph, new int[0]).gains()[model.everyone()];
    double[] shares = coverage.shares();
    int weakest;
    int replacement;
    do {
      hypergraph.run.checkpoint();
      double best = model.value(coverage.shares());
      weakest =
          Arrays.stream(hypergraph.movable(coverage.slots()))
              .reduce((a, b) -> influence[b] < influence[a] ? b : a)
              .orElseThrow();
      replacement = weakest;
      coverage.remove(weakest);
      double left = hypergraph.left(coverage.slots());
      for (int slot = 0; slot < influence.length; slot++) {
        if (influence[slot] > influence[weakest]
            && !coverage.contains(slot)
            && hypergraph.budget.cost(slot) <= left) {
          coverage.sharesWith(slot, shares);
          double value = model.value(shares);
          if (value > best) {
            best = value;
            replacement = slot;
          }
        }
      }
      coverage.add(replacement);
    } while (replacement != weakest);
    return coverage.slots();
  }
}
