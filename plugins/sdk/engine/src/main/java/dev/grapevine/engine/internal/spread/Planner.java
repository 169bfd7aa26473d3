package dev.grapevine.engine.internal.spread;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.engine.internal.bounds.CheckRisks;
import java.util.function.DoubleBinaryOperator;
import dev.grapevine.engine.sampling.Grid;
import org.jspecify.annotations.Nullable;
import dev.grapevine.engine.loop.Progress;

/**
 * Finds the cheapest round that should reach a target ratio, or else a step towards it. A wrong plan
 * costs time, but never the truth of a bound.
 *
 * <p>On n samples, greedy's seeds look better than the best by some amount and are worse than it by
 * about as much. That overfitting falls almost with 1/n and the margins with its square root, while
 * the gap between greedy and the dual stays.
 */
final class Planner {
  /** No round that is smaller ends a solve. */
  static final long FEWEST_DRAWS = 1 << 13;

  private static final double STRIDE = Integer.getInteger("stride", 4);

  /** A last round may be this many times the one before it. */
  private static final double LAST_STRIDE = Integer.getInteger("last", 10);

  private static final double FIT_DECAY = Double.parseDouble(System.getProperty("decay", "0.9"));

  /** A plan uses this part of the room that it expects, since a near miss costs a further round. */
  private static final double CAUTION = Double.parseDouble(System.getProperty("caution", "0.98"));

  /** Choosing again on a pool costs about this part of drawing it. */
  private static final double CHOOSING = 0.15;

  /** A round that is not the last spends this part of its pool's work on a check of its own. */
  private static final double INTERIM_CHECK = 0.3;

  /** A plan that looks further ahead than this only says that the target is far. */
  private static final double FARTHEST = 64;

  /** The same check goes on for at most this growth, as its risk dwindles. */
  private static final double LONGEST_EXTENSION = 2;

  private final Standing now;
  private final SpreadChecks checks;
  private final double target;

  /** What the seeds lost by overfitting, and about what the best are worth. */
  private final double fit;

  private final double value;
  private final double exact;
  private @Nullable Plan best;
  private double leastCost = Double.POSITIVE_INFINITY;

  /**
   * Where a search stands after a check.
   *
   * @param chosenAt how many samples chose the seeds that were checked
   * @param held their check, if it was on the pool's later samples
   * @param canHoldOut whether the pool's sets are stored and whole
   * @param boundMargin the margin of a bound on the optimum, by the pool's size and that optimum
   */
  record Standing(
      Progress progress,
      long chosenAt,
      @Nullable HeldOut held,
      boolean canHoldOut,
      Work work,
      DoubleBinaryOperator boundMargin) {}

  private Planner(Standing now, SpreadChecks checks, double target) {
    this.now = now;
    this.checks = checks;
    this.target = target;
    Progress progress = now.progress();
    fit = progress.overfit() / (1 + decay((double) progress.chooseSize()));
    value = progress.answer().objective().estimate() + fit;
    exact = checks.exact(progress.candidate().nodes());
  }

  static Plan next(Standing now, SpreadChecks checks, double target) {
    return new Planner(now, checks, target).plan();
  }

  private Plan plan() {
    long size = now.progress().chooseSize();
    considerAll();
    // Cascades are worth knowing if the fewest that could prove half the room are affordable.
    double fewestRuns = -2 * Math.log(checks.nextRisk(true)) / (1 - target);
    double affordable = Math.min(leastCost / 2, LAST_STRIDE / 2 * size) * now.work().draw();
    checks.forward().explore(now.progress().candidate().nodes(), value, affordable / fewestRuns);
    considerAll();
    if (best != null && best.size() <= LAST_STRIDE * size) {
      return best;
    }
    double stride = STRIDE;
    if (best != null) {
      stride = Math.min(STRIDE, Math.max(3, best.size() / (LAST_STRIDE - 2) / size));
    } else if (room() <= 0 && now.progress().checkMargin() + fit < value / 4) {
      // The target looks out of reach, so each answer may be the last before a time limit.
      stride = 2;
    }
    return interim(size, Grid.atLeast(stride * size));
  }

