package dev.grapevine.testkit.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.answer.Table;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.host.internal.Certification;
import dev.grapevine.engine.host.internal.Selections;
import dev.grapevine.engine.host.internal.SolveWithTables;
import dev.grapevine.engine.host.internal.Stages;
import dev.grapevine.engine.simulation.Adoptions;
import dev.grapevine.testkit.ExactCase;
import dev.grapevine.testkit.Instance;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Holds a family's percentiles, tables and certified evaluations to exact values. */
public abstract class OutcomeContract {
  private static final double ROUNDING = 1e-5;

  /** Five standard errors of a chance, over the runs. */
  private static final double NOISE = 0.0125;

  private static final int RUNS = 40_000;

  /** The solver under test. */
  protected abstract Solver solver();

  /** Given selections, with all their worlds. */
  protected abstract List<ExactOutcomes> outcomes();

  /** Problems to solve, with the value of each feasible selection. */
  protected List<ExactCase> cases() {
    return ExactCase.published(solver().family().name());
  }

  /** The objective that the last row of {@code steps} must agree with. */
  protected double totalOf(Answer answer) {
    return answer.objective().estimate();
  }

  /** Certifies the list that an instance names. */
  protected final Answer certify(Instance instance) {
    return certify(instance.problem(solver()));
  }

