package dev.grapevine.engine.host;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.engine.internal.limits.Fallback;
import dev.grapevine.engine.internal.limits.FirstAnswer;
import dev.grapevine.engine.loop.Candidate;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides when one solve must stop, and what it then answers. A cancellation stops it at once, and
 * a limit as soon as there is something to answer with. Any thread may call this.
 */
final class Limits implements FirstAnswer {
  private final Consumer<String> notes;

  /** Why checkpoints throw, if they do. */
  private volatile @Nullable StopReason stop;

  /** The thread that is within the fallback, which nothing stops. */
  private volatile @Nullable Thread answering;

  private @Nullable StopReason reached;
  private @Nullable Answer best;
  private @Nullable Supplier<Answer> fallback;
  private boolean hasSubstitute;
  private boolean substituted;

  Limits(Consumer<String> notes) {
    this.notes = notes;
  }

  void checkpoint() {
    StopReason reason = stop;
    if (reason != null && !isAnswering()) {
      throw new StoppedException(reason, "the solve was stopped before its first answer");
    }
  }

  /** Whether the calling thread is within the fallback. */
  boolean isAnswering() {
    return Thread.currentThread().equals(answering);
  }

  /** Takes a limit or a cancellation. Only a cancellation overrides an earlier reason. */
  synchronized void reach(StopReason reason) {
    reached = reached == null || reason == StopReason.CANCELLED ? reason : reached;
    update();
  }

  synchronized void report(Answer answer) {
    best = answer;
    update();
  }

  synchronized void fallback(Supplier<Answer> answer) {
    fallback = answer;
    update();
  }

  /** Why the solve may be ended without its help, if it may. */
  synchronized Optional<StoppedException> overdue() {
    return Optional.ofNullable(hasAnswer() || stop == StopReason.CANCELLED ? stop : null)
        .map(
            reason ->
                new StoppedException(reason, "the solve was stopped before its first answer"));
  }

  /** Whether {@link #answerAfter} would call the plugin. */
  synchronized boolean wouldFallBack(StoppedException cause) {
    return best == null && fallback != null && cause.reason() != StopReason.CANCELLED;
  }

  /** The last answer reported, or else the fallback. It throws the cause if there is neither. */
  Answer answerAfter(StoppedException cause) {
    Supplier<Answer> quick;
    synchronized (this) {
      if (best != null) {
        return best;
      }
      quick = fallback;
    }
    if (quick == null || cause.reason() == StopReason.CANCELLED) {
      throw cause;
    }
    explain(cause);
    answering = Thread.currentThread();
    try {
      return quick.get();
    } finally {
      answering = null;
    }
  }

  @Override
  public synchronized void prefer(Candidate candidate) {
    if (fallback instanceof Fallback heuristic) {
      fallback = () -> heuristic.with(candidate);
    }
  }

  @Override
  public <T> T orElse(Supplier<T> work, Supplier<T> substitute) {
    boolean outer = offerSubstitute(true);
    try {
      checkpoint();
      return work.get();
    } catch (StoppedException stopped) {
      substituteAfter(stopped);
    } finally {
      offerSubstitute(outer);
    }
    return substitute.get();
  }

  @Override
  public synchronized boolean isSubstituted() {
    return substituted;
  }

  private synchronized boolean offerSubstitute(boolean offered) {
    boolean before = hasSubstitute;
    hasSubstitute = offered;
    update();
    return before;
  }

  private synchronized void substituteAfter(StoppedException cause) {
    if (hasAnswer() || cause.reason() == StopReason.CANCELLED) {
      throw cause;
    }
    if (!substituted) {
      explain(cause);
    }
    substituted = true;
    reach(cause.reason());
  }

  /** The numbers of a refused claim tell the user how much memory to add. */
  private void explain(StoppedException cause) {
    if (cause.reason() == StopReason.MEMORY_LIMIT) {
      notes.accept("The first round did not fit: " + cause.getMessage() + ".");
    }
  }

  private boolean hasAnswer() {
    return best != null || fallback != null;
  }

  private void update() {
    stop = reached == StopReason.CANCELLED || hasAnswer() || hasSubstitute ? reached : null;
  }
}
