package dev.grapevine.engine.loop;

import dev.grapevine.api.answer.StopReason;
import dev.grapevine.engine.sampling.Grid;

/** What a {@link StoppingRule} decides. */
public sealed interface Step {
  /** Ends the solve with the last answer. */
  record Stop(StopReason reason) implements Step {}

  /**
   * Goes on, with both sizes rounded up to the {@link Grid}. If the choosing pool does not grow,
   * the same selection is checked again. If neither can grow, the solve ends at the sample limit.
   */
  record Draw(double chooseSize, double checkSize) implements Step {}
}
