package dev.grapevine.abris;

import dev.grapevine.api.Problem;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.engine.loop.Progress;
import dev.grapevine.engine.loop.Step;
import dev.grapevine.engine.loop.StoppingRule;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * The paper's sample sizes: equation 3 for every group, and equation 6 once ABRIS-T has named a
 * target. They make each share accurate for all sets of k nodes at once. The certificate does not
 * rest on them.
 *
 * <p>Equation 3 needs a lower bound on a group's best share. It comes from greedy on the samples so
 * far, with a union over all sets, so the pools grow until they are as large as they themselves
 * ask.
 */
final class PaperRule implements StoppingRule {
  private static final double STRIDE = 4;

  /**
   * Within this factor, the size that is asked for will fall little more, so it is drawn at once.
   */
  private static final double LAST_STRIDE = 12;

  /** The check grows until its margin is this part of the optimum, or it nears the pools' size. */
  private static final double CHECK_MARGIN = 0.03;

  private final double epsilon;
  private final Optional<StoppingRule> targeted;

  /** ln(2 n_i |groups| C(n, k)) for each group. */
  private final double[] evidence;

  private final double[] forEstimates;
  private final double[] forTarget;

  /** The part of the paper's samples that must be drawn. The rest would be their root alone. */
  private final double[] scales;

  private long[] drawn = {};

  PaperRule(Problem problem, FairSpread model, int k, double epsilon, int[] unreachable) {
    this.epsilon = epsilon;
    targeted =
        problem.targetRatio().isPresent()
            ? Optional.of(StoppingRule.target(problem))
            : Optional.empty();
    int n = model.graph().nodeCount();
    double logSets =
        IntStream.range(0, k).mapToDouble(i -> StrictMath.log((n - i) / (i + 1.0))).sum();
    evidence = new double[model.everyone()];
    Arrays.setAll(evidence, i -> StrictMath.log(2.0 * model.size(i) * model.everyone()) + logSets);
    forEstimates = new double[evidence.length];
    Arrays.fill(forEstimates, Double.POSITIVE_INFINITY);
    // Equation 3 divides by a group's best share, but a share that is always 0 needs no estimate.
    Arrays.stream(unreachable).forEach(group -> forEstimates[group] = 0);
    scales = new double[evidence.length];
    Arrays.fill(scales, 1);
    forTarget = new double[evidence.length];
  }

  /** Applies equation 3, given the share that greedy reaches in each group on its own. */
  void requireEstimates(Hypergraph hypergraph, double[] greedyShares) {
    drawn = hypergraph.samples.draws();
    Arrays.setAll(scales, hypergraph.samples.strata()::scale);
    for (int i = 0; i < evidence.length; i++) {
      double plain = drawn[i] == 0 ? 0 : drawn[i] / scales[i];
      double root =
          Math.sqrt(greedyShares[i] * plain + 2 * evidence[i] / 9) - Math.sqrt(evidence[i] / 2);
      double lower = root > 0 ? (root * root - evidence[i] / 18) / plain : 0;
      if (lower > 0) {
        forEstimates[i] =
            Math.min(forEstimates[i], (epsilon + 2) * evidence[i] / (lower * epsilon * epsilon));
      }
    }
  }

  /** Applies equation 6 for an error in each group's share, given a bound on its best share. */
  void requireTarget(double error, double[] ceilings) {
    for (int group = 0; group < ceilings.length; group++) {
      forTarget[group] =
          error > 0 ? evidence[group] * (2 * ceilings[group] + error) / (error * error) : 0;
    }
  }

  /** As {@link Selector#enough}. The paper gives no group more samples for its importance. */
  double enough(int stratum, long size, double importance) {
    if (targeted.isPresent()) {
      return size * importance;
    }
    return stratum < evidence.length ? Math.min((double) size, needed(stratum)) : (double) size;
  }

  private double needed(int group) {
    return scales[group] == 0 ? 0 : scales[group] * Math.max(forEstimates[group], forTarget[group]);
  }

  @Override
  public Step next(Progress progress) {
    if (targeted.isPresent()) {
      return targeted.get().next(progress);
    }
    OptionalDouble needed =
        IntStream.range(0, evidence.length)
            .filter(i -> drawn[i] < needed(i))
            .mapToDouble(this::needed)
            .max();
    if (needed.isEmpty()) {
      return new Step.Stop(StopReason.COMPLETED);
    }
    double size = (double) progress.chooseSize();
    double next =
        needed.getAsDouble() <= LAST_STRIDE * size
            ? Math.max(size + 1, needed.getAsDouble())
            : STRIDE * size;
    double precise =
        progress.checkSize()
            * Math.pow(progress.checkMargin() / (CHECK_MARGIN * progress.magnitude()), 2);
    return new Step.Draw(
        next, Math.max((double) progress.checkSize(), Math.min(precise, next / 8)));
  }
}
