package dev.grapevine.engine.internal.planning;

import dev.grapevine.api.InputException;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.engine.Planning;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The value that a selection must reach. A part of a baseline is known only within bounds: a
 * selection must then reach the upper one, and a size is too few only if it misses the lower.
 */
public final class Goal {
  /** The part of delta that measures a baseline. */
  static final double BASELINE_RISK = 1.0 / 8;

  private static final Pattern FORM =
      Pattern.compile("\\s*(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?\\s*(%?)\\s*");

  /** Forgives the rounding in a goal such as 70% of 10. */
  private static final double ROUNDING = 1e-12;

  private final String text;
  private final double number;
  private final boolean isShare;
  private final Planning.@Nullable Baseline baseline;
  private @Nullable Interval whole;
  private double measuredTo = Double.POSITIVE_INFINITY;
  private int measurements;

  private Goal(String text, @Nullable Interval whole, Planning.@Nullable Baseline baseline) {
    Matcher form = FORM.matcher(text);
    isShare = form.matches() && !form.group(3).isEmpty();
    number = form.matches() ? Double.parseDouble(text.replace("%", "")) / (isShare ? 100 : 1) : 0;
    if (!(number > 0 && Double.isFinite(number))) {
      throw InputException.invalid(
          Planning.GOAL,
          "--goal must be a positive number or a percentage, such as 250 or 40%%, not '%s'",
          text);
    }
    this.text = text.strip();
    this.whole = whole;
    this.baseline = isShare ? baseline : null;
  }

  public static Goal ofTotal(String text, double total) {
    return new Goal(text, Interval.exactly(total), null);
  }

  public static Goal ofBaseline(String text, Planning.Baseline baseline) {
    return new Goal(text, null, baseline);
  }

  /** A number as a message gives it. */
  public static String format(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(6)).stripTrailingZeros().toPlainString();
  }

  /** Measures the baseline, if it is needed and not yet known to this margin. */
  void sharpen(double margin, double delta) {
    if (baseline == null || measuredTo <= margin) {
      return;
    }
    measurements++;
    Interval fresh =
        baseline.measure(margin, BASELINE_RISK * delta / (measurements * (measurements + 1.0)));
    measuredTo = margin;
    // The upper end never rises, so a selection that has met the goal still does.
    double upper = whole == null ? fresh.upper() : Math.min(whole.upper(), fresh.upper());
    whole = new Interval(Math.min(fresh.estimate(), upper), Math.min(fresh.lower(), upper), upper);
  }

  boolean isKnown() {
    return !isShare || whole != null;
  }

  /** Its value, once that {@link #isKnown}. */
  Interval value() {
    return isShare ? Objects.requireNonNull(whole).times(number) : Interval.exactly(number);
  }

  /** The total weight, if the goal is above it. */
  OptionalDouble exceededTotal() {
    return baseline == null && whole != null && value().lower() > whole.upper()
        ? OptionalDouble.of(whole.upper())
        : OptionalDouble.empty();
  }

  boolean isMetBy(Answer answer) {
    return isKnown()
        && (winsAll(answer) || answer.objective().lower() >= value().upper() * (1 - ROUNDING));
  }

  /** Whether no selection within the answer's constraint reaches it. */
  boolean rulesOut(Answer answer) {
    return answer.optimumUpperBound().orElse(Double.POSITIVE_INFINITY)
        < value().lower() * (1 - ROUNDING);
  }

  /** Adds the goal, and the baseline as it was measured for it. */
  Answer describe(Answer answer) {
    if (!isKnown()) {
      return answer;
    }
    // A client holds the lower bound against this, so it is the end that decided.
    Answer described =
        answer.withMetric("goal", isMetBy(answer) ? value().estimate() : value().upper());
    if (baseline == null || whole == null) {
      return described;
    }
    if (winsAll(answer)) {
      // All of the baseline is any goal, even one that lies above its lower bound.
      described =
          described
              .withObjective(whole)
              .withMetric("goal", Math.min(value().estimate(), whole.lower()));
    }
    return described.withMetric("baseline", whole.estimate());
  }

  /** The refusal of a goal that lies above a value, or too near it for any proof. */
  InputException refusal(boolean isProved, String what, double most) {
    String share =
        whole == null || whole.estimate() == 0
            ? ""
            : String.format(Locale.ROOT, " (%.1f%%)", Math.min(100, 100 * most / whole.estimate()));
    return InputException.infeasible(
        Planning.GOAL,
        "no selection %s --goal %s; %s %s%s, so ask for less",
        isProved ? "reaches" : "can be proved to reach",
        text,
        what,
        most < 1000
            ? format(new BigDecimal(most).round(new MathContext(3)).doubleValue())
            : String.format(Locale.ROOT, "%,.0f", most),
        share);
  }

  private boolean winsAll(Answer answer) {
    return baseline != null && number <= 1 && answer.isOptimal();
  }
}
