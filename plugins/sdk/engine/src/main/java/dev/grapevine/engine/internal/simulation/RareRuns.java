package dev.grapevine.engine.internal.simulation;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/**
 * A proved bound on a mean must allow for extreme runs that are too rare to have been seen. Where a
 * run could be far larger than the usual one, that allowance is most of the interval.
 */
public final class RareRuns {
  /** Without the allowance, an end lies about six standard errors from the estimate. */
  private static final double ERRORS = 12;

  /** A nearer end, as a part of the estimate, needs no explanation. */
  private static final double NEAR = 0.1;

  private RareRuns() {}

  /** Whether an end of the interval is mostly that allowance. */
  public static boolean widen(double end, double estimate, double standardError) {
    return Math.abs(end - estimate) > Math.max(ERRORS * standardError, NEAR * Math.abs(estimate));
  }

  /**
   * Adds the metric {@code standardError}, and a note if the interval is far wider than it
   * suggests.
   */
  public static Answer explain(Answer answer, long runs, double standardError) {
    Interval value = answer.objective();
    boolean low = widen(value.lower(), value.estimate(), standardError);
    boolean high = widen(value.upper(), value.estimate(), standardError);
    Answer measured = answer.withMetric("standardError", standardError);
    if (!low && !high) {
      return measured;
    }
    return measured.withNote(
        String.format(
            Locale.ROOT,
            "The %s for extreme cascades too rare to show in %,d runs. The estimate's standard error"
                + " is %s, and more --runs narrow the interval.",
            low && high ? "interval allows" : low ? "lower end allows" : "upper end allows",
            runs,
            BigDecimal.valueOf(standardError)
                .round(new MathContext(2))
                .stripTrailingZeros()
                .toPlainString()));
  }
}
