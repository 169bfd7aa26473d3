package dev.grapevine.im;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.parameter.NodeTable;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.host.MemoryBudget;
import dev.grapevine.testkit.Instance;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Graphs on which a small pilot, greedy or the samples mislead. Their true values are plain. */
class HardCasesTest {
  private static final Solver SOLVER = new ImSolver();

  private static GraphBuilder ring(GraphBuilder builder, String name, int size) {
    IntStream.range(0, size).forEach(i -> builder.arc(name + i, name + (i + 1) % size, 1));
    return builder;
  }

  private static GraphBuilder star(
      GraphBuilder builder, String hub, String leaf, int size, double probability) {
    IntStream.range(0, size).forEach(i -> builder.arc(hub, leaf + i, probability));
    return builder;
  }

  private static Answer certified(Instance instance, double optimum, long randomSeed) {
    Answer answer =
        Execution.of(SOLVER, instance.problem(SOLVER).build())
            .randomSeed(randomSeed)
            .threads(2)
            .memory(MemoryBudget.of(512 << 20))
            .build()
            .solve();
    assertThat(answer.stopReason()).contains(StopReason.TARGET_REACHED);
    assertThat(optimum)
        .isBetween(answer.objective().lower(), answer.optimumUpperBound().orElseThrow());
    return answer;
  }

  @Test
  void aSentinelInTheLastPlaceIsCertified() {
    GraphBuilder builder = ring(new GraphBuilder(), "r", 1000);
    IntStream.range(0, 1000).forEach(i -> builder.arc("a" + i, "b" + i, 1));
    Instance instance = Instance.of(builder.build()).with("k", 1);

    assertThat(instance.names(certified(instance, 1000, 0).selection()))
        .singleElement()
        .asString()
        .startsWith("r");
  }

  /** Some decoy is in all 16 sets of the pilot, and has more arcs than the hub that it leads to. */
  @Test
  void aDecoyThatThePilotPrefersIsGivenUp() {
    int leaves = 100_000;
    GraphBuilder builder = new GraphBuilder();
    IntStream.range(0, leaves)
        .forEach(i -> builder.arc("feeder" + i, "gate", 0.7).arc("feeder" + i, "spare", 1e-9));
    builder.arc("hub", "gate", 1).arc("gate", "prize", 1);
    Graph graph = builder.build();
    double[] weights = new double[graph.nodeCount()];
    weights[graph.names().find("prize")] = 100;
    Instance instance = Instance.of(graph).with("k", 1).with("weights", new NodeTable(weights));

    assertThat(instance.names(certified(instance, 100, 0).selection()))
        .containsAnyOf("hub", "gate", "prize");
  }

  @Test
  void oneOfTwoGiantsIsCertified() {
    Instance instance =
        Instance.of(ring(ring(new GraphBuilder(), "a", 1200), "b", 1500).build()).with("k", 1);

    assertThat(instance.names(certified(instance, 1500, 0).selection()))
        .singleElement()
        .asString()
        .startsWith("b");
  }

  /**
   * Each hub is worth 1.2 and each other node 1.1 at most, which a few samples cannot tell apart.
   */
  @ParameterizedTest
  @CsvSource({"ic, 20", "lt, 20", "ic, 50"})
  void smallSpreadsAreRankedWithoutNoise(String model, int every) {
    GraphBuilder builder = new GraphBuilder();
    for (int i = 0; i < 20 * every; i++) {
      boolean hub = i % every == 0;
      star(builder, (hub ? "hub" : "other") + i, i + "-", hub ? 200 : 100, 0.001);
    }
    Instance instance = Instance.of(builder.build()).with("k", 20).with("model", model);
    assertThat(instance.names(certified(instance, 24, 0).selection()))
        .hasSize(20)
        .allMatch(name -> name.startsWith("hub"));
  }

