package dev.grapevine.fbim;

import dev.grapevine.api.Problem;
import dev.grapevine.engine.loop.Progress;

/**
 * The rule of FBIM1 (Algorithm 4): stop once a fresh pool confirms the spread that the choosing
 * pool claimed, for a ratio of 1/2 - epsilon. The paper's own test is garbled, so this is the test
 * of D-SSA-Fix with 1/2 in place of 1 - 1/e. The certificate does not rest on it.
 */
final class StopAndStare extends PaperRule {
  StopAndStare(Problem problem, int k) {
    super(problem, k);
  }

  @Override
  double cap() {
    return (8 + 2 * epsilon) * nodeCount * (Math.log(2 / delta) + logSets) / (epsilon * epsilon);
  }

  @Override
  boolean passes(Progress progress) {
    double rounds = Math.ceil(Math.log(2 * cap() / enough(delta / 3)) / Math.log(2));
    double enough = enough(delta / (3 * rounds));
    double spread = progress.answer().objective().estimate();
    double hits = samples(progress, spread);
    if (hits < 1 + (1 + epsilon) * enough) {
      return false;
    }
    double overfit = progress.overfit() / spread;
    double checkError = epsilon * Math.sqrt((1 + epsilon) * enough / hits);
    double optimumError = checkError * Math.sqrt((HALF - epsilon) / (1 + epsilon / 3));
    return (overfit + checkError + overfit * checkError) * (HALF - epsilon) + HALF * optimumError
        <= epsilon;
  }

  /** How many hits estimate a spread within epsilon, except with this risk. */
  private double enough(double risk) {
    return (2 + 2 * epsilon / 3) * Math.log(1 / risk) / (epsilon * epsilon);
  }
}
