package dev.grapevine.spark.internal.executor;

/**
 * A fault of a plugin's sampler, and not of the cluster. It carries the original as text and a
 * stack trace, since the driver could not load an exception class of the plugin's own.
 */
public final class SamplerException extends RuntimeException {
  SamplerException(Throwable original) {
    super(original.toString());
    setStackTrace(original.getStackTrace());
  }

  /** Names the original, and not this class, wherever the fault is reported. */
  @Override
  @SuppressWarnings("OverrideThrowableToString")
  public String toString() {
    return getMessage() + " (on an executor)";
  }
}
