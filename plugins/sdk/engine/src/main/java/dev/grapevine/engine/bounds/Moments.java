package dev.grapevine.engine.bounds;

import dev.grapevine.api.answer.Interval;
import dev.grapevine.engine.internal.bounds.Bet;

/**
 * Independent, identically distributed values, summed up.
 *
 * <p>Its bounds adapt to the variance. If the values are not negative and have mean m, then the
 * product of 1 + b(x/m - 1) over them has mean 1 for any bet b in (0, 1), so it reaches 1/risk with
 * at most that chance; and it falls as m grows. The inequality ln(1 + by) &ge; by + (b + ln(1 -
 * b))y² for y &ge; -1 (Fan, Grama and Liu, 2015) bounds the product by two moments. The lower bound
 * therefore does not widen with the largest possible value, as an empirical Bernstein bound does.
 */
public record Moments(long count, double sum, double sumOfSquares) {
  private static final int BETS = 24;

  public double mean() {
    return sum / count;
  }

  /** The usual standard error of the mean: an estimate, not a bound. */
  public double standardError() {
    return Math.sqrt(variance() / Math.max(count - 1, 1));
  }

  /**
   * Bounds the mean of values that always lie between {@code least} and {@code most}, except with
   * probability {@code risk}.
   */
  public Interval interval(double least, double most, double risk) {
    return new Interval(
        mean(), least + lower(mean() - least, risk / 2), most - lower(most - mean(), risk / 2));
  }

  private double variance() {
    return Math.max(sumOfSquares / count - mean() * mean(), 0);
  }

  /**
   * The most that rounding can have taken from the variance. Values that are large beside their
   * differences lose all of it, and would seem to be constant.
   */
  private double rounding() {
    return sumOfSquares * 0x1p-51 + Double.MIN_NORMAL;
  }

  private double lower(double observed, double risk) {
    if (observed <= 0) {
      return 0;
    }
    double spread = (variance() + rounding()) / (observed * observed);
    double evidence = StrictMath.log(BETS / risk) / count;
    double best = 0;
    double bet = 0.9;
    for (int i = 0; i < BETS; i++, bet *= 0.6) {
      best = Math.max(best, observed * new Bet(bet, 0).provenPart(spread, evidence));
    }
    return best;
  }
}
