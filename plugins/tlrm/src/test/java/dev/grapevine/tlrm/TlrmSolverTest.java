package dev.grapevine.tlrm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.GroupOutcome;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.testkit.Instance;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TlrmSolverTest {
  private static final Solver SOLVER = new TlrmSolver();

  /** Two seeds can save both rich nodes, or half of the rich group and all of the poor one. */
  private static final Instance RICH_AND_POOR =
      Instance.of("s r1 1", "s r2 1", "s p 1", "far s 1")
          .with("rumor", List.of("s"))
          .with("k", 2)
          .with("weights", Map.of("r1", 10, "r2", 10, "p", 1))
          .with(
              "groups",
              Map.of("rich", List.of("r1", "r2"), "poor", List.of("p"), "safe", List.of("far")));

  @ParameterizedTest
  @ValueSource(strings = {"auto", "fws-rm", "fair-greedy"})
  void aFairAlgorithmPaysToHelpEveryGroup(String algorithm) {
    Answer answer = RICH_AND_POOR.solve(SOLVER, algorithm);

    assertThat(RICH_AND_POOR.names(answer.selection())).hasSize(2).contains("p");
    assertThat(answer.metrics().get("baseline")).isCloseTo(21, within(1e-9));
    assertThat(answer.metrics().get("worstShare")).isCloseTo(0.5, within(0.03));
    assertThat(answer.metrics().get("fairnessScore")).isGreaterThan(0.9);
    assertThat(answer.metrics().get("priceOfFairness")).isCloseTo(0.45, within(0.03));
    assertThat(answer.optimumUpperBound().orElseThrow()).isGreaterThanOrEqualTo(20);
    assertThat(answer.notes())
        .anyMatch(note -> note.contains("cannot reach group 'safe'"))
        .anyMatch(note -> note.contains("no value for 2 of the nodes; they get 1"))
        .anyMatch(note -> note.contains("bounded without the fairness goal"))
        .noneMatch(note -> note.contains("is missed"));
  }

  @Test
  void alphaZeroTurnsFairnessOff() {
    Answer answer = RICH_AND_POOR.with("alpha", 0).solve(SOLVER);

    assertThat(RICH_AND_POOR.names(answer.selection())).containsExactlyInAnyOrder("r1", "r2");
    assertThat(answer.metrics()).containsEntry("worstShare", 0.0);
    assertThat(answer.metrics().get("bestWorstShare")).isCloseTo(0.5, within(0.03));
  }

  @ParameterizedTest
  @ValueSource(strings = {"wsrm", "weighted-neighbors"})
  void aMissedGoalIsSaidPlainly(String algorithm) {
    assertThat(RICH_AND_POOR.solve(SOLVER, algorithm).notes())
        .anyMatch(note -> note.startsWith("The fairness goal is missed: group 'poor' avoids "));
  }

  @ParameterizedTest
  @CsvSource({"0, wsrm, false", "1, fws-rm, true"})
  void jointGreedyNamesItsBranch(double balance, String branch, boolean fair) {
    Answer answer = RICH_AND_POOR.with("balance", balance).solve(SOLVER, "joint-greedy");

    assertThat(answer.notes()).anyMatch(note -> note.contains("ran " + branch));
    assertThat(RICH_AND_POOR.names(answer.selection()).contains("p")).isEqualTo(fair);
  }

  @Test
  void eilGreedySavesNodesAndNotLosses() {
    Instance instance =
        Instance.of("s hub 1", "hub a 1", "hub b 1", "s rich 1")
            .with("rumor", List.of("s"))
            .with("k", 1)
            .with("weights", Map.of("rich", 9));
    Answer blind = instance.solve(SOLVER, "eil-greedy");

    assertThat(instance.names(blind.selection())).containsExactly("hub");
    assertThat(blind.objective().estimate()).isCloseTo(3, within(0.15));
    assertThat(instance.names(instance.solve(SOLVER).selection())).containsExactly("rich");
  }

  @Test
  void autoFindsSeedsThatWorkOnlyTogether() {
    // The truth is so slow that a gate is of no use while the rumor has the other one.
    Instance instance =
        Instance.of(
                Stream.concat(
                        Stream.of("s a 1", "s b 1"),
                        IntStream.range(0, 12)
                            .mapToObj(i -> "ab".charAt(i % 2) + " r" + i / 2 + " 1"))
                    .toArray(String[]::new))
            .with("rumor", List.of("s"))
            .with("k", 2)
            .with("truth-delay", 100)
            .with("weights", Map.of("a", 0, "b", 0));
    Answer answer = instance.solve(SOLVER);

    assertThat(instance.names(answer.selection())).containsExactlyInAnyOrder("a", "b");
    assertThat(answer.objective().estimate()).isCloseTo(6, within(1e-9));
    assertThat(answer.selection().get(1).gain()).isCloseTo(5.9, within(0.1));
    assertThat(instance.with("k", 1).solve(SOLVER).objective().estimate())
        .isCloseTo(1, within(0.15));
  }

  /** The two share no code, and the graph has cycles, ties, and a group with little to lose. */
  @ParameterizedTest
  @CsvSource({"1, 0", "3, 0", "2, 2"})
  void samplingAgreesWithTheForwardSimulation(double truthDelay, int window) {
    Instance instance =
        Instance.random(3, 60, 240)
            .with("rumor", List.of(0, 1, 2, 3, 4, 5))
            .with("k", 4)
            .with("truth-delay", truthDelay)
            .with("window", window)
            .with("weights", nodes(0, 60).collect(Collectors.toMap(v -> v, v -> v < 50 ? 1 : 1e-4)))
            .with(
                "groups", Map.of("heavy", nodes(0, 50).toList(), "light", nodes(50, 60).toList()));
    Answer solved = instance.solve(SOLVER);
    Answer played = instance.evaluate(SOLVER, solved.selection());

    assertThat(played.objective().estimate())
        .isBetween(solved.objective().lower(), solved.objective().upper());
    for (int i = 0; i < 2; i++) {
      GroupOutcome ours = solved.groups().get(i);
      GroupOutcome theirs = played.groups().get(i);
      double margin = Objects.requireNonNull(ours.metrics().get("shareMargin"));
      assertThat(margin).isLessThan(0.08);
      assertThat(ours.base()).isCloseTo(theirs.base(), within(0.15 * theirs.base()));
      assertThat(ours.value() / ours.base())
          .isCloseTo(theirs.value() / theirs.base(), within(2 * margin));
    }
  }

  @Test
  void aRumorThatGoesNowhereLeavesNothingToGain() {
    Answer answer =
        Instance.of("s a 0", "a b 1").with("rumor", List.of("s")).with("k", 1).solve(SOLVER);

    assertThat(answer.selection()).isEmpty();
    assertThat(answer.metrics()).containsEntry("baseline", 0.0);
  }

  @Test
  void badInputNamesItsCause() {
    assertRefused(RICH_AND_POOR.with("weighting", "lurker"), "--weights and --weighting");
    assertRefused(RICH_AND_POOR.with("rumor", List.of()), "--rumor");
    assertRefused(RICH_AND_POOR.with("k", 5), "only 4 nodes");
    int source = RICH_AND_POOR.graph().names().find("s");
    assertThatThrownBy(() -> RICH_AND_POOR.evaluate(SOLVER, List.of(Pick.seed(source, 0))))
        .hasMessageContaining("'s' is a source");
  }

  private static void assertRefused(Instance instance, String cause) {
    assertThatThrownBy(() -> instance.solve(SOLVER))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  private static Stream<Integer> nodes(int from, int to) {
    return IntStream.range(from, to).boxed();
  }
}
