package dev.grapevine.abris;

/**
 * An objective with a smooth largest and smallest share, for searching. The true one is flat
 * wherever several groups tie, and rewards fitting the samples' noise.
 *
 * <p>The largest share becomes the least, over all ceilings, of the ceiling plus the squares by
 * which shares exceed it over twice the softness (its Moreau envelope). The smallest gets a floor
 * likewise. The result is concave, so a tangent bounds it from above. With the two levels held
 * fixed it is a sum over the groups, which bounds it from below and is quick to compute.
 */
record SmoothObjective(Objective exact, double softness) {
  /** The level that the groups' shares exceed by the softness in all. */
  double ceiling(double[] shares) {
    return level(shares, 1);
  }

  /** The level of which the groups' shares fall short by the softness in all. */
  double floor(double[] shares) {
    return -level(shares, -1);
  }

  double value(double[] shares) {
    double ceiling = ceiling(shares);
    double floor = floor(shares);
    double value = exact.spread() * shares[shares.length - 1];
    for (int group = 0; group < shares.length - 1; group++) {
      double over = Math.max(0, shares[group] - ceiling);
      double under = Math.max(0, floor - shares[group]);
      value -= (exact.top() * over * over + exact.bottom() * under * under) / (2 * softness);
    }
    return value - exact.top() * ceiling + exact.bottom() * floor;
  }

  /** No smooth value exceeds the exact one by more than this. */
  double mostAboveExact() {
    return (exact.top() + exact.bottom()) * softness / 2;
  }

  /** How fast the value grows with each share. */
  double[] slopes(double[] shares) {
    double ceiling = ceiling(shares);
    double floor = floor(shares);
    double[] slopes = new double[shares.length];
    for (int group = 0; group < shares.length - 1; group++) {
      double over = Math.max(0, shares[group] - ceiling);
      double under = Math.max(0, floor - shares[group]);
      slopes[group] = (exact.bottom() * under - exact.top() * over) / softness;
    }
    slopes[shares.length - 1] = exact.spread();
    return slopes;
  }

  /** Raises the level from below until no more groups drop under it (Michelot, 1986). */
  private double level(double[] shares, int sign) {
    double level = Double.NEGATIVE_INFINITY;
    for (int before = shares.length; ; ) {
      int above = 0;
      double sum = 0;
      for (int group = 0; group < shares.length - 1; group++) {
        if (sign * shares[group] > level) {
          above++;
          sum += sign * shares[group];
        }
      }
      if (above >= before || above == 0) {
        return level;
      }
      before = above;
      level = (sum - softness) / above;
    }
  }
}
