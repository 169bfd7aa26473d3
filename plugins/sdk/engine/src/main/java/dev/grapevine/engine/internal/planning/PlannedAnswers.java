package dev.grapevine.engine.internal.planning;

import dev.grapevine.api.Problem;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.engine.Planning;
import dev.grapevine.engine.internal.decorators.Answers;
import dev.grapevine.engine.internal.limits.Fallback;
import dev.grapevine.engine.internal.select.Room;
import dev.grapevine.engine.select.Constraint;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;

/** What the planner's options add to an answer. */
public final class PlannedAnswers {
  private PlannedAnswers() {}

  /**
   * The answer for a limit that comes before a family has called {@link Planning#solve}.
   *
   * @param unsampled makes a feasible answer, with true bounds and without samples
   */
  public static Answer early(
      Problem problem, Constraint feasible, Function<Constraint, Answer> unsampled) {
    if (!problem.has(Planning.GOAL)) {
      return under(problem, feasible, unsampled.apply(feasible));
    }
    int fewest = Room.fewest(feasible);
    return forGoal(unsampled.apply(Room.atMost(feasible, problem.graph(), fewest)), fewest, false);
  }

  /** Adds what was spent, and the included nodes where a family chose nothing. */
  public static Answer under(Problem problem, Constraint feasible, Answer answer) {
    Answer led =
        answer.selection().isEmpty() && feasible.included().length > 0
            ? Answers.withSelection(answer, Fallback.picks(feasible.included()))
            : answer;
    return feasible.hasCosts()
        ? withSpent(led, feasible::cost).withMetric("budget", problem.get(Planning.BUDGET))
        : led;
  }

  /** Costs are added as decimals, so that three of 0.1 come to 0.3. */
  public static Answer withSpent(Answer answer, IntToDoubleFunction cost) {
    BigDecimal spent =
        answer.selection().stream()
            .map(pick -> BigDecimal.valueOf(cost.applyAsDouble(pick.node())))
            .reduce(BigDecimal.ZERO, BigDecimal::add);
    return answer.withMetric("spent", spent.round(new MathContext(12)).doubleValue());
  }

  /** A ratio is for one size, and says nothing of how few would do. */
  static Answer forGoal(Answer answer, int fewest, boolean isMet) {
    Answer described = Answers.withoutCertificate(answer).withMetric("fewestPossible", fewest);
    return isMet ? described : described.withNote("These nodes are not proved to reach the goal.");
  }
}
