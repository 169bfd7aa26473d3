package dev.grapevine.fbim;

import dev.grapevine.api.Problem;
import dev.grapevine.engine.loop.Progress;

/**
 * The rule of FBIM2 and FBIM3 (Algorithms 5 and 7), after OPIM-C: stop once a lower bound from one
 * pool reaches 1/2 - epsilon of an upper bound from the other. That takes at most log(n / (k
 * epsilon²)) doublings.
 */
final class TwoPools extends PaperRule {
  private final boolean exactGreedy;
  private final double firstSize;
  private final double cap;

  private TwoPools(Problem problem, int k, boolean exactGreedy) {
    super(problem, k);
    this.exactGreedy = exactGreedy;
    double logRisk = Math.log(6 / delta);
    firstSize = 2 * Math.pow(HALF * Math.sqrt(logRisk) + Math.sqrt(HALF * (logSets + logRisk)), 2);
    cap = firstSize * nodeCount / (epsilon * epsilon * k);
  }

  /** Tests equations 18 and 19, where the optimum hits at most twice as much as greedy. */
  static TwoPools forGreedy(Problem problem, int k) {
    return new TwoPools(problem, k, true);
  }

  /** Threshold greedy may hit less than half of the optimum, so this tests the certificate. */
  static TwoPools forThresholdGreedy(Problem problem, int k) {
    return new TwoPools(problem, k, false);
  }

  @Override
  double cap() {
    return cap;
  }

  @Override
  boolean passes(Progress progress) {
    double ratio =
        exactGreedy ? papersRatio(progress) : progress.answer().certifiedRatio().orElse(0);
    return progress.chooseSize() >= firstSize && ratio >= HALF - epsilon;
  }

  private double papersRatio(Progress progress) {
    double rounds = Math.ceil(Math.log(cap / firstSize) / Math.log(2));
    double a = Math.log(3 * rounds / delta);
    double checked = samples(progress, progress.answer().objective().estimate());
    double best = samples(progress, progress.candidate().fitted()) / HALF;
    return (Math.pow(Math.sqrt(checked + 2 * a / 9) - Math.sqrt(a / 2), 2) - a / 18)
        / Math.pow(Math.sqrt(best + a / 2) + Math.sqrt(a / 2), 2);
  }
}
