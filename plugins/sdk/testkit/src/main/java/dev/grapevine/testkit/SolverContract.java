package dev.grapevine.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.Family;
import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.engine.Planning;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.host.MemoryBudget;
import dev.grapevine.engine.host.SampleCache;
import dev.grapevine.engine.host.StoppedException;
import dev.grapevine.testkit.internal.ExactSize;
import dev.grapevine.testkit.internal.ProvedMetrics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * What every solver promises, as tests. Extend it in a plugin's tests, and give it the solver and
 * some exactly solved cases.
 *
 * <p>The system property {@code grapevine.calibration.seeds} sets how many random seeds the
 * calibration tries on each case, and makes it print its counts. From 300 up, the algorithms other
 * than the default are calibrated too, on a tenth as many.
 */
public abstract class SolverContract {
  /** Published values have six decimals, and probabilities are floats. */
  private static final double ROUNDING = 1e-5;

  private static final int MOST_CLAIMS = 256;

  /** The solver under test. */
  protected abstract Solver solver();

  /** The cases, which should have uneven weights and group sizes if the family has any. */
  protected abstract List<ExactCase> cases();

  /**
   * For a family that has the options of {@link Planning}: cases whose selections have any size.
   * The contract adds included nodes, costs and goals to them.
   */
  protected List<ExactCase> casesOfAnySize() {
    return List.of();
  }

  /** The algorithms that suit a case, the default one first. */
  protected List<String> algorithms(ExactCase exact) {
    return solver().family().algorithms().stream().map(Family.Algorithm::name).toList();
  }

  /** Whether an algorithm keeps to the constraints. One that does not must give no certificate. */
  protected boolean isFeasible(String algorithm) {
    return true;
  }

  /** Whether the solver registers a {@link Run#fallback} before it draws any sample. */
  protected boolean hasFallback() {
    return false;
  }

  /** Lets the calibration stop its many solves sooner, where the default target is costly. */
  protected Problem.Builder hurried(Problem.Builder problem) {
    return problem;
  }

  @TestFactory
  Stream<DynamicTest> everyStreamedBoundHolds() {
    return forEachAlgorithm(
        (exact, algorithm) -> {
          List<Answer> answers = stream(execution(problem(exact, algorithm).delta(1e-6), 1));
          for (Answer answer : answers) {
            if (isFeasible(algorithm)) {
              assertThat(fault(exact, answer)).as("%s", answer).isEmpty();
            } else {
              assertThat(answer.optimumUpperBound()).isEmpty();
            }
          }
          assertThat(answers.get(answers.size() - 1).stopReason()).isPresent();
        });
  }

  @TestFactory
  Stream<DynamicTest> theDefaultAlgorithmIsAccurateAndNearlyOptimal() {
    return forEachCase(
        exact -> {
          Answer answer = exact.instance().solve(solver(), algorithms(exact).get(0));
          double value = exact.value(answer.selection()).orElseThrow();
          double size = Math.abs(exact.optimum());
          assertThat(answer.objective().estimate())
              .isCloseTo(value, within(0.06 * size + ROUNDING));
          assertThat(value).isGreaterThanOrEqualTo(exact.optimum() - 0.1 * size - ROUNDING);
        });
  }

