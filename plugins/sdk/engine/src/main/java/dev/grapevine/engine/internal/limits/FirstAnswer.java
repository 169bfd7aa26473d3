package dev.grapevine.engine.internal.limits;

import dev.grapevine.api.Run;
import dev.grapevine.engine.loop.Candidate;
import java.util.function.Supplier;

/** How the engine helps the host to an answer, when a limit comes before the first report. */
public interface FirstAnswer {
  /** A run that enforces limits. */
  interface Host {
    FirstAnswer firstAnswer();
  }

  /** That of the run, or one that does nothing if the run has no limits. */
  static FirstAnswer of(Run run) {
    return run instanceof Host host ? host.firstAnswer() : new FirstAnswer() {};
  }

  /** Lets a registered {@link Fallback} answer with a selection that awaits its check. */
  default void prefer(Candidate candidate) {}

  /**
   * Does some work, but goes on with a quick substitute if a limit comes while the solve has no
   * answer and no fallback. The substitute passes through the plugin's own code, so the engine need
   * not know what the plugin makes of it.
   */
  default <T> T orElse(Supplier<T> work, Supplier<T> substitute) {
    return work.get();
  }

  /** Whether a substitute was taken, so that the next report ends the solve. */
  default boolean isSubstituted() {
    return false;
  }
}
