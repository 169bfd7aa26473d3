package dev.grapevine.server.internal.errors;

import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Waits for another thread's work without going deaf to a cancellation. */
public final class Waiting {
  private static final long POLL_MILLIS = 20;

  private Waiting() {}

  /**
   * The value of a future. The checkpoint runs meanwhile, and may throw to give up.
   *
   * @throws Failure if the work failed
   */
  public static <T> T until(Future<T> future, Runnable checkpoint) {
    while (true) {
      try {
        return future.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException e) {
        checkpoint.run();
      } catch (ExecutionException e) {
        throw Failure.from(Objects.requireNonNull(e.getCause()));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new CancellationException();
      }
    }
  }
}