  private void considerAll() {
    long size = now.progress().chooseSize();
    long last = Grid.atLeast(FARTHEST * size);
    for (long next = Math.max(size, FEWEST_DRAWS); next <= last && next - size < leastCost; ) {
      consider(next);
      next = next == last ? last + 1 : Grid.atLeast(next + 1.0);
    }
  }

  private Plan interim(long size, long next) {
    double affordable = INTERIM_CHECK * next * now.work().draw();
    double checkSize = next / 2.0;
    if (now.canHoldOut() && next > size && checkWork(checkSize, false) > affordable) {
      // Fresher seeds are worth one more greedy once the samples cost more than its passes.
      boolean isSlow = next * now.work().draw() > 8 * now.work().round();
      long chosenAt = isSlow ? Math.max(size, Grid.atLeast(next / 2.0)) : size;
      return new Plan(next, chosenAt, (double) (next - chosenAt), false);
    }
    while (checkSize < 16.0 * next && checkWork(2 * checkSize, false) <= affordable) {
      checkSize *= 2;
    }
    return new Plan(next, next, checkSize, false);
  }

  /** Offers each way to check seeds beside a pool of this size. */
  private void consider(long next) {
    Progress progress = now.progress();
    long size = progress.chooseSize();
    if (next == size) {
      Answer answer = progress.answer();
      // The estimate is itself off by about a fifth of its margin.
      double left =
          answer.objective().estimate()
              - progress.checkMargin() / 8
              - target * answer.optimumUpperBound().orElseThrow();
      offerOwnCheck(next, 0, left);
      return;
    }
    double left =
        CAUTION * room()
            - target * (fit * decay((double) next) + now.boundMargin().applyAsDouble((double) next, value));
    double cost = next - size + choosing(next);
    offerOwnCheck(next, cost, left - fit * decay((double) next));
    HeldOut held = now.held();
    if (held != null && next <= LONGEST_EXTENSION * size) {
      offerHeldOut(next, held.chosenAt(), cost, left, held.riskAt(next));
    }
    double risk = HeldOut.atFirstSize(checks.nextRisk(true));
    for (long chosenAt = size; now.canHoldOut() && chosenAt < next; chosenAt = Grid.atLeast(chosenAt + 1.0)) {
      offerHeldOut(next, chosenAt, chosenAt == size ? cost : cost + choosing(chosenAt), left, risk);
    }
  }

  /** Of the splits of one pool that would do, the last one offered has the best seeds. */
  private void offerHeldOut(long size, long chosenAt, double cost, double left, double risk) {
    double margin = checkMargin((double) (size - chosenAt), risk);
    boolean isSamePool = best != null && best.holdsOut() && best.size() == size && best.chosenAt() > now.progress().chooseSize();
    if (fit * decay((double) chosenAt) + margin <= left && (cost < leastCost || isSamePool)) {
      best = new Plan(size, chosenAt, (double) (size - chosenAt), true);
      leastCost = Math.min(cost, leastCost);
    }
  }

  private void offerOwnCheck(long size, double poolCost, double margin) {
    if (margin <= 0) {
      return;
    }
    double checkSize = size * Math.pow(checkMargin((double) size, checks.nextRisk(true)) / margin, 2);
    double cost = poolCost + checkWork(checkSize, true) / now.work().draw();
    if (checkSize <= Grid.LARGEST && cost < Math.min(leastCost, 4.0 * size)) {
      best = new Plan(size, size, checkSize, true);
      leastCost = cost;
    }
  }

  /** What margins and overfitting may take together. */
  private double room() {
    Progress progress = now.progress();
    double onSample = progress.candidate().optimum().orElseThrow().onSample();
    return value - target * (onSample - fit * decay((double) progress.chooseSize()));
  }

  private double decay(double size) {
    return StrictMath.pow(size / now.chosenAt(), -FIT_DECAY);
  }

  private double choosing(long size) {
    return CHOOSING * size + now.work().round() / now.work().draw();
  }

  private double checkMargin(double size, double risk) {
    return checks.margin(value - exact, size, CheckRisks.LOWER_END * risk);
  }

  private double checkWork(double size, boolean isLast) {
    double risk = checks.nextRisk(isLast);
    return Math.min(size * now.work().check(), checks.forward().work(checkMargin(size, risk), risk));
  }
}
