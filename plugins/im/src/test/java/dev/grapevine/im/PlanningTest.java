package dev.grapevine.im;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.testkit.Instance;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class PlanningTest {
  private static final Solver IM = new ImSolver();

  /** A hub that reaches 50 nodes, and a lone pair. */
  private static final Instance TRAP =
      Instance.of(
          Stream.concat(
                  IntStream.range(1, 50).mapToObj(leaf -> "hub " + leaf + " 1"),
                  Stream.of("cheap friend 1"))
              .toArray(String[]::new));

  private static final Map<String, Double> COSTS = trapCosts();

  @Test
  void aCheapNodeDoesNotKeepOutTheOneThatIsWorthTheWholeBudget() {
    Answer answer = TRAP.with("costs", COSTS).with("budget", 100).solve(IM);

    assertThat(TRAP.names(answer.selection())).containsExactly("hub");
    assertThat(answer.metrics()).containsEntry("spent", 100.0);
    assertThat(answer.certifiedRatio().orElseThrow()).isGreaterThan(0.9);
  }

  @Test
  void includedNodesLeadAndCount() {
    Answer answer = TRAP.with("k", 2).with("include", List.of("friend")).solve(IM);

    assertThat(TRAP.names(answer.selection())).containsExactly("friend", "hub");
  }

  @ParameterizedTest
  @CsvSource({"90%, 1", "99%, 2", "100%, 2", "51.5, 2"})
  void aGoalIsOfTheTotalWeight(String goal, int fewest) {
    Answer answer = TRAP.with("goal", goal).solve(IM);

    assertThat(answer.selection()).hasSize(fewest);
    assertThat(answer.metrics()).containsEntry("fewestPossible", (double) fewest);
    assertThat(answer.objective().lower()).isGreaterThanOrEqualTo(answer.metrics().get("goal"));
  }

  @Test
  void aTinyTargetStillReachesTheGoal() {
    Problem problem = TRAP.with("goal", "51").problem(IM).targetRatio(1e-10).build();

    assertThat(Execution.of(IM, problem).build().solve().objective().lower())
        .isGreaterThanOrEqualTo(51);
  }

  @Test
  void anEvaluationSaysWhatItsNodesCost() {
    Instance instance =
        TRAP.with("costs", Map.of("1", 0.1, "2", 0.2)).with("seeds", List.of("1", "2"));

    assertThat(instance.evaluate(IM, List.of()).metrics()).containsEntry("spent", 0.3);
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void aMistakeIsNamed(Instance instance, String message) {
    assertThatThrownBy(() -> instance.solve(IM))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  static Stream<Arguments> mistakes() {
    Instance costing = TRAP.with("costs", COSTS);
    Instance including = TRAP.with("include", List.of("hub", "cheap"));
    return Stream.of(
        Arguments.of(TRAP, "give exactly one of"),
        Arguments.of(TRAP.with("k", 1).with("goal", "5"), "--goal takes the place of -k"),
        Arguments.of(TRAP.with("budget", 5), "--budget needs --costs"),
        Arguments.of(costing.with("k", 1), "--costs needs --budget"),
        Arguments.of(costing.with("budget", 0.5), "the cheapest node that can be chosen costs 1;"),
        Arguments.of(including.with("k", 1), "names 2 nodes, but k is 1"),
        Arguments.of(including.with("k", 3).with("exclude", List.of("hub")), "'hub' is in both"),
        Arguments.of(
            including.with("costs", COSTS).with("budget", 100), "--include alone cost 101"),
        Arguments.of(TRAP.with("goal", "many"), "such as 250 or 40%"),
        Arguments.of(TRAP.with("goal", "0%"), "a positive number"),
        Arguments.of(TRAP.with("goal", "60"), "the most that is possible is 52 (100.0%)"),
        Arguments.of(
            TRAP.with("goal", "10").with("exclude", NodeSet.of(IntStream.range(0, 50).toArray())),
            "the most that is possible is about 2"));
  }

  private static Map<String, Double> trapCosts() {
    Map<String, Double> costs = new HashMap<>(Map.of("hub", 100.0, "cheap", 1.0, "friend", 60.0));
    IntStream.range(1, 50).forEach(leaf -> costs.put("" + leaf, 60.0));
    return costs;
  }
}
