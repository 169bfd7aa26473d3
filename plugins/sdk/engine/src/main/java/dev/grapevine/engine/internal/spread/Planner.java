package dev.grapevine.engine.internal.spread;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.engine.loop.Progress;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.sampling.Grid;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cheapest pool and check that should reach a target ratio, or else a step towards them.
 * A wrong plan costs time, but never the truth of a bound.
 *
 * <p>On n samples, greedy's seeds look better than the best by some amount and are worse than it by
 * about as much. That overfitting falls almost with 1/n and the margins with its square root, while
 * the gap between greedy and the dual stays.
 */
final class Planner {
  /** No smaller round ends a solve, as {@link StoppingRule#target} has it. */
  private static final long FEWEST_DRAWS = 1 << 13;

  /** A round that is not expected to be the last grows the pool by at most this. */
  private static final double STRIDE = 4;

  private static final double LAST_STRIDE = 10;

  /** A plan that looks further ahead than this only says that the target is far. */
  private static final double FARTHEST = 64;

  private static final double FIT_DECAY = 0.9;

  /** A plan uses this part of the room that it expects, since a near miss costs a further round. */
  private static final double CAUTION = 0.98;

  /** Choosing again on a pool costs about this part of drawing it. */
  private static final double CHOOSING = 0.3;

  /** A round that is not the last spends this part of its pool's work on its check. */
  private static final double INTERIM_CHECK = 0.3;

  /**
   * No check costs more than this many times its pool, as a larger pool also finds better seeds.
   */
  private static final double COSTLIEST_CHECK = 3;

  /** Against its pool. A loose target would allow less, but then the estimate says too little. */
  private static final double SMALLEST_CHECK = 0.25;

  private final Progress progress;
  private final SpreadChecks checks;
  private final double target;
  private final Work work;
  private final DoubleBinaryOperator boundMargin;
  private final long size;

  /** What the seeds have lost by overfitting. */
  private final double fit;

  /** About what the best seeds are worth, and how much of that is exact. */
  private final double value;

  private final double exact;
  private @Nullable Plan best;

  /** Of the best plan, in draws of the choosing pool. */
  private double leastCost = Double.POSITIVE_INFINITY;

  /**
   * Plans the round after a check.
   *
   * @param boundMargin the margin of a bound on the optimum, by the pool's size and that optimum
   */
  Planner(
      Progress progress,
      SpreadChecks checks,
      double target,
      Work work,
      DoubleBinaryOperator boundMargin) {
    this.progress = progress;
    this.checks = checks;
    this.target = target;
    this.work = work;
    this.boundMargin = boundMargin;
    size = progress.chooseSize();
    fit = progress.overfit() / 2;
    value = progress.answer().objective().estimate() + fit;
    exact = checks.exact(progress.candidate().nodes());
  }

  Plan plan() {
    considerAll();
    // Cascades are worth knowing if the fewest that could prove half the room are affordable.
    double fewestRuns = -2 * Math.log(checks.nextRisk(true)) / (1 - target);
    double affordable = Math.min(leastCost / 2, LAST_STRIDE / 2 * size) * work.draw();
    checks.forward().explore(progress.candidate().nodes(), value, affordable / fewestRuns);
    considerAll();
    if (best != null) {
      return best.size() <= LAST_STRIDE * size
          ? best
          : interim(Math.min(STRIDE, Math.max(3, best.size() / (LAST_STRIDE - 2) / size)));
    }
    // Where the target looks out of reach, each answer may be the last before a time limit.
    return interim(room() <= 0 && progress.checkMargin() + fit < value / 4 ? 2 : STRIDE);
  }

  private Plan interim(double stride) {
    long next = Grid.atLeast(stride * size);
    double checkSize = next / 2.0;
    while (checkSize < 16.0 * next
        && checkWork(2 * checkSize, false) <= INTERIM_CHECK * next * work.draw()) {
      checkSize *= 2;
    }
    return new Plan(next, checkSize, false);
  }

  private void considerAll() {
    if (size >= FEWEST_DRAWS) {
      Answer answer = progress.answer();
      // The estimate is itself off by about a fifth of its margin.
      double hoped = answer.objective().estimate() - progress.checkMargin() / 8;
      offer(size, 0, hoped - target * answer.optimumUpperBound().orElseThrow());
    }
    long last = Grid.atLeast(FARTHEST * size);
    for (long next = size; next < last && next - size < leastCost; ) {
      next = Grid.atLeast(Math.max(next + 1.0, FEWEST_DRAWS));
      double overfit = (1 + target) * fit * StrictMath.pow((double) next / size, -FIT_DECAY);
      offer(
          next,
          next - size + CHOOSING * next + work.round() / work.draw(),
          CAUTION * room() - overfit - target * boundMargin.applyAsDouble((double) next, value));
    }
  }

  private void offer(long next, double poolCost, double checkMargin) {
    if (checkMargin <= 0) {
      return;
    }
    double needed = Math.pow(checkMargin((double) next, checks.nextRisk(true)) / checkMargin, 2);
    double checkSize = next * Math.max(SMALLEST_CHECK, needed);
    double checkCost = checkWork(checkSize, true) / work.draw();
    if (checkSize <= Grid.LARGEST
        && checkCost <= COSTLIEST_CHECK * next
        && poolCost + checkCost < leastCost) {
      best = new Plan(next, checkSize, true);
      leastCost = poolCost + checkCost;
    }
  }

  /** What margins and overfitting may take together. */
  private double room() {
    return value - target * (progress.candidate().optimum().orElseThrow().onSample() - fit);
  }

  private double checkMargin(double checkSize, double risk) {
    return checks.margin(value - exact, checkSize, risk);
  }

  private double checkWork(double checkSize, boolean isLast) {
    double risk = checks.nextRisk(isLast);
    return Math.min(
        checkSize * work.check(), checks.forward().work(checkMargin(checkSize, risk), risk));
  }
}
