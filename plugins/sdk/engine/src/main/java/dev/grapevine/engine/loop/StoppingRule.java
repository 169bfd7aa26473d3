package dev.grapevine.engine.loop;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import java.util.Locale;

/** Decides how many samples come next. It may keep state, but must never read a clock. */
@FunctionalInterface
public interface StoppingRule {
  Step next(Progress progress);

  /**
   * The rule of {@code auto}: stop at the user's target ratio, or at 1 - 1/e - epsilon, or at 0.9.
   *
   * @throws InputException if epsilon leaves no target
   */
  static StoppingRule target(Problem problem) {
    return new TargetRule(targetRatio(problem));
  }

  /** The ratio at which {@link #target} stops, for a family that has a rule of its own. */
  static double targetRatio(Problem problem) {
    return problem.epsilon().isEmpty()
        ? problem.targetRatio().orElse(0.9)
        : greedyRatio() - epsilon(problem, greedyRatio());
  }

  /** A paper's own rule, unless the user named a target ratio in its place. */
  static StoppingRule unlessTargeted(Problem problem, StoppingRule own) {
    return problem.targetRatio().isPresent() ? target(problem) : own;
  }

  /** The rule of baselines and of answers with no bound: go on until the margins are small. */
  static StoppingRule precise(Problem problem) {
    return unlessTargeted(problem, new PrecisionRule());
  }

  /**
   * A paper's epsilon: the user's, or 0.1.
   *
   * @throws InputException if it is not below the ratio from which the paper subtracts it
   */
  static double epsilon(Problem problem, double ratio) {
    double epsilon = problem.epsilon().orElse(0.1);
    if (epsilon >= ratio) {
      throw new InputException(
          InputException.Reason.INVALID_PARAMETER,
          "epsilon",
          String.format(
              Locale.ROOT,
              "--epsilon %s leaves no guarantee; it must be below %.3f",
              epsilon,
              ratio));
    }
    return epsilon;
  }

  /** 1 - 1/e, what greedy guarantees under a budget. */
  static double greedyRatio() {
    return 1 - 1 / Math.E;
  }
}