  @TestFactory
  Stream<DynamicTest> boundsFailNoMoreOftenThanDelta() {
    int seeds = Calibration.seeds();
    return forEachCase(
        exact -> {
          List<String> algorithms = algorithms(exact);
          calibrate(exact, algorithms.get(0), seeds);
          if (seeds / 10 >= Calibration.FEWEST_SEEDS) {
            algorithms.stream()
                .skip(1)
                .filter(this::isFeasible)
                .forEach(algorithm -> calibrate(exact, algorithm, seeds / 10));
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> evaluationMatchesTheExactValue() {
    return forEachCase(
        exact -> {
          List<Set<ExactCase.Choice>> selections = new ArrayList<>(exact.values().keySet());
          selections.removeIf(Set::isEmpty);
          Collections.shuffle(selections, new Random(1));
          for (Set<ExactCase.Choice> selection :
              selections.subList(0, Math.min(4, selections.size()))) {
            List<Pick> picks =
                selection.stream()
                    .map(choice -> new Pick(choice.node(), choice.role(), 0))
                    .toList();
            double value = exact.value(picks).orElseThrow();
            Interval objective = exact.instance().evaluate(solver(), picks).objective();
            assertThat(value)
                .as("%s", picks)
                .isBetween(objective.lower() - ROUNDING, objective.upper() + ROUNDING);
            assertThat(objective.estimate())
                .isCloseTo(value, within(0.05 * Math.abs(exact.optimum()) + ROUNDING));
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> threadsCachesAndClustersChangeNothing() {
    return forEachAlgorithm(
        (exact, algorithm) -> {
          Supplier<Execution.Builder> execution =
              () -> Execution.of(solver(), problem(exact, algorithm).build()).randomSeed(7);
          Answer plain = execution.get().build().solve();
          SampleCache cache = new MapCache(new HashMap<>());
          assertThat(execution.get().threads(3).cache(cache).build().solve())
              .as("3 threads")
              .isEqualTo(plain);
          assertThat(execution.get().cache(cache).build().solve())
              .as("warm cache")
              .isEqualTo(plain);
          assertThat(execution.get().backend(new MockCluster()).build().solve())
              .as("cluster")
              .isEqualTo(plain);
        });
  }

  @TestFactory
  Stream<DynamicTest> aStoppedSolveKeepsItsAnswer() {
    return forEachAlgorithm(
        (exact, algorithm) -> {
          Problem endless = problem(exact, algorithm).targetRatio(0.9999).delta(1e-6).build();
          List<Answer> streamed = new ArrayList<>();
          AtomicReference<Runnable> cancel = new AtomicReference<>(() -> {});
          Execution execution =
              Execution.of(solver(), endless)
                  .threads(2)
                  .listener(
                      answer -> {
                        streamed.add(answer);
                        Objects.requireNonNull(cancel.get()).run();
                      })
                  .build();
          cancel.set(execution::cancel);
          Answer cancelled = execution.solve();
          if (!streamed.isEmpty()) {
            assertThat(streamed).as("answers after the cancellation").hasSize(1);
            assertThat(cancelled).isEqualTo(streamed.get(0).withStopReason(StopReason.CANCELLED));
            Answer hurried =
                Execution.of(solver(), endless).timeLimit(Duration.ZERO).build().solve();
            assertThat(hurried.stopReason()).contains(StopReason.TIME_LIMIT);
            assertThat(!isFeasible(algorithm) || fault(exact, hurried).isEmpty())
                .as("%s", hurried)
                .isTrue();
          }
        });
  }

  /** A budget that refuses the first claim, then the second and so on stops each early phase. */
  @TestFactory
  Stream<DynamicTest> anEarlyLimitStillGivesATrueAnswer() {
    return forEachAlgorithm(
        (exact, algorithm) -> {
          Problem problem = problem(exact, algorithm).delta(1e-6).build();
          Execution timed = Execution.of(solver(), problem).timeLimit(Duration.ZERO).build();
          List<Answer> answers = new ArrayList<>(List.of(timed.solve()));
          if (hasFallback()) {
            assertThat(timed.usage().samples()).as("samples drawn after the limit").isZero();
          }
          for (int granted = 1; granted <= MOST_CLAIMS; granted *= 2) {
            try {
              answers.add(
                  Execution.of(solver(), problem)
                      .memory(new FirstClaims(new AtomicInteger(granted)))
                      .build()
                      .solve());
            } catch (StoppedException refused) {
              assertThat(hasFallback()).as("no answer after %d claims", granted).isFalse();
            }
          }
          for (Answer answer : answers) {
            if (isFeasible(algorithm)) {
              assertThat(fault(exact, answer)).as("%s", answer).isEmpty();
            } else {
              assertThat(answer.optimumUpperBound()).isEmpty();
            }
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> aGoalIsReachedByAsFewAsPossible() {
    return casesOfAnySize().stream()
        .map(
            any ->
                DynamicTest.dynamicTest(
                    any.name(),
                    () -> {
                      Map<Double, Integer> goals = new PlannerCases(any).goals();
                      assertThat(goals).as("goals").isNotEmpty();
                      goals.forEach((goal, fewest) -> checkGoal(any, goal, fewest));
                      assertThatThrownBy(
                              () -> stream(execution(withGoal(any, 1.5 * any.optimum()), 1)))
                          .isInstanceOf(InputException.class)
                          .hasMessageContaining("the most that is possible");
                    }));
  }

  private void checkGoal(ExactCase any, double goal, int fewest) {
    List<Answer> answers = stream(execution(withGoal(any, goal).delta(1e-6), 1));
    Answer last = answers.get(answers.size() - 1);
    assertThat(last.objective().lower()).isGreaterThanOrEqualTo(goal);
    assertThat(last.selection()).hasSize(fewest);
    assertThat(last.stopReason()).isPresent();
    Predicate<Answer> isFalse =
        answer ->
            fault(any, answer).isPresent()
                || answer.optimumUpperBound().isPresent()
                || answer.metrics().getOrDefault("fewestPossible", Double.POSITIVE_INFINITY)
                    > fewest;
    assertThat(answers).noneMatch(isFalse);
    Problem endless = withGoal(any, goal).delta(1e-6).build();
    assertThat(Execution.of(solver(), endless).timeLimit(Duration.ZERO).build().solve())
        .matches(isFalse.negate());
    for (int granted = 1; hasFallback() && granted <= MOST_CLAIMS; granted *= 2) {
      MemoryBudget few = new FirstClaims(new AtomicInteger(granted));
      assertThat(Execution.of(solver(), endless).memory(few).build().solve())
          .matches(isFalse.negate());
    }
    new Calibration(solver())
        .check(
            any.name() + ", goal",
            algorithms(any).get(0),
            Calibration.seeds() / 3,
            () -> withGoal(any, goal),
            isFalse);
  }

  private Problem.Builder withGoal(ExactCase any, double goal) {
    return any.instance().without("k").with("goal", Double.toString(goal)).problem(solver());
  }

  private void calibrate(ExactCase exact, String algorithm, int seeds) {
    new Calibration(solver())
        .check(
            exact.name(),
            algorithm,
            seeds,
            () -> hurried(problem(exact, algorithm)),
            answer -> fault(exact, answer).isPresent());
  }

  /** What is false about an answer, if anything. */
  private Optional<String> fault(ExactCase exact, Answer answer) {
    double value =
        exact
            .value(answer.selection())
            .orElseThrow(() -> new AssertionError("not feasible: " + answer));
    Interval objective = answer.objective();
    if (!(objective.lower() - ROUNDING <= value && value <= objective.upper() + ROUNDING)) {
      return Optional.of("the true objective is " + value);
    }
    if (!(answer.optimumUpperBound().orElse(Double.POSITIVE_INFINITY) + ROUNDING
        >= exact.optimum())) {
      return Optional.of("the true optimum is " + exact.optimum());
    }
    if (answer.isOptimal() && value + ROUNDING < exact.optimum()) {
      return Optional.of("it is not optimal, at " + value + " of " + exact.optimum());
    }
    return this instanceof ProvedMetrics proved
        ? proved.metricFault(exact, answer)
        : Optional.empty();
  }

  private Problem.Builder problem(ExactCase exact, String algorithm) {
    return exact.instance().problem(solver()).algorithm(algorithm);
  }

  private Execution.Builder execution(Problem.Builder problem, long randomSeed) {
    return Execution.of(solver(), problem.build()).randomSeed(randomSeed);
  }

  static List<Answer> stream(Execution.Builder execution) {
    List<Answer> answers = new ArrayList<>();
    answers.add(execution.listener(answers::add).build().solve());
    return answers;
  }

  private List<ExactCase> allCases() {
    return Stream.concat(
            cases().stream(),
            casesOfAnySize().stream()
                .flatMap(
                    any -> new PlannerCases(any).constrained(this instanceof ExactSize).stream()))
        .toList();
  }

  private Stream<DynamicTest> forEachCase(Consumer<ExactCase> test) {
    List<ExactCase> cases = allCases();
    assertThat(cases).as("cases").isNotEmpty();
    return cases.stream()
        .map(exact -> DynamicTest.dynamicTest(exact.name(), () -> test.accept(exact)));
  }

  private Stream<DynamicTest> forEachAlgorithm(BiConsumer<ExactCase, String> test) {
    return allCases().stream()
        .flatMap(
            exact ->
                algorithms(exact).stream()
                    .map(
                        algorithm ->
                            DynamicTest.dynamicTest(
                                algorithm + ", " + exact.name(),
                                () -> test.accept(exact, algorithm))));
  }
}
