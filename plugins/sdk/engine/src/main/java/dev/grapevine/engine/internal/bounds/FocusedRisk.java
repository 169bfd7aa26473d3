package dev.grapevine.engine.internal.bounds;

import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.sampling.Grid;
import java.util.function.DoubleUnaryOperator;

/**
 * Divides the risk of bounding one fixed quantity among the sizes of one growing pool, and gives
 * most of it to the sizes at which a target ratio can be certified.
 *
 * <p>Those sizes are not known in advance, but the expected counts at them are. And the true value
 * is a fixed number, so a size's part may depend on it: each doubling of the expected count holds
 * four sizes of the {@link Grid}, whatever the value, and the parts sum to at most 1. The bound is
 * then the largest value that its own part of the risk does not rule out.
 */
public final class FocusedRisk {
  /** The parts of the risk for successive doublings of the count. */
  private static final double[] DOUBLINGS = {0.35, 0.3, 0.15};

  /** The rest goes to all sizes alike, for a solve that ends early or late. */
  private static final double EVEN = 0.2;

  private static final int SIZES_PER_DOUBLING = 4;

  /** Near a chance of 1, the variance falls faster than the samples that a target needs. */
  private static final double LARGEST_CHANCE = 0.9;

  private final double firstCount;

  public FocusedRisk(double targetRatio, double delta) {
    // Below this count, the margins alone are wider than the target allows.
    firstCount = -4 * StrictMath.log(delta) / ((1 - targetRatio) * (1 - targetRatio));
  }

  /**
   * By how much a size may multiply an even part of the risk.
   *
   * @param chance the true value, over the pool's scale
   */
  public double factor(double size, double chance) {
    double capped = Math.min(chance, LARGEST_CHANCE);
    double counts = size * (capped / (1 - capped) / firstCount);
    int doubling = Math.getExponent(counts);
    return doubling >= 0 && doubling < DOUBLINGS.length
        ? EVEN + DOUBLINGS[doubling] * Grid.POSITIONS / SIZES_PER_DOUBLING
        : EVEN;
  }

  /**
   * Bounds the value over the scale.
   *
   * @param observed the same on the pool
   * @param bound gives a bound that is wrong with at most the chance that it is given
   */
  public double upper(Round round, double observed, DoubleUnaryOperator bound) {
    double widest = bound.applyAsDouble(EVEN * round.risk());
    // The factor rises and then falls, so on a range it is least at an end.
    double factor =
        Math.min(factor((double) round.size(), observed), factor((double) round.size(), widest));
    return Math.max(observed, bound.applyAsDouble(factor * round.risk()));
  }

  /** About how many standard deviations a bound at this risk lies from the estimate. */
  public static double deviations(double risk) {
    double exponent = Math.max(2, -StrictMath.log(risk));
    return Math.sqrt(2 * exponent - StrictMath.log(4 * Math.PI * exponent));
  }
}
