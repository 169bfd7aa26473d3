package dev.grapevine.engine.internal.loop;

/**
 * Divides a risk among the checks of a solve. Each check draws fresh samples, so its part may depend
 * on all that came before it. Half of the risk goes to all checks by their number. The other half
 * goes to those that may end the solve: each takes half of what is left of it.
 */
public final class CheckRisks {
  /** An interval's lower end makes the certificate, so it takes this part of a check's risk. */
  public static final double LOWER_END = 0.875;

  /** The first checks get equal parts; later ones share one such part. */
  private static final int EQUAL_CHECKS = 15;

  private final double half;
  private double reserve;
  private int number;

  public CheckRisks(double risk) {
    half = risk / 2;
    reserve = half;
  }

  /** The risk of the next check. */
  public double next(boolean mayBeLast) {
    double late = ++number - EQUAL_CHECKS;
    double risk = half * (late <= 0 ? 1 : 1 / (late * (late + 1))) / (EQUAL_CHECKS + 1);
    if (mayBeLast) {
      reserve /= 2;
      risk += reserve;
    }
    return risk;
  }
}
