package dev.grapevine.engine.loop;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.engine.sampling.Grid;

/**
 * Stops at a certified ratio, and on the way predicts the pool sizes that will reach it.
 *
 * <p>Margins shrink with the square root of a pool's size and overfitting faster, while the gap
 * between greedy and the dual stays. A wrong prediction costs time, but never the truth of a bound.
 */
final class TargetRule implements StoppingRule {
  /** No answer is final before this, so that a toy problem gets its obvious answer. */
  private static final long FEWEST_DRAWS = 1 << 13;

  /** A round that is not expected to be the last grows the pool by at most this. */
  private static final double STRIDE = 4;

  private static final double LAST_STRIDE = 8;

  /**
   * A check is planned smaller than the choosing pool, which also finds better seeds and is cached.
   */
  private static final double CHECK = 0.5;

  /** Overfitting falls with this power of the pool's size: 1/2 in a tiny pool, 1 in a large one. */
  private static final double FIT_DECAY = 0.8;

  private static final double LEAST_GROWTH = 1.2;

  /** Margins this small, as parts of 1 - target, leave little for more samples to add. */
  private static final double SMALL_MARGIN = 1 / 5.0;

  /** A target that is still in doubt at these margins lies too near the best possible ratio. */
  private static final double TINY_MARGIN = 1 / 40.0;

  private final double target;
  private final StoppingRule unbounded = new PrecisionRule();

  TargetRule(double target) {
    this.target = target;
  }

  @Override
  public Step next(Progress progress) {
    if (progress.candidate().optimum().isEmpty()) {
      return unbounded.next(progress);
    }
    long size = progress.chooseSize();
    boolean reached = progress.answer().certifiedRatio().orElse(0) >= target;
    if (size >= FEWEST_DRAWS && reached) {
      return new Step.Stop(StopReason.TARGET_REACHED);
    }
    double largestMargin =
        Math.max(Math.max(progress.boundMargin(), progress.checkMargin()), progress.overfit());
    double slack = (1 - target) * progress.magnitude();
    if (size >= FEWEST_DRAWS
        && largestMargin < SMALL_MARGIN * slack
        && progress.isOutOfReach(target)) {
      return new Step.Stop(StopReason.CONVERGED);
    }
    boolean tooNear =
        size >= FEWEST_DRAWS
            && largestMargin < TINY_MARGIN * slack
            && growthNeeded(progress) > LAST_STRIDE;
    if (tooNear || isHopeless(progress)) {
      return new Step.Stop(StopReason.SAMPLE_LIMIT);
    }
    double recheck = recheckSize(progress);
    if (size >= FEWEST_DRAWS && recheck <= size) {
      return new Step.Draw((double) size, Math.max(recheck, progress.checkSize() + 1.0));
    }
    double needed = Math.max(growthNeeded(progress), (double) FEWEST_DRAWS / size);
    if (needed <= LAST_STRIDE) {
      return new Step.Draw(
          needed * size, Math.max((double) progress.checkSize(), CHECK * needed * size));
    }
    if (needed == Double.POSITIVE_INFINITY) {
      // The target looks out of reach, so each answer may be the last before a time limit.
      double stride = largestMargin > progress.magnitude() / 4 ? STRIDE : 2;
      return new Step.Draw(stride * size, stride * size);
    }
    double next = size * Math.min(STRIDE, Math.max(2, needed / (LAST_STRIDE - 2)));
    return new Step.Draw(next, Math.max((double) progress.checkSize(), CHECK * next));
  }

  /** Whether events are so rare that even the largest pool would leave a quarter of margin. */
  static boolean isHopeless(Progress progress) {
    double margin =
        Math.max(
            progress.boundMargin(),
            progress.answer().objective().upper() - progress.answer().objective().estimate());
    double atLargest =
        margin
            * Math.sqrt(
                (double) Math.min(progress.chooseSize(), progress.checkSize()) / Grid.LARGEST);
    return progress.chooseSize() >= Grid.LARGEST / 64 && atLargest > progress.magnitude() / 8;
  }

  /** The check that would certify the present selection against the present bound. */
  private double recheckSize(Progress progress) {
    Answer answer = progress.answer();
    // The estimate is itself off by about a fifth of its margin.
    double room =
        answer.objective().estimate()
            - progress.checkMargin() / 8
            - target * answer.optimumUpperBound().orElseThrow();
    return room <= 0
        ? Double.POSITIVE_INFINITY
        : progress.checkSize() * Math.pow(progress.checkMargin() / room, 2);
  }

  /** By how much the choosing pool must grow, with a check of the planned size. */
  private double growthNeeded(Progress progress) {
    double estimate = progress.answer().objective().estimate();
    double onSample = progress.candidate().optimum().orElseThrow().onSample();
    // The truth lies between the selection's value and how it looked.
    double fit = progress.overfit() / 2;
    double room = (estimate + fit) - target * (onSample - fit);
    double checkMargin =
        progress.checkMargin() * Math.sqrt(progress.checkSize() / (CHECK * progress.chooseSize()));
    if (room <= 0) {
      return Double.POSITIVE_INFINITY;
    }
    double margins = checkMargin + target * progress.boundMargin();
    double overfit = (1 + target) * fit;
    double growth = LEAST_GROWTH;
    while (margins / Math.sqrt(growth) + overfit * StrictMath.pow(growth, -FIT_DECAY) > room) {
      growth *= 1.05;
    }
    return growth;
  }
}
