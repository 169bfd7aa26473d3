package dev.grapevine.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.host.MemoryBudget;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Counts the solves that have a wrong bound, over many random seeds at a loose delta. */
record Calibration(Solver solver) {
  static final int FEWEST_SEEDS = 30;

  private static final double LOOSE_DELTA = 0.1;

  /** A long calibration meets solves that fill any memory, and runs several at once. */
  private static final long SHARED_HEAP = 64L << 20;

  private static final String SEEDS_PROPERTY = "grapevine.calibration.seeds";

  /** How many random seeds the user asks for. */
  static int seeds() {
    return Integer.getInteger(SEEDS_PROPERTY, FEWEST_SEEDS);
  }

  /** Fails if more than delta of the solves have a false answer. */
  void check(
      String name,
      String algorithm,
      int seeds,
      Supplier<Problem.Builder> problem,
      Predicate<Answer> isFalse) {
    long wrong =
        IntStream.range(0, seeds)
            .parallel()
            .mapToObj(
                seed ->
                    Execution.of(solver, problem.get().delta(LOOSE_DELTA).build()).randomSeed(seed))
            .map(one -> seeds > FEWEST_SEEDS ? one.memory(MemoryBudget.of(SHARED_HEAP)) : one)
            .map(SolverContract::stream)
            .filter(answers -> answers.stream().anyMatch(isFalse))
            .count();
    if (System.getProperty(SEEDS_PROPERTY) != null) {
      System.out.printf(
          "calibration\t%s\t%s\t%s\t%d\t%d%n",
          solver.family().name(), algorithm, name, seeds, wrong);
    }
    assertThat((double) wrong)
        .as("solves of %s with a wrong bound", algorithm)
        .isLessThanOrEqualTo(LOOSE_DELTA * seeds);
  }
}
