package dev.grapevine.server.internal.scheduling;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;

/** The wish that a piece of work stop. Any thread may use it. */
public final class Cancellation {
  private final CompletableFuture<Boolean> wish = new CompletableFuture<>();

  public void cancel() {
    wish.complete(true);
  }

  public boolean isCancelled() {
    return wish.isDone();
  }

  /** Throws {@link CancellationException} once the work should stop. */
  public void checkpoint() {
    if (isCancelled()) {
      throw new CancellationException();
    }
  }

  /** Runs an action on cancellation, or at once if that has happened. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public void whenCancelled(Runnable action) {
    wish.thenRun(action);
  }
}