  @TestFactory
  Stream<DynamicTest> percentilesAreThoseOfOneCascade() {
    return forEachOutcome(
        exact -> {
          Map<String, Double> metrics = evaluate(exact, Set.of(), 2).metrics();
          for (int percent : List.of(10, 50, 90)) {
            assertThat(metrics.get("p" + percent))
                .isBetween(
                    exact.percentile(percent / 100.0 - NOISE) - ROUNDING,
                    exact.percentile(percent / 100.0 + NOISE) + ROUNDING);
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> tablesAreExactAndAgreeWithTheObjective() {
    return forEachOutcome(
        exact -> {
          Answer answer = evaluate(exact, Set.copyOf(Adoptions.TABLES), 2);
          double[] totals = {checkSide(exact, answer, 0), checkSide(exact, answer, 1)};
          assertThat(Math.abs(totals[1] - totals[0])).isCloseTo(totalOf(answer), within(ROUNDING));
          if (totals[0] > 0) {
            assertThat(totals[0]).isCloseTo(answer.metrics().get("baseline"), within(ROUNDING));
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> threadsAndTablesChangeNothing() {
    return forEachOutcome(
        exact -> {
          Answer tabled = evaluate(exact, Set.copyOf(Adoptions.TABLES), 1);
          assertThat(evaluate(exact, Set.copyOf(Adoptions.TABLES), 3)).isEqualTo(tabled);
          Answer plain = evaluate(exact, Set.of(), 1);
          assertThat(plain.metrics()).isEqualTo(tabled.metrics());
          assertThat(plain.tables()).noneMatch(table -> Adoptions.TABLES.contains(table.name()));
        });
  }

  @TestFactory
  Stream<DynamicTest> aSolveHasTheTablesOfItsSelection() {
    return forEachCase(
        exact -> {
          Problem problem = exact.instance().problem(solver()).tables(Set.of("steps")).build();
          for (Duration limit : List.of(Duration.ofDays(1), Duration.ZERO)) {
            Answer answer = SolveWithTables.solve(stages(), problem, limit, one -> {}).answer();
            List<List<String>> steps = table(answer, "steps").rows();
            List<String> last = steps.get(steps.size() - 1);
            double evaluated = totalOf(exact.instance().evaluate(solver(), answer.selection()));
            assertThat(Math.abs(cell(last, 1) - cell(last, 0)))
                .isCloseTo(evaluated, within(0.05 * evaluated + 2 * NOISE));
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> certificatesAreTrueAndTight() {
    return forEachCase(
        exact -> {
          List<List<Pick>> lists =
              exact.values().entrySet().stream()
                  .filter(entry -> !entry.getKey().isEmpty())
                  .sorted(Comparator.comparingDouble(entry -> -entry.getValue()))
                  .map(entry -> picks(entry.getKey()))
                  .toList();
          double ratio = checkCertificate(exact, lists.get(0)).certifiedRatio().orElse(0);
          assertThat(ratio)
              .isGreaterThanOrEqualTo(
                  Math.min(
                      0.9, exact.instance().solve(solver()).certifiedRatio().orElse(0) - 0.02));
          checkCertificate(exact, lists.get(lists.size() / 2));
          checkCertificate(exact, lists.get(lists.size() - 1));
        });
  }

  private Answer checkCertificate(ExactCase exact, List<Pick> list) {
    Problem solved = exact.instance().problem(solver()).build();
    Answer answer = certify(Selections.add(solver().family(), solved, list));
    assertThat(exact.value(list).orElseThrow())
        .isBetween(answer.objective().lower() - ROUNDING, answer.objective().upper() + ROUNDING);
    assertThat(answer.optimumUpperBound().orElseThrow()).isGreaterThan(exact.optimum() - ROUNDING);
    assertThat(answer.metrics().get("bestFound"))
        .isCloseTo(exact.optimum(), within(0.15 * Math.abs(exact.optimum()) + ROUNDING));
    assertThat(answer.notes()).noneMatch(note -> note.contains("not feasible"));
    return answer;
  }

  /** Checks the column {@code without} or {@code with} of both tables, and returns its total. */
  private static double checkSide(ExactOutcomes exact, Answer answer, int side) {
    List<List<String>> nodes = table(answer, "nodes").rows();
    int count = exact.instance().graph().nodeCount();
    assertThat(nodes).hasSize(count);
    double total = 0;
    for (List<String> row : nodes) {
      int node = exact.instance().graph().names().find(row.get(0));
      assertThat(cell(row, side)).isCloseTo(exact.chance(side, node, count), within(NOISE));
      total += exact.weight(node) * cell(row, side);
    }
    List<List<String>> steps = table(answer, "steps").rows();
    for (int step = 0; step < steps.size(); step++) {
      int by = step;
      double expected =
          IntStream.range(0, count)
              .mapToDouble(node -> exact.weight(node) * exact.chance(side, node, by))
              .sum();
      assertThat(steps.get(step).get(0)).isEqualTo(Integer.toString(step));
      assertThat(cell(steps.get(step), side)).isCloseTo(expected, within(2 * NOISE * (1 + total)));
    }
    assertThat(cell(steps.get(steps.size() - 1), side)).isCloseTo(total, within(ROUNDING));
    return total;
  }

  private Answer certify(Problem.Builder problem) {
    return Certification.certify(stages(), problem.delta(1e-4).build(), Optional.empty(), true)
        .answer();
  }

  private Answer evaluate(ExactOutcomes exact, Set<String> tables, int threads) {
    Problem problem = exact.instance().problem(solver()).runs(RUNS).tables(tables).build();
    return Execution.of(solver(), problem).threads(threads).build().evaluate();
  }

  private Stages stages() {
    return new Stages(solver(), 1, execution -> execution.threads(2));
  }

  private static List<Pick> picks(Set<ExactCase.Choice> choices) {
    return choices.stream().map(choice -> new Pick(choice.node(), choice.role(), 0)).toList();
  }

  private static Table table(Answer answer, String name) {
    return answer.tables().stream().filter(one -> one.name().equals(name)).findAny().orElseThrow();
  }

  private static double cell(List<String> row, int side) {
    return Double.parseDouble(row.get(1 + side));
  }

  private Stream<DynamicTest> forEachOutcome(Consumer<ExactOutcomes> test) {
    return DynamicTest.stream(outcomes().stream(), ExactOutcomes::name, test::accept);
  }

  private Stream<DynamicTest> forEachCase(Consumer<ExactCase> test) {
    List<ExactCase> cases = cases();
    assertThat(cases).isNotEmpty();
    return DynamicTest.stream(cases.stream(), ExactCase::name, test::accept);
  }
}
