package dev.grapevine.engine.internal.loop;

import dev.grapevine.engine.loop.Progress;
import dev.grapevine.engine.loop.Step;
import dev.grapevine.engine.loop.StoppingRule;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.engine.sampling.Grid;

/**
 * Stops at a certified ratio, and on the way predicts the pool sizes that will reach it.
 *
 * <p>Margins shrink as a {@link Forecast} says and overfitting faster, while the gap between greedy
 * and the dual stays. Of the sizes that would reach the target, it takes the cheapest.
 */
public final class TargetRule implements StoppingRule {
  /** No answer is final before this, so that a toy problem gets its obvious answer. */
  private static final long FEWEST_DRAWS = 1 << 13;

  /** A round that is not expected to be the last grows the pool by at most this. */
  private static final double STRIDE = Integer.getInteger("stride", 4);

  private static final double LAST_STRIDE = Integer.getInteger("last", 8);

  /** A plan uses this part of the room that it expects, since a near miss costs a further round. */
  private static final double CAUTION = Double.parseDouble(System.getProperty("caution", "0.97"));

  /** Choosing again on a pool costs about this part of drawing it. */
  private static final double CHOOSING = 0.25;

  /** A new check of the same selection may cost this many times the pool, but no more. */
  private static final double LONGEST_RECHECK = 2;

  /** No plan looks beyond this size. */
  private static final double FARTHEST = 0x1p50;

  /** Overfitting falls with this power of the pool's size: 1/2 in a tiny pool, 1 in a large one. */
  private static final double FIT_DECAY = 0.8;

  private static final double LEAST_GROWTH = 1.2;

  /** Margins this small, as parts of 1 - target, leave little for more samples to add. */
  private static final double SMALL_MARGIN = 1 / 5.0;

  /** A target that is still in doubt at these margins lies too near the best possible ratio. */
  private static final double TINY_MARGIN = 1 / 40.0;

  private final double target;
  private final Forecast forecast;
  private final StoppingRule unbounded = new PrecisionRule();

  public TargetRule(double target, Forecast forecast) {
    this.target = target;
    this.forecast = forecast;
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
        Math.max(Math.max(Forecast.boundMargin(progress), progress.checkMargin()), progress.overfit());
    double slack = (1 - target) * progress.magnitude();
    if (size >= FEWEST_DRAWS
        && largestMargin < SMALL_MARGIN * slack
        && progress.isOutOfReach(target)) {
      return new Step.Stop(StopReason.CONVERGED);
    }
    Plan larger = largerPool(progress);
    double needed = larger.chooseSize() / size;
    boolean tooNear =
        size >= FEWEST_DRAWS
            && largestMargin < TINY_MARGIN * slack
            && needed > LAST_STRIDE;
    if (tooNear || isHopeless(progress)) {
      return new Step.Stop(StopReason.SAMPLE_LIMIT);
    }
    Plan recheck = recheck(progress);
    if (size >= FEWEST_DRAWS && recheck.cost() <= Math.min(larger.cost(), LONGEST_RECHECK * size)) {
      return new Step.Draw((double) size, Math.max(recheck.checkSize(), progress.checkSize() + 1.0));
    }
    if (needed <= LAST_STRIDE) {
      return new Step.Draw(larger.chooseSize(), larger.checkSize());
    }
    if (needed == Double.POSITIVE_INFINITY) {
      // The target looks out of reach, so each answer may be the last before a time limit.
      double stride = largestMargin > progress.magnitude() / 4 ? STRIDE : 2;
      return new Step.Draw(stride * size, stride * size);
    }
    double next = size * Math.min(STRIDE, Math.max(2, needed / (LAST_STRIDE - 2)));
    return new Step.Draw(next, forecast.interimCheckSize(next));
  }

  /** Whether events are so rare that even the largest pool would leave a quarter of margin. */
  static boolean isHopeless(Progress progress) {
    double margin =
        Math.max(
            Forecast.boundMargin(progress),
            progress.answer().objective().upper() - progress.answer().objective().estimate());
    double atLargest =
        margin
            * Math.sqrt(
                (double) Math.min(progress.chooseSize(), progress.checkSize()) / Grid.LARGEST);
    return progress.chooseSize() >= Grid.LARGEST / 64 && atLargest > progress.magnitude() / 8;
  }

  /** The check that would certify the present selection against the present bound. */
  private Plan recheck(Progress progress) {
    Answer answer = progress.answer();
    // The estimate is itself off by about a fifth of its margin.
    double room =
        answer.objective().estimate()
            - progress.checkMargin() / 8
            - target * answer.optimumUpperBound().orElseThrow();
    return plan(progress, (double) progress.chooseSize(), 0, room);
  }

  /** The cheapest larger pool that, with its check, would reach the target. */
  private Plan largerPool(Progress progress) {
    double estimate = progress.answer().objective().estimate();
    double onSample = progress.candidate().optimum().orElseThrow().onSample();
    // The truth lies between the selection's value and how it looked.
    double fit = progress.overfit() / 2;
    double room = (estimate + fit) - target * (onSample - fit);
    long now = progress.chooseSize();
    Plan best = Plan.NONE;
    for (double size = Math.max(FEWEST_DRAWS, LEAST_GROWTH * now);
        room > 0 && size < FARTHEST && size - now < best.cost();
        size++) {
      size = size < Grid.LARGEST ? Grid.atLeast(size) : LEAST_GROWTH * size;
      double overfit = (1 + target) * fit * StrictMath.pow(size / now, -FIT_DECAY);
      double left = CAUTION * room - overfit - target * forecast.boundMargin(progress, size);
      Plan plan = plan(progress, size, size - now + CHOOSING * size, left);
      best = plan.cost() < best.cost() ? plan : best;
    }
    return best;
  }

  private Plan plan(Progress progress, double chooseSize, double poolCost, double checkMargin) {
    if (checkMargin <= 0) {
      return Plan.NONE;
    }
    double checkSize = forecast.checkSize(progress, checkMargin);
    return checkSize > Math.max(Grid.LARGEST, chooseSize)
        ? Plan.NONE
        : new Plan(chooseSize, checkSize, poolCost + forecast.checkCost(checkSize));
  }

  /** Sizes that are expected to reach the target, and their cost in draws of the choosing pool. */
  private record Plan(double chooseSize, double checkSize, double cost) {
    static final Plan NONE =
        new Plan(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
  }
}
