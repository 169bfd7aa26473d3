package dev.grapevine.rcm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.testkit.Instance;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RcmSolverTest {
  private static final Solver SOLVER = new RcmSolver();
  private static final Instance PATH = Instance.of("s a 0.5", "a b 0.5", "c d 0.5");
  private static final Instance BOOST = PATH.with("seeds", List.of("s")).with("k", 1);
  private static final Instance STAR =
      Instance.of("h a 0.4", "h b 0.4", "h c 0.4", "h d 0.4", "h e 0.4")
          .with("problem", "joint")
          .with("budget", 2);

  @Test
  void aBoostIsScoredByItsGainBesideTheBaseline() {
    Answer solved = BOOST.solve(SOLVER);
    assertThat(PATH.names(solved.selection())).containsExactly("a");
    for (Answer answer : List.of(solved, BOOST.evaluate(SOLVER, solved.selection()))) {
      assertThat(answer.objective().estimate()).isCloseTo(0.375, within(0.02));
      assertThat(answer.metrics().get("baseline")).isCloseTo(1.75, within(0.03));
    }
  }

  /**
   * The upper side boosts a and b. Ψ also credits them with c where that needs its own boost and
   * one of theirs.
   */
  @Test
  void theSandwichGivesThePapersRatio() {
    Instance chain =
        Instance.of("s a 0.5", "a b 0.5", "b c 0.5").with("seeds", List.of("s")).with("k", 2);
    Answer answer =
        Execution.of(SOLVER, chain.problem(SOLVER).algorithm("sandwich").epsilon(0.01).build())
            .build()
            .solve();
    double baseline = 1 + 0.5 + 0.25 + 0.125;
    double gain =
        Exact.corrected(
                chain.graph(),
                chain.nodes(List.of("s", "a", "b", "c")),
                chain.nodes(List.of("s")),
                chain.nodes(List.of("a", "b")),
                2)
            - baseline;
    double credited = gain + 2 * 0.5 * 0.25 * 0.25;
    assertThat(answer.metrics().get("sandwichGainRatio")).isCloseTo(gain / credited, within(0.02));
    assertThat(answer.metrics().get("sandwichRatio"))
        .isCloseTo((baseline + gain) / (baseline + credited), within(0.007));
    assertThat(chain.solve(SOLVER).metrics()).doesNotContainKey("sandwichRatio");
  }

  @Test
  void seedsThatAreChosenFirstAreListedBeforeTheBoosts() {
    Answer answer = PATH.with("seed-count", 1).with("k", 1).solve(SOLVER);
    assertThat(PATH.names(answer.selection())).containsExactly("s", "a");
    assertThat(answer.selection()).extracting(Pick::role).containsExactly(Pick.SEED, Pick.BOOST);
    assertThat(answer.objective().estimate()).isCloseTo(0.375, within(0.02));
  }

  @Test
  void boostsThatGainOnlyTogetherAreFound() {
    Instance pair =
        Instance.of("s a 0", "a b 0", "s c 0")
            .with("boost-column", new float[] {1, 1, 1})
            .with("seeds", List.of("s"))
            .with("infected", List.of("b"));
    Answer answer = pair.with("k", 2).solve(SOLVER);
    assertThat(pair.names(answer.selection())).containsExactlyInAnyOrder("a", "b");
    assertThat(answer.objective().estimate()).isEqualTo(1);
    assertNoBoostHelps(pair.with("k", 1));
  }

  @Test
  void whereNoBoostCanHelpItSaysSoAtOnce() {
    assertNoBoostHelps(BOOST.with("boost-power", 1));
    assertNoBoostHelps(BOOST.with("infected", List.of("s", "d")));
    assertNoBoostHelps(BOOST.with("exclude", List.of("a", "b")));
    assertNoBoostHelps(BOOST.with("seeds", List.of("b")));
    assertNoBoostHelps(
        Instance.of("s a 1", "a b 1", "s b 0.5").with("seeds", List.of("s")).with("k", 1));
  }

  @Test
  void aRumorInfectsOneCascadeAndItsSourcesNeitherCountNorAreChosen() {
    Instance instance =
        Instance.of("r a 1", "a b 1", "r c 1", "r d 0", "d e 1", "e f 1")
            .with("rumor", List.of("r"))
            .with("problem", "seeds");
    Answer answer = instance.with("k", 2).solve(SOLVER);
    assertThat(instance.names(answer.selection())).containsExactly("a", "c");
    assertThat(answer.objective().estimate()).isEqualTo(3);
    assertThat(instance.evaluate(SOLVER, answer.selection()).objective().estimate()).isEqualTo(3);
  }

  @Test
  void theInstanceSeedDrawsTheRumorAndTheRandomSeedDoesNot() {
    Problem.Builder problem =
        Instance.random(1, 300, 3000)
            .with("rumor", NodeSet.of(IntStream.range(0, 30).toArray()))
            .with("seeds", NodeSet.of(99))
            .problem(SOLVER)
            .runs(1);
    List<String> notes = Execution.of(SOLVER, problem.build()).build().evaluate().notes();
    assertThat(Execution.of(SOLVER, problem.build()).randomSeed(5).build().evaluate().notes())
        .isEqualTo(notes);
    assertThat(Execution.of(SOLVER, problem.instanceSeed(5).build()).build().evaluate().notes())
        .isNotEqualTo(notes);
  }

  @Test
  void aJointBudgetGoesToBoostsWhereTheyClearlyDoBetter() {
    Answer answer = STAR.with("boost-cost", 0.2).with("boost-power", 4).solve(SOLVER);
    assertThat(answer.metrics()).containsEntry("seeds", 1.0).containsEntry("boosts", 5.0);
    assertThat(answer.metrics().get("seedsOnly")).isCloseTo(3.6, within(0.1));
    assertThat(answer.objective().lower()).isGreaterThan(5);
  }

  /** Each decoy corrects 12 nodes, and the hub 11 alone but 20 with its ten neighbors boosted. */
  @Test
  void aJointBudgetBuysTheSeedThatBoostsMakeBest() {
    List<String> arcs = new ArrayList<>();
    IntStream.range(0, 33).forEach(i -> arcs.add("decoy" + i % 3 + " x" + i + " 1"));
    IntStream.range(0, 10).forEach(i -> arcs.add("hub y" + i + " 0.1"));
    IntStream.range(0, 90).forEach(i -> arcs.add("y" + i % 10 + " z" + i + " 1"));
    Instance instance =
        Instance.of(arcs.toArray(String[]::new))
            .with("problem", "joint")
            .with("budget", 1.9)
            .with("boost-cost", 0.09);

    Answer answer = instance.solve(SOLVER);

    assertThat(instance.names(answer.selection())).startsWith("hub").hasSize(11);
    assertThat(answer.objective().estimate()).isCloseTo(20, withinPercentage(3));
    assertThat(answer.certifiedRatio().orElseThrow()).isGreaterThan(0.8);
  }

  /** A second seed adds 0.6 and a boost 0.24, so two boosts are just too few. */
  @ParameterizedTest
  @ValueSource(doubles = {0.5, 1, 3})
  void aJointBudgetGoesToSeedsOtherwise(double boostCost) {
    Answer answer = STAR.with("boost-cost", boostCost).solve(SOLVER);
    assertThat(answer.metrics()).containsEntry("seeds", 2.0).containsEntry("boosts", 0.0);
  }

  @Test
  void whatNoSeedCanUseGoesToBoosts() {
    Answer answer = STAR.with("budget", 1.3).solve(SOLVER);
    assertThat(answer.metrics()).containsEntry("seeds", 1.0).containsEntry("boosts", 3.0);
  }

  @Test
  void badInputIsRefusedWithItsCause() {
    Instance minSeeds = PATH.with("problem", "min-seeds");
    assertRefused(minSeeds.with("fraction", 0), "--fraction must be above 0 and at most 1");
    assertRefused(minSeeds.with("fraction", 1.5), "but is 1.5");
    assertRefused(minSeeds, "--problem min-seeds needs --fraction");
    assertRefused(BOOST.with("problem", "seeds"), "--problem seeds takes no --seeds");
    assertRefused(PATH.with("k", 1), "either --seeds, or --seed-count");
    assertRefused(BOOST.with("k", 5), "k is 5, but only 4 nodes");
    assertRefused(PATH.with("k", 3).with("seed-count", 3), "only 5 nodes can be chosen");
    assertRefused(
        Instance.of("s a 1").with("k", 1).with("seeds", List.of("s")).with("rumor", List.of("s")),
        "node 's' is a source of the rumor");
    assertRefused(BOOST.with("rumor", List.of("a")).with("infected", List.of("b")), "only one");
    assertRefused(STAR.with("budget", 0.5), "buys no seed");
    assertRefused(STAR.with("boost-cost", 0), "--boost-cost must be above 0");
    assertRefused(
        Instance.of("s a 0.5")
            .with("seeds", List.of("s"))
            .with("k", 1)
            .with("boost-column", new float[] {0.25f}),
        "from 's' to 'a' has the boosted probability 0.25, below its plain 0.5");
    assertThatThrownBy(() -> BOOST.solve(SOLVER, "mss")).hasMessageContaining("no algorithm mss");
  }

  private static void assertNoBoostHelps(Instance instance) {
    Answer answer = instance.solve(SOLVER);
    assertThat(answer.selection()).isEmpty();
    assertThat(answer.optimumUpperBound()).hasValue(0);
    assertThat(answer.notes()).anyMatch(note -> note.startsWith("No boost can help"));
  }

  private static void assertRefused(Instance instance, String message) {
    assertThatThrownBy(() -> instance.solve(SOLVER))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
