package dev.grapevine.rps;

import dev.grapevine.api.Problem;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.engine.loop.Progress;
import dev.grapevine.engine.loop.Step;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.sampling.Grid;
import java.util.stream.IntStream;

/**
 * The two steps of RPS (Simpson, Srinivasan and Thomo, 2020): find a lower bound t on the optimum,
 * then choose on lambda / t samples (equation 4), which makes greedy reach 1 - 1/e - epsilon of the
 * optimum with probability 1 - delta. Where late victims have no sets, only the certificate holds.
 *
 * <p>Here t is the lower bound that fresh samples prove for an early selection, as in the
 * refinement step of TIM+, which the authors' program also takes. The last pool extends the one
 * that chose that selection, so its size depends on its own samples; a union over the {@link Grid}
 * allows for that.
 */
final class RpsRule implements StoppingRule {
  /** The first step ends once its bound is this near its estimate. */
  private static final double TIGHT = 0.75;

  private final double scale;
  private final double lambdaOverScale;
  private final StoppingRule estimation;
  private double theta = Double.NaN;

  RpsRule(Problem problem, int k, double scale) {
    double epsilon = StoppingRule.epsilon(problem, StoppingRule.greedyRatio());
    estimation = StoppingRule.precise(problem);
    int n = problem.graph().nodeCount();
    double logSets = IntStream.range(0, k).mapToDouble(i -> Math.log((n - i) / (i + 1.0))).sum();
    // Half of delta is the checks', which prove t.
    double logRisk = Math.log(2 * Grid.POSITIONS / problem.delta());
    this.scale = scale;
    lambdaOverScale = (8 + 2 * epsilon) * (logRisk + logSets + Math.log(2)) / (epsilon * epsilon);
  }

  @Override
  public Step next(Progress progress) {
    double size = (double) progress.chooseSize();
    Interval saved = progress.answer().objective();
    if (Double.isNaN(theta)) {
      if (saved.lower() <= TIGHT * saved.estimate()) {
        // This rule also gives up where nothing seems to be saved at all.
        return estimation.next(progress);
      }
      theta = lambdaOverScale * scale / saved.lower();
    }
    if (size >= theta) {
      return new Step.Stop(StopReason.COMPLETED);
    }
    // Steps of at most four keep answers streaming on the way to a large size.
    double next = Math.min(4 * size, theta);
    return new Step.Draw(next, Math.max((double) progress.checkSize(), next / 2));
  }
}
