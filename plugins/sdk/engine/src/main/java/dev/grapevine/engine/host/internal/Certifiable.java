package dev.grapevine.engine.host.internal;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import java.util.OptionalDouble;

/**
 * A solver that helps with a {@link Certification}. By implementing this it says that nothing but
 * k, budget, include and exclude constrains its selections. The methods are for a family that has
 * several objectives.
 */
public interface Certifiable {
  /**
   * The problem to evaluate, with no doubt left about which objective is meant.
   *
   * @throws InputException if no solve has that objective
   */
  default Problem toEvaluate(Problem given) {
    return given;
  }

  /** The problem whose solve has the same objective as this evaluation. */
  default Problem toSolve(Problem evaluated) {
    return evaluated;
  }

  /** What the evaluated selection takes of the budget, if no metric {@code spent} says so. */
  default OptionalDouble spent(Problem evaluated) {
    return OptionalDouble.empty();
  }
}
