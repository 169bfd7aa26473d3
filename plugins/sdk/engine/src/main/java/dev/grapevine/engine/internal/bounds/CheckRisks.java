package dev.grapevine.engine.internal.bounds;

import dev.grapevine.api.Problem;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.engine.bounds.Binomial;
import dev.grapevine.engine.loop.StoppingRule;

/**
 * Divides a risk among the checks of a solve. Each check draws fresh samples, so its part may
 * depend on all that came before it. Half of the risk goes to all checks by their number. The other
 * half goes to those that may end the solve: each takes half of what is left of it.
 */
public final class CheckRisks {
  /** An interval's lower end makes the certificate, so it takes this part of a check's risk. */
  public static final double LOWER_END = 0.875;

  /** The first checks get equal parts; later ones share one such part. */
  private static final int EQUAL_CHECKS = 15;

  private final double half;
  private double reserve;
  private int checks;

  public CheckRisks(double risk) {
    half = risk / 2;
    reserve = half;
  }

  /** The ratio near which a solve may end. A paper's rule may take an epsilon that leaves none. */
  public static double likelyTarget(Problem problem) {
    return problem.epsilon().isPresent()
        ? Math.max(0, StoppingRule.greedyRatio() - problem.epsilon().getAsDouble())
        : StoppingRule.targetRatio(problem);
  }

  /** Bounds a chance from a count, with most of a check's risk at the lower end. */
  public static Interval interval(long count, long draws, double risk) {
    double below = LOWER_END * risk;
    return new Interval(
        (double) count / draws,
        Binomial.lower(count, draws, below),
        Binomial.upper(count, draws, risk - below));
  }

  /** The risk that the next check would get. */
  public double peek(boolean mayBeLast) {
    double late = checks + 1 - EQUAL_CHECKS;
    double byNumber = half * (late <= 0 ? 1 : 1 / (late * (late + 1))) / (EQUAL_CHECKS + 1);
    return mayBeLast ? byNumber + reserve / 2 : byNumber;
  }

  /** Gives the next check its risk. */
  public double next(boolean mayBeLast) {
    double risk = peek(mayBeLast);
    checks++;
    reserve /= mayBeLast ? 2 : 1;
    return risk;
  }
}
