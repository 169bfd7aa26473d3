package dev.grapevine.tlrm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.testkit.Instance;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Choosing for the worst share, and what is proved and said about it. */
class FairnessTest {
  private static final Solver SOLVER = new TlrmSolver();

  /** C helps all six groups, two of them a little. Only A and B together serve them all. */
  private static Instance unfair() {
    List<String> arcs = new ArrayList<>();
    Map<String, Double> losses = new HashMap<>();
    Map<String, List<String>> groups = new HashMap<>();
    for (int i = 1; i <= 6; i++) {
      double part = i % 3 == 0 ? 0.1 : 1;
      arcs.addAll(List.of("s m" + i + " 1", "m" + i + " v" + i + " 1"));
      arcs.addAll(List.of((i <= 3 ? "A" : "B") + " v" + i + " 1", "C v" + i + " " + part));
      losses.putAll(Map.of("m" + i, 0.0, "v" + i, part));
      groups.put("g" + i, List.of("v" + i));
    }
    return Instance.of(arcs.toArray(String[]::new))
        .with("rumor", List.of("s"))
        .with("k", 2)
        .with("truth-delay", 1)
        .with("weights", losses)
        .with("groups", groups);
  }

  /**
   * Group A has two branches of 21 nodes, B has one node, and the rumor all but never reaches Z.
   */
  private static Instance rare(String... more) {
    List<String> arcs = new ArrayList<>(List.of("s a 1", "s b 1", "s c 1", "s z 0.000000001"));
    List<String> large = new ArrayList<>(List.of("a", "c"));
    for (int i = 0; i < 20; i++) {
      arcs.addAll(List.of("a a" + i + " 1", "c c" + i + " 1"));
      large.addAll(List.of("a" + i, "c" + i));
    }
    arcs.addAll(List.of(more));
    return Instance.of(arcs.toArray(String[]::new))
        .with("rumor", List.of("s"))
        .with("k", 2)
        .with("groups", Map.of("A", large, "B", List.of("b"), "Z", List.of("z")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "fws-rm"})
  void swapsFindTheSeedsThatServeEveryGroup(String algorithm) {
    Instance instance = unfair();
    for (int seed = 0; seed < 10; seed++) {
      Answer answer =
          Execution.of(SOLVER, instance.problem(SOLVER).algorithm(algorithm).build())
              .randomSeed(seed)
              .build()
              .solve();
      assertThat(instance.names(answer.selection())).containsExactlyInAnyOrder("A", "B");
      assertThat(answer.metrics()).containsEntry("worstShare", 1.0);
      assertThat(answer.metrics().get("certifiedFairness")).isGreaterThan(0.8);
      assertThat(answer.notes()).anyMatch(note -> note.contains("goal of 0.8 is proved met"));
    }
  }

  @Test
  void anAlgorithmThatStopsAtGreedyIsToldThatItMissed() {
    Answer answer = unfair().solve(SOLVER, "wsrm");
    assertThat(answer.metrics().get("fairnessScore")).isLessThan(0.2);
    assertThat(answer.metrics().get("certifiedFairness")).isLessThan(0.1);
    assertThat(answer.metrics()).containsEntry("bestWorstShareUpper", 1.0);
  }

  /** Only t helps both groups, but the bound allows half a seed in each. */
  @Test
  void aGoalThatTheBoundCannotProveIsOnlyLikelyMet() {
    Instance instance =
        Instance.of("s a 1", "s b 1", "t a 0.2", "t b 0.2")
            .with("rumor", List.of("s"))
            .with("k", 1)
            .with("truth-delay", 1)
            .with("groups", Map.of("A", List.of("a"), "B", List.of("b")));
    Answer answer = instance.solve(SOLVER);
    assertThat(instance.names(answer.selection())).containsExactly("t");
    assertThat(answer.notes()).anyMatch(note -> note.contains("goal of 0.8 is likely met"));
  }

  @Test
  void aRareGroupIsFoundAndCountsInTheChoiceAsInTheResult() {
    Answer two = rare().solve(SOLVER);
    assertThat(rare().names(two.selection())).containsExactlyInAnyOrder("a", "c");
    assertThat(two.groups().get(2).base()).isCloseTo(1e-9, withinPercentage(25));
    assertThat(two.notes()).anyMatch(note -> note.startsWith("No selection was found that helps"));

    Answer three = rare().with("k", 3).solve(SOLVER);
    assertThat(rare().names(three.selection())).contains("b", "z");
    assertThat(three.metrics().get("worstShareLower")).isBetween(0.4, 0.5);
  }

  /** The cycle leaves no finite potential, so no path to Z can be forced. */
  @ParameterizedTest
  @ValueSource(strings = {"auto", "fws-rm", "fair-greedy"})
  void aGroupThatNoSampleReachesCountsAsZeroInBoth(String algorithm) {
    Instance instance = rare("a0 a1 1", "a1 a2 1", "a2 a0 1");
    Answer answer = instance.solve(SOLVER, algorithm);
    assertThat(instance.names(answer.selection())).containsExactlyInAnyOrder("a", "c");
    assertThat(answer.metrics())
        .containsEntry("worstShare", 0.0)
        .containsEntry("worstShareLower", 0.0);
    assertThat(answer.notes())
        .anyMatch(note -> note.contains("can reach group 'Z', but did in no sample"))
        .anyMatch(note -> note.contains("goal asks for nothing while a share counts as 0"));
  }

  /**
   * Three ways lead to r. Two seeds hit the first cut in two thirds of the worlds, and never save
   * it. Equation 10 always credits them with it.
   */
  @Test
  void theSandwichRatioIsWhatTheUpperSideSavesOverWhatItIsCredited() {
    Instance instance =
        Instance.of("s a 1", "s b 1", "s c 1", "a r 1", "b r 1", "c r 1")
            .with("rumor", List.of("s"))
            .with("k", 2)
            .with("exclude", List.of("r"))
            .with("truth-delay", 5)
            .with("fixed-delays", true);
    Map<String, Double> metrics = instance.solve(SOLVER, "fws-rm").metrics();
    assertThat(metrics.get("sandwichRatio")).isCloseTo(2 / 3.0, within(0.03));
    assertThat(metrics.get("sandwichCutRatio")).isCloseTo(2 / (2 + 2.0 / 3), within(0.03));
    assertThat(instance.solve(SOLVER, "eil-greedy").metrics()).doesNotContainKey("sandwichRatio");
  }
}
