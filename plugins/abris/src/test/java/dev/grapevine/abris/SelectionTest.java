package dev.grapevine.abris;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.groups.GroupCoverage;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.testkit.Instance;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each way of choosing, against a plain search of the same samples. */
class SelectionTest {
  private static final int NODES = 24;
  private static final int K = 3;

  static IntStream seeds() {
    return IntStream.range(0, 10);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void abrisGAlwaysTakesTheBestNodeForTheGroupThatLags(int seed) {
    try (Hypergraph hypergraph = hypergraph(seed)) {
      int[] chosen = AbrisG.greedy(hypergraph).nodes();
      for (int size = 0; size < K; size++) {
        int[] before = Arrays.copyOf(chosen, size);
        int lagging = hypergraph.model.worst(hypergraph.shares(before));

        assertThat(hypergraph.shares(Arrays.copyOf(chosen, size + 1))[lagging])
            .isEqualTo(
                withOneMore(before)
                    .mapToDouble(set -> hypergraph.shares(set)[lagging])
                    .max()
                    .orElseThrow());
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void swapsEndWhereNoSingleSwapGains(int seed) {
    try (Hypergraph hypergraph = hypergraph(seed)) {
      SoftObjective objective = new SoftObjective(hypergraph.model, 0.01);
      GroupCoverage coverage = hypergraph.cover(0, 1, 2);
      Swaps.improve(hypergraph, coverage, objective);
      int[] chosen = coverage.nodes();

      for (int leaving : chosen) {
        assertThat(withOneMore(Arrays.stream(chosen).filter(node -> node != leaving).toArray()))
            .allMatch(
                set ->
                    objective.value(hypergraph.shares(set))
                        <= objective.value(hypergraph.shares(chosen)) + 1e-3);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void multiplicativeWeightsReachHalfOfTheBestWorstShareAndNeverClaimMoreThanIt(int seed) {
    try (Hypergraph hypergraph = hypergraph(seed)) {
      double best =
          withOneMore()
              .flatMap(SelectionTest::withOneMore)
              .flatMap(SelectionTest::withOneMore)
              .map(hypergraph::shares)
              .mapToDouble(shares -> shares[hypergraph.model.worst(shares)])
              .max()
              .orElseThrow();
      MultiplicativeWeights weights = new MultiplicativeWeights(hypergraph, 0.2);

      assertThat(weights.reach(best / 2)).isTrue();
      assertThat(Arrays.stream(hypergraph.shares(weights.best()), 0, 3))
          .allMatch(share -> share >= best / 2);
      assertThat(weights.reach(best + 1e-9)).isFalse();
    }
  }

  @ParameterizedTest
  @EnumSource(Diffusion.class)
  void aSurveyFindsTheTrueSharesWhateverTheRoughOnesSay(Diffusion diffusion) {
    Graph graph = Instance.random(2, 8, 13).graph();
    Groups groups = Exact.groups(8, new int[] {6}, new int[] {0, 2, 3, 4, 5, 7});
    double[] exact = Exact.shares(graph, diffusion, groups, NodeSet.of(0, 1));
    try (Hypergraph hypergraph = hypergraph(new FairSpread(graph, diffusion, groups, 1), 1 << 16)) {
      // A rough share of 0 promises flawless walks, and one of 1/2 the noisiest.
      for (double rough : new double[] {0, 0.5}) {
        assertThat(
                Survey.shares(hypergraph, 0, new int[] {0, 1}, new double[] {rough, rough, 0.25}))
            .containsExactly(exact, within(0.01));
      }
    }
  }

  @Test
  void roundingKeepsEachNodeAsOftenAsTheSetsHoldIt() {
    List<int[]> sets =
        List.of(new int[] {0, 1, 2}, new int[] {0, 3, 4}, new int[] {0, 1}, new int[] {4, 1, 5});
    Rng rng = Rng.of(1, "test", 0);
    double[] frequency = new double[6];
    for (int trial = 0; trial < 10_000; trial++) {
      int[] rounded = SwapRounding.round(sets, rng);
      assertThat(rounded).hasSizeBetween(2, 3).doesNotHaveDuplicates();
      Arrays.stream(rounded).forEach(node -> frequency[node] += 1e-4);
    }

    assertThat(frequency)
        .containsExactly(new double[] {0.75, 0.75, 0.25, 0.25, 0.5, 0.25}, within(0.02));
  }

  private static Stream<int[]> withOneMore(int... set) {
    return IntStream.range(0, NODES)
        .filter(node -> Arrays.stream(set).noneMatch(member -> member == node))
        .mapToObj(node -> IntStream.concat(Arrays.stream(set), IntStream.of(node)).toArray());
  }

  private static Hypergraph hypergraph(int seed) {
    Graph graph = Instance.random(seed, NODES, 70).graph();
    Groups groups =
        Exact.groups(
            NODES,
            IntStream.range(0, 4).toArray(),
            IntStream.range(2, 12).toArray(),
            IntStream.range(12, 22).toArray());
    return hypergraph(new FairSpread(graph, Diffusion.IC, groups, 1), 256);
  }

  private static Hypergraph hypergraph(FairSpread model, long draws) {
    Run run = Execution.of(new AbrisSolver(), Problem.on(model.graph()).build()).build();
    List<Pool> pools = model.strata().pools(run, "choose", NodeSet.EMPTY);
    pools.forEach(pool -> pool.growTo(draws));
    return new Hypergraph(run, model, Constraint.budget(K, NodeSet.EMPTY), pools, new int[0]);
  }
}
