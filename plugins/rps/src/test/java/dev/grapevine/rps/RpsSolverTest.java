package dev.grapevine.rps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.parameter.NodeTable;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.host.MemoryBudget;
import dev.grapevine.testkit.Instance;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RpsSolverTest {
  private static final Solver SOLVER = new RpsSolver();

  private static final Instance FORK =
      Instance.of("s a 0.9", "s b 0.2", "a c 0.5", "b d 0.5", "c e 0.5")
          .with("rumor", List.of("s"))
          .with("k", 4);

  @ParameterizedTest
  @ValueSource(strings = {"auto", "rps", "mc-greedy", "proximity"})
  void stopsChoosingOnceEverythingIsSaved(String algorithm) {
    Answer answer = FORK.solve(SOLVER, algorithm);

    assertThat(FORK.names(answer.selection())).containsExactly("a", "b");
    assertThat(answer.notes()).singleElement().asString().startsWith("Everything is saved with 2");
    assertThat(answer.certifiedRatio()).hasValue(1);
    assertThat(answer.stopReason()).contains(StopReason.TARGET_REACHED);
    assertThat(answer.metrics().get("baseline"))
        .isEqualTo(answer.objective().estimate(), within(1e-9))
        .isCloseTo(1.875, withinPercentage(5));
  }

  @Test
  void endsABaselineOnceEverythingIsSaved() {
    Instance instance =
        Instance.of("s a 0.5", "hub a 0", "hub b 0", "a b 0.5")
            .with("rumor", List.of("s"))
            .with("k", 3);
    Answer answer = instance.solve(SOLVER, "degree");

    assertThat(instance.names(answer.selection())).containsExactly("hub");
    assertThat(answer.selection().get(0).gain()).isEqualTo(answer.objective().estimate());
    assertThat(answer.notes()).singleElement().asString().startsWith("Everything is saved with 1");
  }

  @Test
  void thePapersRuleEndsWhereNoCandidateCanHelp() {
    Instance instance =
        Instance.of("s a 0.5", "a b 0")
            .with("rumor", List.of("s"))
            .with("exclude", List.of("a"))
            .with("k", 1);
    Answer answer = instance.solve(SOLVER, "rps");

    assertThat(answer.stopReason()).contains(StopReason.SAMPLE_LIMIT);
    assertThat(answer.objective().estimate()).isZero();
    assertThat(answer.optimumUpperBound().orElseThrow()).isLessThan(1e-4);
  }

  @Test
  void certifiesOneSeedAmongDenseSetsInLittleMemory() {
    Instance instance = Instance.random(5, 1500, 15_000).with("rumor", List.of(0, 1)).with("k", 1);
    Answer answer =
        Execution.of(SOLVER, instance.problem(SOLVER).build())
            .memory(MemoryBudget.of(16 << 20))
            .build()
            .solve();

    assertThat(answer.stopReason()).contains(StopReason.TARGET_REACHED);
  }

  @Test
  void spendsSpareBudgetOnStepsTooRareToSample() {
    Instance instance =
        Instance.of("s a 0.9", "s b 1e-12").with("rumor", List.of("s")).with("k", 2);

    assertThat(instance.names(instance.solve(SOLVER).selection())).containsExactly("a", "b");
  }

  @Test
  void doesNotClaimEverythingWhenAnExcludedNodeIsLost() {
    Answer answer = FORK.with("exclude", List.of("b")).solve(SOLVER);

    assertThat(FORK.names(answer.selection())).containsExactly("a", "d");
    assertThat(answer.notes()).singleElement().asString().contains("budget is unspent");
  }

  @Test
  void hasNothingToSaveWhereTheRumorCannotGo() {
    Instance stuck =
        Instance.of("s a 0", "a b 1", "b s 1").with("rumor", List.of("s")).with("k", 1);
    Instance weightless = FORK.with("weights", new NodeTable(new double[] {1, 0, 0, 0, 0, 0}));

    for (Instance instance : List.of(stuck, weightless)) {
      Answer answer = instance.solve(SOLVER);
      assertThat(answer.selection()).isEmpty();
      assertThat(answer.optimumUpperBound()).hasValue(0);
      assertThat(answer.notes()).singleElement().asString().contains("nothing to save");
    }
  }

  @Test
  void certifiesARumorThatHardlyEverStarts() {
    Instance instance =
        Instance.of("s a 1e-9", "a b 1", "b c 1", "c a 1").with("rumor", List.of("s")).with("k", 1);

    assertCertifies(instance, 3e-9);
  }

  @Test
  void certifiesARumorThatHardlyEverGetsToWhatCounts() {
    Instance instance =
        Instance.of("s a 1", "a b 1e-6", "b a 1", "b c 1e-6")
            .with("rumor", List.of("s"))
            .with("weights", Map.of("a", 0, "b", 0, "c", 1))
            .with("k", 1);

    assertCertifies(instance, 1e-12);
  }

  @Test
  void countsASuspectOnlyWhereItIsNotASource() {
    Instance instance =
        Instance.of("s x 1", "t x 0")
            .with("rumor", List.of("s"))
            .with("suspects", Map.of("x", 0.25))
            .with("k", 1);

    assertThat(instance.names(assertCertifies(instance, 0.75).selection())).containsExactly("t");
  }

  @Test
  void cutsDenseSetsShortAndStillAgreesWithTheForwardRace() {
    Instance instance = Instance.random(5, 3000, 30_000).with("rumor", List.of(0, 1)).with("k", 30);
    Answer answer = instance.solve(SOLVER);
    Answer forwards = instance.evaluate(SOLVER, answer.selection());

    assertThat(answer.certifiedRatio().orElseThrow()).isGreaterThanOrEqualTo(0.9);
    assertThat(forwards.objective().estimate())
        .isBetween(answer.objective().lower(), answer.objective().upper());
  }

  /** The sets of the late victims are not listed at first, and the nearer branch looks better. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void looksDeeperWhileLateVictimsAreLost(int k) {
    Stream<String> chain = IntStream.range(0, 30).mapToObj(i -> "c" + i + " c" + (i + 1) + " 1");
    Stream<String> stars = IntStream.range(0, 10).mapToObj(i -> "hub" + i % 2 + " leaf" + i + " 1");
    Instance instance =
        Instance.of(
                Stream.of(Stream.of("s c0 1", "s hub0 1", "s hub1 1"), chain, stars)
                    .flatMap(arcs -> arcs)
                    .toArray(String[]::new))
            .with("rumor", List.of("s"))
            .with("k", k);

    List<Pick> picks = assertCertifies(instance, 25 + 6 * k).selection();

    assertThat(picks.get(instance.names(picks).indexOf("c0")).gain())
        .isCloseTo(31, withinPercentage(5));
  }

  @Test
  void keepsItsBestAnswerWhenMemoryRunsShort() {
    Instance instance = Instance.random(5, 3000, 30_000).with("rumor", List.of(0, 1)).with("k", 2);
    Answer answer =
        Execution.of(SOLVER, instance.problem(SOLVER).targetRatio(0.999).build())
            .memory(MemoryBudget.of(2 << 20))
            .build()
            .solve();

    assertThat(answer.stopReason()).contains(StopReason.MEMORY_LIMIT);
    assertThat(answer.objective().lower()).isPositive();
  }

  @Test
  void splitsAnEvaluationAmongItsSeeds() {
    Answer answer = FORK.evaluate(SOLVER, FORK.solve(SOLVER).selection());

    assertThat(answer.selection().get(0).gain()).isCloseTo(1.575, withinPercentage(5));
    assertThat(answer.selection().get(1).gain()).isCloseTo(0.3, withinPercentage(10));
    assertThat(answer.metrics().get("baseline")).isCloseTo(1.875, withinPercentage(2));
  }

  @Test
  void refusesARumorWithNoSource() {
    assertThatThrownBy(() -> Instance.of("a b 1").with("k", 1).solve(SOLVER))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("--rumor", "--suspects");
  }

  @Test
  void refusesASourceAsASeed() {
    assertThatThrownBy(() -> FORK.evaluate(SOLVER, List.of(Pick.seed(0, 0))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("node 's' is a source");
  }

  @Test
  void refusesASuspectAsASeed() {
    Instance instance = FORK.with("suspects", Map.of("a", 0.5));

    assertThatThrownBy(() -> instance.evaluate(SOLVER, List.of(Pick.seed(1, 0))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("node 'a' is a suspect");
  }

  private static Answer assertCertifies(Instance instance, double saved) {
    Answer answer = instance.solve(SOLVER);
    assertThat(answer.stopReason()).contains(StopReason.TARGET_REACHED);
    assertThat(answer.objective().estimate()).isCloseTo(saved, withinPercentage(5));
    return answer;
  }
}
