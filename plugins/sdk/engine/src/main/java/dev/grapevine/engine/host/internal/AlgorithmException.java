package dev.grapevine.engine.host.internal;

import java.util.Locale;

/** An added algorithm is at fault, and neither the user nor the family. */
public final class AlgorithmException extends RuntimeException {
  /** Says what the named algorithm did, as for {@link String#format}. */
  public AlgorithmException(String algorithm, String format, Object... values) {
    super("the algorithm '" + algorithm + "' " + String.format(Locale.ROOT, format, values));
    // The place of the check would tell the algorithm's author nothing.
    setStackTrace(new StackTraceElement[0]);
  }

  /** Blames the algorithm for what it threw, at the place where it did. */
  public static AlgorithmException threw(String algorithm, Throwable thrown) {
    AlgorithmException failure = new AlgorithmException(algorithm, "threw %s", thrown);
    failure.initCause(thrown);
    failure.setStackTrace(thrown.getStackTrace());
    return failure;
  }

  /** Users read this, so it leaves out the name of the class. */
  @Override
  @SuppressWarnings("OverrideThrowableToString")
  public String toString() {
    return String.valueOf(getMessage());
  }
}
