package dev.grapevine.engine.internal.bounds;

import dev.grapevine.engine.bounds.Moments;

/**
 * One of the bets by which {@link Moments} bounds a mean from below.
 *
 * @param stake between 0 and 1, and chosen before the values were seen
 * @param least no value that was seen is below this part of their mean
 */
public record Bet(double stake, double least) {
  /**
   * The part of the observed mean that the true mean reaches at least.
   *
   * @param spread the variance of the values over the square of their observed mean
   * @param evidence ln(1 / risk), over the number of values
   */
  public double provenPart(double spread, double evidence) {
    // The least z = observed / m - 1 with stake * z - cost * (z² + spread * (1 + z)²) >= evidence.
    double cost = cost();
    double slope = stake - 2 * cost * spread;
    double offset = cost * spread + evidence;
    double discriminant = slope * slope - 4 * cost * (1 + spread) * offset;
    return slope > 0 && discriminant >= 0
        ? 1 / (1 + 2 * offset / (slope + Math.sqrt(discriminant)))
        : 0;
  }

  /**
   * The evidence at which this bet proves a part. If it is not positive, no number of values do.
   */
  public double evidenceFor(double part, double spread) {
    double z = 1 / part - 1;
    return stake * z - cost() * (z * z + spread * (1 + z) * (1 + z));
  }

  /** The least c with ln(1 + stake y) &ge; stake y - c y² for every y from {@code least} - 1 up. */
  private double cost() {
    // Near 0 the formula would lose its digits, and any larger loss gives a safe cost.
    double loss = Math.max(1 - least, 0.05);
    return (-StrictMath.log1p(-stake * loss) - stake * loss) / (loss * loss);
  }
}
