package dev.grapevine.abris;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.InputException;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.GroupOutcome;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.testkit.Instance;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class AbrisSolverTest {
  private static final AbrisSolver SOLVER = new AbrisSolver();

  /** The hubs a and b reach 5 and 4 of the 9 nodes of x. The hub c reaches 3 of the 6 of y. */
  private static final Instance STARS =
      Instance.of(
              "a a1 1", "a a2 1", "a a3 1", "a a4 1", "b b1 1", "b b2 1", "b b3 1", "c c1 1",
              "c c2 1", "d e 0", "e f 0")
          .with(
              "groups",
              Map.of(
                  "x", List.of("a", "a1", "a2", "a3", "a4", "b", "b1", "b2", "b3"),
                  "y", List.of("c", "c1", "c2", "d", "e", "f")))
          .with("k", 2);

  @ParameterizedTest
  @ValueSource(strings = {"auto", "abris-g", "abris-t"})
  void givesUpSpreadToReachBothGroups(String algorithm) {
    Answer answer = STARS.solve(SOLVER, algorithm);

    assertThat(STARS.names(answer.selection())).containsExactlyInAnyOrder("a", "c");
    assertThat(answer.groups()).extracting(GroupOutcome::selected).containsExactly(1, 1);
    assertThat(answer.metrics().get("priceOfFairness")).isCloseTo(1 - 8.0 / 9, within(0.04));
  }

  @ParameterizedTest
  @ValueSource(strings = {"im", "degree"})
  void scoresBaselinesOnTheFairObjectiveAndGivesANegativeOneNoRatio(String algorithm) {
    Answer answer = STARS.solve(SOLVER, algorithm);

    assertThat(STARS.names(answer.selection())).containsExactlyInAnyOrder("a", "b");
    assertThat(answer.objective().estimate()).isCloseTo(9 - 15, within(0.3));
    assertThat(answer.certifiedRatio()).isEmpty();
    assertThat(answer.notes()).anyMatch(note -> note.contains("no ratio"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "abris-g", "abris-t"})
  void raisesTheWorstShareAndCertifiesIt(String algorithm) {
    Instance instance = STARS.with("objective", "worst-share");
    Answer answer = instance.solve(SOLVER, algorithm);

    assertThat(STARS.names(answer.selection())).containsExactlyInAnyOrder("a", "c");
    assertThat(answer.objective().estimate()).isCloseTo(0.5, within(0.02));
    assertThat(answer.metrics()).containsEntry("worstShare", answer.objective().estimate());
    assertThat(answer.certifiedRatio().orElseThrow()).isGreaterThan(0.8);
    assertThat(instance.evaluate(SOLVER, answer.selection()).objective().estimate()).isEqualTo(0.5);
  }

  @Test
  void aWorstShareThatIsAlwaysZeroIsOptimalAndTheSeedsStillSpread() {
    Instance instance =
        STARS
            .with("objective", "worst-share")
            .with("gamma", 2)
            .with("groups", Map.of("x", List.of("c", "c1"), "alone", List.of("f")))
            .with("exclude", List.of("f"));
    Answer answer = instance.solve(SOLVER);

    assertThat(answer.isOptimal()).isTrue();
    assertThat(answer.optimumUpperBound()).hasValue(0);
    assertThat(answer.metrics().get("spread")).isGreaterThan(7);
    assertThat(answer.notes()).anyMatch(note -> note.contains("--gamma has no effect"));
  }

  /** One seed reaches 2 of 6 nodes at best, for a disparity of 6. Three reach all. */
  @Test
  void namesTheGammaAndTheBudgetThatWouldMakeSeedsWorthMoreThanNone() {
    Instance pairs =
        Instance.of("a a1 1", "b b1 1", "c c1 1")
            .with(
                "groups",
                Map.of("x", List.of("a", "a1"), "y", List.of("b", "b1"), "z", List.of("c", "c1")))
            .with("k", 1);

    assertThat(pairs.solve(SOLVER).notes())
        .anySatisfy(
            note ->
                assertThat(note).contains("worth less than choosing none", "--gamma 0.3", "-k 3"));
    assertThat(pairs.with("k", 3).solve(SOLVER).objective().lower()).isPositive();
    assertThat(pairs.with("gamma", 0.3).solve(SOLVER).objective().estimate()).isPositive();
  }

  /** Nearly every reverse sample would be its root alone, and show nothing. */
  @ParameterizedTest
  @ValueSource(strings = {"disparity", "worst-share"})
  void certifiesATinySpreadOnFewSamples(String objective) {
    int nodes = 20_000;
    GraphBuilder builder = new GraphBuilder();
    IntStream.range(0, nodes).forEach(v -> builder.arc("" + v, "" + (v + 2) % nodes, 1e-4));
    int[][] halves = {
      IntStream.range(0, nodes / 2).toArray(), IntStream.range(nodes / 2, nodes).toArray()
    };
    Instance instance =
        Instance.of(builder.build())
            .with("groups", Exact.groups(nodes, halves))
            .with("objective", objective)
            .with("k", 10);
    Execution execution = Execution.of(SOLVER, instance.problem(SOLVER).build()).build();
    Answer answer = execution.solve();

    assertThat(answer.stopReason()).contains(StopReason.TARGET_REACHED);
    assertThat(answer.groups()).extracting(GroupOutcome::selected).containsExactly(5, 5);
    assertThat(execution.usage().samples()).isLessThan(1 << 20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "abris-g", "abris-t", "im", "random"})
  void needsNoSampleWhereNoArcCanBeLive(String algorithm) {
    Instance instance =
        Instance.of("a b 0", "c d 0")
            .with("groups", Map.of("x", List.of("a", "b"), "y", List.of("c", "d")))
            .with("gamma", 0.25)
            .with("k", 3);
    Answer answer = instance.solve(SOLVER, algorithm);

    assertThat(answer.objective().lower()).isCloseTo(2.5, within(1e-6));
    assertThat(answer.optimumUpperBound().orElseThrow()).isBetween(2.5, 3.01);
  }

  @Test
  void measuresAnOverlappingGroupThatTheObjectiveIgnores() {
    Map<String, List<String>> groups =
        Map.of("wide", List.of("a1", "a2", "b1", "c1"), "within", List.of("a1", "c1"));

    assertThat(
            STARS.with("groups", groups).with("gamma", 0).solve(SOLVER).metrics().get("worstShare"))
        .isCloseTo(0.5, within(0.08));
  }

  @Test
  void withGammaZeroItIsPlainInfluenceMaximization() {
    Answer answer = STARS.with("gamma", 0).solve(SOLVER);

    assertThat(STARS.names(answer.selection())).containsExactlyInAnyOrder("a", "b");
    assertThat(answer.objective().estimate()).isCloseTo(9, within(0.2));
    assertThat(answer.metrics()).containsEntry("disparity", 15.0).containsEntry("worstShare", 0.0);
  }

  @Test
  void theSecondPhaseTradesTheWorstShareForSpread() {
    Instance mild = STARS.with("gamma", 0.01).with("kappa", 0.1);

    assertThat(STARS.names(mild.with("phases", "first").solve(SOLVER, "abris-t").selection()))
        .contains("c");
    assertThat(STARS.names(mild.solve(SOLVER, "abris-t").selection()))
        .containsExactlyInAnyOrder("a", "b");
    assertThat(STARS.names(mild.with("phases", "second").solve(SOLVER, "abris-t").selection()))
        .containsExactlyInAnyOrder("a", "b");
  }

  @Test
  void saysWhenAnOptionOfTheTwoPhasesIsNotUsed() {
    assertThat(STARS.with("phases", "first").solve(SOLVER).notes())
        .containsExactly("--phases has no effect, as only abris-t uses it.");
  }

  @ParameterizedTest
  @EnumSource(Diffusion.class)
  void solveAndEvaluateDescribeOverlappingGroupsAsEnumerationDoes(Diffusion diffusion) {
    Groups groups = Exact.groups(8, new int[] {6}, new int[] {0, 4, 5}, new int[] {0, 1, 2, 4});
    Instance instance =
        Instance.random(5, 8, 13)
            .with("k", 2)
            .with("model", diffusion.name().toLowerCase(Locale.ROOT))
            .with("gamma", 0.4)
            .with("groups", groups);
    Answer solved = instance.solve(SOLVER);
    NodeSet seeds = NodeSet.of(solved.selection().stream().mapToInt(Pick::node).toArray());
    double[] shares = Exact.shares(instance.graph(), diffusion, groups, seeds);
    double[] sorted = Arrays.stream(shares, 0, 3).sorted().toArray();

    for (Answer answer : List.of(solved, instance.evaluate(SOLVER, solved.selection()))) {
      assertThat(answer.groups()).extracting(GroupOutcome::base).containsExactly(1.0, 3.0, 4.0);
      assertThat(answer.groups().stream().mapToDouble(g -> g.share().orElseThrow()).toArray())
          .containsExactly(Arrays.copyOf(shares, 3), within(0.02));
      assertThat(answer.metrics().get("spread")).isCloseTo(8 * shares[3], within(0.15));
      assertThat(answer.metrics().get("worstShare")).isCloseTo(sorted[0], within(0.02));
      assertThat(answer.metrics().get("disparity"))
          .isCloseTo(8 * (sorted[2] - sorted[0]), within(0.2));
      assertThat(answer.selection().stream().mapToDouble(Pick::gain).sum())
          .isCloseTo(Exact.objective(8, 0.4, shares), within(0.2));
    }
  }

  @Test
  void evaluationPricesFairnessAgainstAsManyPlainSeeds() {
    List<Pick> picks =
        Arrays.stream(STARS.nodes(List.of("a", "c")).toArray())
            .mapToObj(node -> Pick.seed(node, 0))
            .toList();

    assertThat(STARS.evaluate(SOLVER, picks).metrics().get("priceOfFairness"))
        .isCloseTo(1 - 8.0 / 9, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "abris-g", "abris-t", "im", "degree", "random"})
  void endsWithExactlyKAllowedSeedsWhereAGroupCannotBeReached(String algorithm) {
    Instance instance =
        STARS
            .with("groups", Map.of("x", List.of("a", "a1", "b"), "alone", List.of("f")))
            .with("exclude", List.of("a", "f"))
            .with("k", 12);
    Answer answer = instance.solve(SOLVER, algorithm);

    assertThat(instance.names(answer.selection()))
        .hasSize(12)
        .doesNotHaveDuplicates()
        .doesNotContain("a", "f");
    assertThat(answer.metrics()).containsEntry("worstShare", 0.0);
    assertThat(answer.notes()).anyMatch(note -> note.contains("'alone'"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "abris-g", "abris-t"})
  void takesHundredsOfGroups(String algorithm) {
    // Ten hubs reach 20 nodes each, and each of those is a group, so only the hubs are fair.
    Instance stars =
        Instance.of(
            IntStream.range(0, 200)
                .mapToObj(leaf -> "hub" + leaf % 10 + " " + leaf + " 1")
                .toArray(String[]::new));
    int[][] leaves =
        IntStream.range(0, 200)
            .mapToObj(leaf -> stars.nodes(List.of(leaf)).toArray())
            .toArray(int[][]::new);
    Answer answer =
        stars.with("groups", Exact.groups(210, leaves)).with("k", 10).solve(SOLVER, algorithm);

    assertThat(answer.objective().estimate()).isEqualTo(210);
    assertThat(answer.groups()).hasSize(200);
  }

  @Test
  void anOptimumOfZeroIsGivenUpLongBeforeTheLargestPool() {
    Instance instance =
        Instance.of("a b 0.5", "b c 0.5", "c a 0.5", "far a 0")
            .with("groups", Map.of("near", List.of("a", "b", "c"), "far", List.of("far")))
            .with("exclude", List.of("far"))
            .with("gamma", 0.75)
            .with("k", 1);
    Execution execution = Execution.of(SOLVER, instance.problem(SOLVER).build()).build();
    Answer answer = execution.solve();

    assertThat(answer.stopReason()).contains(StopReason.SAMPLE_LIMIT);
    assertThat(execution.usage().samples()).isLessThan(1 << 24);
    assertThat(answer.objective().estimate()).isCloseTo(0, within(0.04));
  }

  @Test
  void refusesWhatItCannotSolve() {
    assertThatThrownBy(() -> Instance.of("a b 1").with("k", 1).solve(SOLVER))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--groups is required");
    assertThatThrownBy(() -> STARS.with("groups", Map.of()).solve(SOLVER))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("puts no node of the graph in a group");
    assertThatThrownBy(() -> STARS.with("k", 16).solve(SOLVER))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("k is 16, but only 15 nodes");
    assertThatThrownBy(
            () ->
                Execution.of(SOLVER, STARS.problem(SOLVER).algorithm("abris-g").epsilon(1).build())
                    .build()
                    .solve())
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--epsilon");
  }
}
