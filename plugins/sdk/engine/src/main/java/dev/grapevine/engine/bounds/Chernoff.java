package dev.grapevine.engine.bounds;

import dev.grapevine.api.answer.Interval;

/**
 * Bounds the mean of independent values in [0, 1] by inverting the Kullback-Leibler form of
 * Chernoff's bound (Hoeffding, 1963, Theorem 1). The number of draws must not depend on the values,
 * and counts the zeros too.
 */
public final class Chernoff {
  private Chernoff() {}

  /** The mean is at most this, except with probability {@code risk}. */
  public static double upper(double sum, long draws, double risk) {
    return invert(sum, draws, risk, 1);
  }

  /** The mean is at least this, except with probability {@code risk}. */
  public static double lower(double sum, long draws, double risk) {
    return invert(sum, draws, risk, 0);
  }

  /** Both bounds, which hold together except with probability {@code risk}. */
  public static Interval interval(double sum, long draws, double risk) {
    return new Interval(sum / draws, lower(sum, draws, risk / 2), upper(sum, draws, risk / 2));
  }

  /** Bisects between the observed mean and {@code far}, and returns the safe end. */
  private static double invert(double sum, long draws, double risk, double far) {
    double observed = Math.min(Math.max(sum / draws, 0), 1);
    double allowed = -StrictMath.log(risk) / draws;
    double near = observed;
    for (int step = 0; step < 64 && near != far; step++) {
      double middle = (near + far) / 2;
      if (divergence(observed, middle) < allowed) {
        near = middle;
      } else {
        far = middle;
      }
    }
    return far;
  }

  private static double divergence(double observed, double mean) {
    double hits = observed == 0 ? 0 : observed * StrictMath.log(observed / mean);
    double misses =
        observed == 1 ? 0 : (1 - observed) * StrictMath.log1p((mean - observed) / (1 - mean));
    return hits + misses;
  }
}
