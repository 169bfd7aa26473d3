package dev.grapevine.benchmarks.harness;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.UncheckedIOException;

/** A benchmark has nothing to do about a failed file or process but to stop. */
public final class Io {
  /** Work that may fail. */
  @FunctionalInterface
  public interface Action<T> {
    T call() throws IOException, InterruptedException;
  }

  private Io() {}

  @CanIgnoreReturnValue
  public static <T> T call(Action<T> action) {
    try {
      return action.call();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted", e);
    }
  }
}
