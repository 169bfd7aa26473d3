package dev.grapevine.engine.internal.victims;

import dev.grapevine.api.answer.StopReason;
import dev.grapevine.engine.loop.Progress;
import dev.grapevine.engine.loop.Step;
import dev.grapevine.engine.loop.StoppingRule;
import java.util.function.LongSupplier;

/**
 * Holds a rule back until the selection rests on enough victims, and ends it where none of very
 * many can be saved.
 *
 * @param found how many victims the choosing pool has
 */
public record EnoughVictims(StoppingRule rule, LongSupplier found) implements StoppingRule {
  /** Seeds chosen on fewer victims are visibly worse, even where they meet a loose target. */
  private static final int FEWEST = 2048;

  /** Where victims are too rare to find that many in this many draws, the target alone decides. */
  private static final long MOST_EXTRA_DRAWS = 1 << 22;

  /** With none saved among this many, the optimum is below a ten-thousandth of the loss. */
  private static final int HOPELESS = 1 << 18;

  @Override
  public Step next(Progress progress) {
    long victims = found.getAsLong();
    if (victims >= HOPELESS && progress.candidate().optimum().orElseThrow().onSample() == 0) {
      return new Step.Stop(StopReason.SAMPLE_LIMIT);
    }
    double size = (double) progress.chooseSize();
    double enough = Math.min(size * FEWEST / Math.max(victims, 1), MOST_EXTRA_DRAWS);
    double next = Math.min(4 * size, 1.1 * enough);
    return size >= enough
        ? rule.next(progress)
        : new Step.Draw(next, Math.max((double) progress.checkSize(), next / 2));
  }
}
