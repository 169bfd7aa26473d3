package dev.grapevine.rcm;

import dev.grapevine.api.Problem;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.engine.loop.Progress;
import dev.grapevine.engine.loop.Step;
import dev.grapevine.engine.loop.StoppingRule;

/**
 * The engine's rule for a target, where the bound may be several times the answer. Its margin then
 * hardly moves the ratio, so the rule ends once the ratio is known, and not the bound.
 */
final class GapRule implements StoppingRule {
  /** The ratio is known once sampling lowers it by less than this part of 1 - target. */
  private static final double SMALL_LOSS = 1 / 4.0;

  /** The value is known once its margin is less than this part of it. */
  private static final double SMALL_MARGIN = 0.02;

  private final double target;
  private final StoppingRule rule;

  GapRule(Problem problem) {
    target = StoppingRule.targetRatio(problem);
    rule = StoppingRule.target(problem);
  }

  @Override
  public Step next(Progress progress) {
    Step step = rule.next(progress);
    double value = progress.answer().objective().estimate();
    double onSample = progress.candidate().optimum().orElseThrow().onSample();
    double loss = value / onSample - progress.answer().certifiedRatio().orElse(0);
    boolean known =
        loss < SMALL_LOSS * (1 - target) && progress.checkMargin() < SMALL_MARGIN * value;
    return step instanceof Step.Draw && known && progress.isOutOfReach(target)
        ? new Step.Stop(StopReason.CONVERGED)
        : step;
  }
}
