package dev.grapevine.engine.loop;

import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.StopReason;

/** Once a selection is proved optimal, only its value is left to measure. */
final class OptimalRule {
  private static final double MARGIN = 0.03;

  /** The ratio does not depend on the value, so a rare one is left with a wide interval. */
  private static final long MOST_DRAWS = 1 << 16;

  private OptimalRule() {}

  static Step next(Progress progress) {
    Interval value = progress.answer().objective();
    boolean narrow = value.upper() - value.lower() <= 2 * MARGIN * Math.abs(value.estimate());
    return narrow || progress.checkSize() >= MOST_DRAWS
        ? new Step.Stop(StopReason.TARGET_REACHED)
        : new Step.Draw(
            (double) progress.chooseSize(), Math.min(4.0 * progress.checkSize(), MOST_DRAWS));
  }
}
