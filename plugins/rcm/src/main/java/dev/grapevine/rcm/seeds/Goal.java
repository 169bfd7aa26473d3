package dev.grapevine.rcm.seeds;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import java.util.List;

/** What {@code min-seeds} asks for: a fraction of so many infected nodes. */
record Goal(double fraction, int infected) {
  /** Forgives the rounding in a goal such as 0.7 times 10. */
  private static final double ROUNDING = 1e-12;

  /** How many nodes must be corrected, in expectation. */
  double nodes() {
    return fraction * infected * (1 - ROUNDING);
  }

  /** The answer for these seeds, where no set of fewer than {@code fewest} meets the goal. */
  Answer answer(List<Pick> picks, Interval objective, int fewest) {
    Answer answer =
        Answer.of(picks, objective)
            .withMetric("goal", fraction * infected)
            .withMetric("fewestPossible", fewest);
    return objective.lower() >= nodes()
        ? answer
        : answer.withNote("These seeds are not proved to meet the goal.");
  }
}
