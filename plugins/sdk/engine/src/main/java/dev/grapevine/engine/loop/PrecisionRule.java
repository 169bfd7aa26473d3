package dev.grapevine.engine.loop;

import dev.grapevine.api.answer.StopReason;

/** Stops once both bounds are within a few percent of what the samples say. */
final class PrecisionRule implements StoppingRule {
  private static final double MARGIN = 0.03;

  @Override
  public Step next(Progress progress) {
    double allowed = MARGIN * progress.magnitude();
    if (progress.boundMargin() <= allowed && progress.checkMargin() <= allowed) {
      return new Step.Stop(StopReason.COMPLETED);
    }
    if (TargetRule.isHopeless(progress)) {
      return new Step.Stop(StopReason.SAMPLE_LIMIT);
    }
    double choose = progress.chooseSize() * growth(progress.boundMargin() / allowed);
    double check = progress.checkSize() * growth(progress.checkMargin() / allowed);
    // With no bound to tighten, the selection still improves with its pool.
    return new Step.Draw(progress.candidate().optimum().isEmpty() ? check : choose, check);
  }

  private static double growth(double excess) {
    return excess <= 1 ? 1 : Math.min(1.1 * excess * excess, 4);
  }
}
