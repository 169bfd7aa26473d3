package dev.grapevine.api.answer;

/** An estimate, and proved bounds on the true value. */
public record Interval(double estimate, double lower, double upper) {
  /** A value that is known without sampling. */
  public static Interval exactly(double value) {
    return new Interval(value, value, value);
  }

  /** The interval for the value times a factor that is not negative. */
  public Interval times(double factor) {
    return new Interval(estimate * factor, lower * factor, upper * factor);
  }
}
