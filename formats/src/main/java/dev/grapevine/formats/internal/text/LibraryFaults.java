package dev.grapevine.formats.internal.text;

import dev.grapevine.api.InputException;
import java.io.IOException;

/** Libraries report a damaged file by any exception at all. This makes each one a clear error. */
public final class LibraryFaults {
  private LibraryFaults() {}

  /** Reads bytes that are in memory, so that no fault is the disk's. */
  @FunctionalInterface
  public interface Step<T> {
    T run() throws IOException;
  }

  /** Runs a step, and lets through our own errors and whatever a monitor threw. */
  public static <T> T asDamage(String what, Origin origin, Allowance allowance, Step<T> step) {
    try {
      return step.run();
    } catch (IOException | RuntimeException e) {
      allowance.rethrowInterruption();
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof InputException own) {
          throw own;
        }
      }
      InputException damage =
          origin.error("the %s is damaged or cut short; download or save it again", what);
      damage.addSuppressed(e);
      throw damage;
    }
  }
}
