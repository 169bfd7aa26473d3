package dev.grapevine.cli.solve;

import dev.grapevine.cli.problem.BuiltInOptions;
import dev.grapevine.cli.problem.SolvingOptions;
import dev.grapevine.v1.SolveOptions;
import dev.grapevine.v1.Solver;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * Asks an evaluation for a bound on the optimum too. Without {@code --certify} the other options
 * are ignored, so that a solve's command line can be used again.
 */
final class CertifyOptions {
  private static final Set<String> FLAGS =
      Set.of("--certify", "--" + BuiltInOptions.PREFIX + "certify");

  @Option(
      names = "--certify",
      order = 401,
      description =
          "Also prove how close these nodes come to the best choice of as many, or to the best"
              + " within -k or --budget.")
  boolean wanted;

  @Option(
      names = "--target-ratio",
      paramLabel = "R",
      order = 402,
      description = "With --certify, the target of the solve that bounds the best choice.")
  @Nullable Double ratio;

  @Option(
      names = "--epsilon",
      paramLabel = "E",
      order = 403,
      description = "With --certify, a target of 1 - 1/e - E in its place.")
  @Nullable Double epsilon;

  @Option(
      names = "--time-limit",
      paramLabel = "TIME",
      order = 404,
      description = "With --certify, stop that solve after this long, with a looser bound.")
  @Nullable Duration limit;

  /**
   * The family as this command line sees it. With {@code --certify}, parameters such as the budget
   * say which choices compete, so they are sent although only a solve reads them.
   */
  static Solver withParametersOfSolve(Solver solver, List<String> arguments) {
    if (arguments.stream().noneMatch(word -> FLAGS.contains(word.replaceFirst("=.*", "")))) {
      return solver;
    }
    Solver.Builder widened = solver.toBuilder();
    widened.getParametersBuilderList().stream()
        .filter(parameter -> !parameter.getForEvaluate() && parameter.getAlgorithmsCount() == 0)
        .forEach(parameter -> parameter.setForEvaluate(true).setRequired(false));
    return widened.build();
  }

  Optional<SolveOptions> toMessage() {
    return wanted ? Optional.of(SolvingOptions.stopping(ratio, epsilon, limit)) : Optional.empty();
  }
}
