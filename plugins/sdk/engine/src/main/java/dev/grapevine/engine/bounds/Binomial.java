package dev.grapevine.engine.bounds;

import dev.grapevine.api.answer.Interval;

/**
 * Bounds a probability from independent yes-or-no trials, nearly as tightly as the exact binomial
 * tail. For the same margin it needs about a seventh fewer samples than {@link Chernoff}.
 *
 * <p>Zubkov and Serov (2013) prove that a binomial tail is at most the normal tail at z = sqrt(2 n
 * KL), with the count moved one step towards the mean. That normal tail is at most exp(-z²/2) / (z
 * sqrt(2 pi)): Chernoff's bound, divided by z sqrt(2 pi).
 */
public final class Binomial {
  private Binomial() {}

  /** The probability is at most this, except with probability {@code risk}. */
  public static double upper(long hits, long trials, double risk) {
    // Both invert bounds on the same tail, so the smaller costs no further risk.
    return Math.min(
        Chernoff.upper(hits + 1.0, trials, eased(risk)),
        Chernoff.upper((double) hits, trials, risk));
  }

  /** The probability is at least this, except with probability {@code risk}. */
  public static double lower(long hits, long trials, double risk) {
    return Math.max(
        Chernoff.lower(hits - 1.0, trials, eased(risk)),
        Chernoff.lower((double) hits, trials, risk));
  }

  /** Both bounds, which hold together except with probability {@code risk}. */
  public static Interval interval(long hits, long trials, double risk) {
    return new Interval(
        (double) hits / trials, lower(hits, trials, risk / 2), upper(hits, trials, risk / 2));
  }

  /** exp(-z²/2), for a z at which the normal tail is at most {@code risk}. */
  private static double eased(double risk) {
    double plain = -StrictMath.log(risk);
    // The exponent a solves a + ln(4 pi a) / 2 = plain. One step from above falls short of it, and
    // the next lands on the safe side.
    double below = plain - StrictMath.log(4 * Math.PI * plain) / 2;
    return below < 1 ? risk : StrictMath.exp(StrictMath.log(4 * Math.PI * below) / 2 - plain);
  }
}
