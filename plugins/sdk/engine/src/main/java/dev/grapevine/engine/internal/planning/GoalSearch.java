package dev.grapevine.engine.internal.planning;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.engine.Planning;
import dev.grapevine.engine.internal.select.Room;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.select.Constraint;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Finds as few nodes as reach a {@link Goal}, by solving for one size after another. A selection
 * whose lower bound reaches the goal is enough, and a size whose optimum is bounded below the goal
 * is too few, as are all smaller ones.
 *
 * <p>Each trial has samples and a part of delta of its own, so its size may depend on the earlier
 * ones. It ends as soon as it is decided, which far from the goal is in its first round. Near the
 * goal it goes on to a margin, and that margin is halved until the fewest possible are the target's
 * part of the selection. The cost is about that of five to thirty ordinary solves.
 */
public final class GoalSearch {
  /** The first margin of a trial's lower bound, as a part of the goal. */
  private static final double FIRST_MARGIN = 0.05;

  /** The last margin is this part of 1 - target, or the least margin if that is more. */
  private static final double LAST_MARGIN = 0.13;

  private static final double LEAST_MARGIN = 0.002;

  /** Half of delta goes to this many first trials. */
  private static final double USUAL_TRIALS = 12;

  /** In margins: how much more samples may yet raise a lower bound, and lower an optimum's. */
  private static final double MAY_RISE = 3;

  private static final double MAY_FALL = 4;

  private static final double NEAR_THE_BOUND = 0.85;

  private final Problem problem;
  private final Run run;
  private final Constraint feasible;
  private final Goal goal;
  private final Planning.Solve solve;
  private final Sizes sizes;
  private final double target;
  private final Map<Serializable, int[]> sharedTables = new HashMap<>();
  private double margin = FIRST_MARGIN;
  private int trials;

  /** The smallest selection that meets the goal, or until there is one the latest. */
  private @Nullable Answer best;

  public GoalSearch(
      Problem problem, Run run, Constraint feasible, Goal goal, Planning.Solve solve) {
    this.problem = problem;
    this.run = run;
    this.feasible = feasible;
    this.goal = goal;
    this.solve = solve;
    sizes = new Sizes(Room.fewest(feasible), feasible.k());
    target = StoppingRule.targetRatio(problem);
  }

  /**
   * Reports each answer but the last, and returns that with its stop reason.
   *
   * @throws InputException if no selection can be proved to reach the goal
   */
  public Answer run() {
    if (goal.exceededTotal().isPresent() && feasible.k() == problem.graph().nodeCount()) {
      throw goal.refusal(true, "the most that is possible is", goal.exceededTotal().getAsDouble());
    }
    runTrial(goal.exceededTotal().isPresent() ? feasible.k() : sizes.fewest());
    while (!sizes.areWithin(target)) {
      OptionalInt size = sizes.next(goal.value().estimate(), margin, target);
      if (size.isPresent()) {
        runTrial(size.getAsInt());
      } else if (sizes.fewest() <= feasible.k()
          && margin > Math.max(LAST_MARGIN * (1 - target), LEAST_MARGIN)) {
        margin /= 2;
        sizes.reopen();
      } else if (sizes.isAnyEnough()) {
        return current()
            .withStopReason(sizes.isSettled() ? StopReason.CONVERGED : StopReason.SAMPLE_LIMIT);
      } else {
        throw refusal(Objects.requireNonNull(best));
      }
    }
    return current().withStopReason(StopReason.TARGET_REACHED);
  }

  /** Only a selection that comes near the bound on the optimum shows what is possible. */
  private InputException refusal(Answer largest) {
    boolean isProved = sizes.fewest() > feasible.k();
    double value = largest.objective().estimate();
    double most = largest.optimumUpperBound().orElse(Double.POSITIVE_INFINITY);
    if (value >= NEAR_THE_BOUND * most) {
      return goal.refusal(isProved, "the most that is possible is about", value);
    }
    return isProved
        ? goal.refusal(true, "the most that is possible is no more than", most)
        : goal.refusal(
            false, "the algorithm " + problem.algorithm() + " reached only about", value);
  }

  private void runTrial(int size) {
    double share = USUAL_TRIALS / (USUAL_TRIALS + trials) / (USUAL_TRIALS + trials + 1);
    Problem sized =
        problem.toBuilder()
            .set(Planning.K, size)
            .targetRatio(1 - 2 * margin)
            .delta(problem.delta() * (1 - Goal.BASELINE_RISK) * share)
            .build();
    try (Trial trial =
        new Trial(run, trials++, this::describe, answer -> decide(size, answer), sharedTables)) {
      trial.run(own -> solve.under(sized, own, Room.atMost(feasible, problem.graph(), size)));
    }
  }

  /** Learns from an answer of a trial, reports, and says whether the trial may end. */
  private boolean decide(int size, Answer answer) {
    if (!goal.isKnown()) {
      // A limit may come while the baseline is measured.
      publish(describe(answer));
    }
    goal.sharpen(margin / 2, problem.delta());
    Interval value = answer.objective();
    int used = answer.selection().size();
    double width = value.estimate() - value.lower();
    boolean isEnough = goal.isMetBy(answer);
    best =
        !sizes.isAnyEnough()
                || (isEnough && used <= Objects.requireNonNull(best).selection().size())
            ? answer
            : best;
    sizes.estimate(size, used, value.estimate());
    boolean ends = answer.stopReason().isPresent();
    if (isEnough) {
      sizes.enough(used, value.estimate());
      // This may be the last answer, so unless it has much to spare, it should rest on more than a
      // few samples.
      double spare = value.lower() - goal.value().upper();
      ends |= width <= Math.max(2 * margin * value.estimate(), spare / 2);
    } else if (goal.rulesOut(answer)) {
      sizes.tooFew(size);
      // A refusal names the most that is possible.
      ends |= size < feasible.k() || width <= margin * value.estimate();
    } else {
      Interval wanted = goal.value();
      boolean forGood =
          width <= FIRST_MARGIN * wanted.estimate()
              && value.lower() + MAY_RISE * width < wanted.lower()
              && answer.optimumUpperBound().orElse(Double.POSITIVE_INFINITY) - MAY_FALL * width
                  > wanted.upper()
              && width > 0;
      ends |=
          forGood
              || (width > 0
                  && width <= margin * wanted.estimate()
                  && value.estimate() > wanted.lower() / 2);
      if (ends) {
        sizes.undecided(size, forGood);
      }
    }
    if (!ends || !sizes.areWithin(target)) {
      publish(current());
    }
    return ends;
  }

  private void publish(Answer answer) {
    run.report(answer);
    run.checkpoint();
  }

  private Answer current() {
    return describe(Objects.requireNonNull(best));
  }

  private Answer describe(Answer answer) {
    return PlannedAnswers.forGoal(goal.describe(answer), sizes.fewest(), goal.isMetBy(answer));
  }
}
