package dev.grapevine.tlrm.fairness;

/** Forecasts how far a bound will lie from a share. They plan the draws, and enter no bound. */
final class Margins {
  /** A bound at a usual risk lies about this many standard errors from its estimate. */
  private static final double ERRORS = 4.5;

  private Margins() {}

  static double error(double share, double victims) {
    return Math.sqrt((share * (1 - share) + 1 / victims) / victims);
  }

  static double of(double share, double victims) {
    return ERRORS * error(share, victims);
  }

  /** The victims with which a share is proved to be at least a level. */
  static double victimsToProve(double share, double level) {
    double middle = (share + level) / 2;
    return share <= level
        ? Double.POSITIVE_INFINITY
        // One more standard error allows for an unlucky count.
        : middle * (1 - middle) * Math.pow((ERRORS + 1) / (share - level), 2);
  }
}
