package dev.grapevine.abris;

import dev.grapevine.api.answer.Interval;
import dev.grapevine.engine.bounds.Chernoff;
import java.util.Arrays;
import java.util.List;

/**
 * Bounds the objective from independent strata of equal size, allowing for the error in every
 * share.
 *
 * <p>The objective is the least, over ordered pairs of groups, of spread - penalty * (first share -
 * second share). The least of the pairs' lower bounds is wrong only if that of the truly extreme
 * pair is, and that pair is fixed before the check. So the lower bound needs no union over groups.
 * The upper bound takes the pair that looks extreme, and does pay for a union over all pairs.
 *
 * <p>A pair's three errors are bounded as one sum, by Bennett's inequality, so they add in squares.
 * It needs their variances: Chernoff's bound on each share caps those, for half of the risk.
 */
final class CheckedShares {
  private static final int TILTS = 64;

  private final FairSpread model;
  private final long[] hits;
  private final long draws;

  CheckedShares(FairSpread model, long[] hits, long draws) {
    this.model = model;
    this.hits = hits;
    this.draws = draws;
  }

  double[] shares() {
    return Arrays.stream(hits).mapToDouble(count -> (double) count / draws).toArray();
  }

  /** The interval holds except with probability {@code risk}. */
  Interval objective(double risk) {
    double estimate = model.value(shares());
    if (model.penalty() == 0) {
      return Chernoff.interval((double) hits[model.everyone()], draws, risk)
          .times(model.graph().nodeCount());
    }
    double pairs = (double) model.everyone() * model.everyone();
    return new Interval(estimate, bound(-1, risk / 2), bound(1, risk / 2 / pairs));
  }

  /** The lower (side -1) or upper (side 1) bound of the least pair, each pair at this risk. */
  private double bound(int side, double risk) {
    List<Interval> boxes =
        Arrays.stream(hits)
            .mapToObj(count -> Chernoff.interval((double) count, draws, risk / 6))
            .toList();
    double best = boxed(model, boxes, side);
    double[] shares = shares();
    double[] variances = boxes.stream().mapToDouble(CheckedShares::largestVariance).toArray();
    double evidence = StrictMath.log(2 / risk) / draws;
    // With the true variances the best tilt is fixed in advance. Any other tilt, and any larger
    // variance, only widens the margin, so trying many costs no risk.
    double tilt = 4 / Math.max(model.penalty(), model.graph().nodeCount());
    for (int i = 0; i < TILTS; i++, tilt *= 0.85) {
      double ofSpread = bennett(tilt * model.graph().nodeCount()) / tilt;
      double ofGroup = bennett(tilt * model.penalty()) / tilt;
      double highest = Double.NEGATIVE_INFINITY;
      double lowest = Double.POSITIVE_INFINITY;
      for (int group = 0; group < model.everyone(); group++) {
        double margin = side * ofGroup * variances[group];
        highest = Math.max(highest, model.penalty() * shares[group] - margin);
        lowest = Math.min(lowest, model.penalty() * shares[group] + margin);
      }
      double margin = ofSpread * variances[model.everyone()] + evidence / tilt;
      double bound = model.spread(shares) - (highest - lowest) + side * margin;
      best = side < 0 ? Math.max(best, bound) : Math.min(best, bound);
    }
    return best;
  }

  /** The least (side -1) or most (side 1) that the objective can be, with each share in its box. */
  static double boxed(FairSpread model, List<Interval> boxes, int side) {
    double[] lower = boxes.stream().mapToDouble(Interval::lower).toArray();
    double[] upper = boxes.stream().mapToDouble(Interval::upper).toArray();
    double[] toward = side < 0 ? lower : upper;
    double[] against = side < 0 ? upper : lower;
    double gap = against[model.best(against)] - toward[model.worst(toward)];
    return model.spread(toward) - model.penalty() * Math.max(0, gap);
  }

  private static double largestVariance(Interval share) {
    double nearestHalf = Math.max(share.lower(), Math.min(0.5, share.upper()));
    return nearestHalf * (1 - nearestHalf);
  }

  /** Times the variance, this bounds ln E exp(tilt * error) for an error of at most 1. */
  private static double bennett(double tilt) {
    return StrictMath.expm1(tilt) - tilt;
  }
}
