package dev.grapevine.engine.host;

import dev.grapevine.api.answer.StopReason;

/**
 * Unwinds a solve that was told to stop. It leaves {@link Execution} only if there is no answer
 * yet: after an early cancellation, or when the first round does not fit in memory and there is no
 * fallback.
 */
public final class StoppedException extends RuntimeException {
  private final StopReason reason;

  StoppedException(StopReason reason, String message) {
    super(message, null, false, false);
    this.reason = reason;
  }

  public StopReason reason() {
    return reason;
  }
}
