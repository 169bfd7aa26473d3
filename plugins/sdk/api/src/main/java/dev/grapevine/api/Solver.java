package dev.grapevine.api;

import dev.grapevine.api.answer.Answer;
import java.util.List;
import org.pf4j.ExtensionPoint;

/**
 * One family of algorithms. A plugin implements this on a public class marked with PF4J's
 * {@code @Extension}. One instance serves all requests at once, so it keeps no state.
 */
public interface Solver extends ExtensionPoint {
  /** The version of this API, which a plugin's {@code Plugin-Requires} range must include. */
  String API_VERSION = "1.1.0";

  /** Describes the family. Requests are checked against this, and flags and help built from it. */
  Family family();

  /**
   * The names of the tables that its answers can hold. If it names any, a request for another is
   * refused before the solve.
   */
  default List<String> tables() {
    return List.of();
  }

  /**
   * Whether plugins may add an {@link Algorithm} to this family. If so, {@link #solve} must run any
   * {@link Problem#addedAlgorithm}, which the engine's {@code Baselines.solve} does.
   *
   * @since 1.1.0
   */
  default boolean acceptsAlgorithms() {
    return false;
  }

  /**
   * Chooses nodes, and hands each better answer to {@link Run#report} on the way.
   *
   * @return the last answer, with its stop reason
   * @throws InputException if the parameters do not make a problem
   */
  Answer solve(Problem problem, Run run);

  /**
   * Scores the nodes that the problem names, by forward simulation.
   *
   * @throws InputException if the parameters do not make a problem
   */
  Answer evaluate(Problem problem, Run run);
}