  /** The largest stars add the least, as the giant nearly always takes them anyway. */
  @Test
  void seedsBesideAGiantAreChosenOnWhatItLeaves() {
    GraphBuilder builder = ring(new GraphBuilder(), "r", 20_000);
    for (int i = 0; i < 300; i++) {
      star(builder, "taken" + i, "t" + i + "-", 30, 0.9).arc("r" + i, "taken" + i, 0.95);
      star(builder, (i % 30 == 0 ? "best" : "other") + i, i + "-", i % 30 == 0 ? 14 : 10, 0.5);
    }
    Instance instance = Instance.of(builder.build()).with("k", 11);
    double optimum = 20_000 + 300 * 0.95 * 28 + 10 * 8;
    assertThat(instance.names(certified(instance, optimum, 0).selection()).subList(1, 11))
        .allMatch(name -> name.startsWith("best"));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-30, 1e-9})
  void seedsThatReachNoOneAreWorthThemselves(double probability) {
    Instance instance =
        Instance.of(star(new GraphBuilder(), "hub", "leaf", 3000, probability).build())
            .with("k", 7);
    Answer answer = instance.solve(SOLVER);
    assertThat(answer.stopReason()).contains(StopReason.TARGET_REACHED);
    assertThat(answer.objective().estimate()).isCloseTo(7, within(1e-4));
    assertThat(answer.optimumUpperBound().orElseThrow())
        .isGreaterThanOrEqualTo(7 + 3000 * probability);
  }

  /**
   * Neighboring stars differ by half a percent, and the counts that certify them by ten times that.
   */
  @Test
  void whereDegreeTellsTheGainTheLuckyDoNotWin() {
    GraphBuilder builder = new GraphBuilder();
    IntStream.range(0, 300).forEach(i -> star(builder, "hub" + (20 + i), i + "-", 20 + i, 0.9));
    Instance instance = Instance.of(builder.build()).with("k", 20);
    double optimum = 20 + 0.9 * IntStream.range(300, 320).sum();
    double value =
        instance.names(certified(instance, optimum, 0).selection()).stream()
            .mapToDouble(name -> 1 + 0.9 * Integer.parseInt(name.substring(3)))
            .sum();
    assertThat(value).isGreaterThan(0.998 * optimum);
  }

  @Test
  void aNodeThatItsDegreeBeliesIsStillFound() {
    GraphBuilder builder = new GraphBuilder();
    IntStream.range(0, 300).forEach(i -> star(builder, "hub" + i, i + "-", 100, 0.9));
    IntStream.range(0, 150).forEach(i -> builder.arc("chain" + i, "chain" + (i + 1), 1));
    Instance instance = Instance.of(builder.build()).with("k", 5);
    assertThat(instance.names(certified(instance, 151 + 4 * 91, 0).selection())).contains("chain0");
  }

  private static Instance weighted(Graph graph, double usual, Map<String, Double> others) {
    double[] weights = new double[graph.nodeCount()];
    Arrays.setAll(weights, node -> others.getOrDefault(graph.names().name(node), usual));
    return Instance.of(graph).with("k", 1).with("weights", new NodeTable(weights));
  }

  @Test
  void aHeavyNodeThatNoSampleHoldsBeatsASentinel() {
    Graph graph = ring(new GraphBuilder(), "r", 1000).arc("vip", "z", 0.01).build();
    Instance instance = weighted(graph, 1, Map.of("vip", 5000.0));
    assertThat(instance.names(certified(instance, 5000.01, 0).selection())).containsExactly("vip");
  }

  @Test
  void aValueThatCascadesSeldomShowIsCheckedBackwards() {
    Graph graph = new GraphBuilder().arc("a", "prize", 0.0003).arc("x", "y", 0.01).build();
    Instance instance =
        weighted(graph, 0.1, Map.of("a", 1.0, "prize", 1e4)).with("exclude", List.of("prize"));
    assertThat(instance.names(certified(instance, 4, 0).selection())).containsExactly("a");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-310, 1e-90, 1e90, 1e308})
  void theSizeOfTheWeightsDoesNotMatter(double weight) {
    Graph graph = new GraphBuilder().arc("a", "b", 0.01).arc("c", "b", 0.01).build();
    Instance instance = weighted(graph, weight / 10, Map.of("a", weight));
    assertThat(instance.names(certified(instance, 1.001 * weight, 0).selection()))
        .containsExactly("a");
  }

  @Test
  void aBaselineTakesAnEpsilonThatLeavesNoTarget() {
    Problem problem =
        Instance.random(1, 20, 40)
            .with("k", 2)
            .problem(SOLVER)
            .algorithm("degree")
            .epsilon(0.7)
            .build();
    assertThat(Execution.of(SOLVER, problem).build().solve().selection()).hasSize(2);
  }

  @Test
  void aSwapMendsGreedysWorstCase() {
    GraphBuilder builder = new GraphBuilder();
    star(star(builder, "left", "a", 110, 1), "left", "b", 90, 1);
    star(star(builder, "right", "c", 110, 1), "right", "d", 90, 1);
    star(star(builder, "middle", "a", 110, 1), "middle", "c", 110, 1);
    Instance instance = Instance.of(builder.build()).with("k", 2);

    assertThat(instance.names(certified(instance, 402, 0).selection()))
        .containsExactlyInAnyOrder("left", "right");
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "opim-c", "imm", "degree"})
  void aBudgetOfAllNodesReachesThemAllAndIsOptimal(String algorithm) {
    Instance instance = Instance.random(1, 5000, 10_000).with("k", 5000);
    Answer answer = instance.solve(SOLVER, algorithm);

    assertThat(answer.selection()).hasSize(5000);
    assertThat(answer.certifiedRatio()).hasValue(1);
    assertThat(answer.stopReason()).contains(StopReason.TARGET_REACHED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ic", "lt"})
  void theBudgetIsSpentOnJustThoseNodesThatAddSomething(String model) {
    Instance instance =
        Instance.of(
                "big sure 1", "big slight 0.5", "helper barred 1e-9", "idle sure 0", "idle2 idle 1")
            .with(
                "weights",
                Map.of(
                    "big", 1e9, "sure", 1, "slight", 1e-9, "barred", 1, "helper", 0, "idle", 0,
                    "idle2", 0))
            .with("exclude", List.of("barred"))
            .with("model", model)
            .with("k", 6);
    Answer answer = instance.solve(SOLVER);

    assertThat(instance.names(answer.selection())).containsExactly("big", "slight", "helper");
    assertThat(answer.isOptimal()).isTrue();
    assertThat(instance.with("k", 2).solve(SOLVER).isOptimal()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"ic", "lt"})
  void anEvaluationOfASmallSpreadInALargeGraphHasANearUpperEnd(String model) {
    GraphBuilder builder = star(new GraphBuilder(), "hub", "leaf", 200, 0.5);
    IntStream.range(0, 25_000).forEach(i -> builder.arc("a" + i, "b" + i, 0.5));
    Instance instance =
        Instance.of(builder.build()).with("model", model).with("seeds", List.of("hub"));
    Answer answer =
        Execution.of(SOLVER, instance.problem(SOLVER).runs(200).build()).build().evaluate();

    assertThat(answer.objective().upper()).isBetween(101.0, 110.0);
    assertThat(answer.objective().lower()).isBetween(85.0, 101.0);
  }
}
