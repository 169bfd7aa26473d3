package dev.grapevine.abris;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.testkit.Instance;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
      int[] chosen = AbrisG.greedy(hypergraph);
      for (int size = 0; size < K; size++) {
        int[] before = Arrays.copyOf(chosen, size);
        int lagging = Objective.worst(shares(hypergraph, before));

        assertThat(shares(hypergraph, Arrays.copyOf(chosen, size + 1))[lagging])
            .isCloseTo(
                withOneMore(before)
                    .mapToDouble(set -> shares(hypergraph, set)[lagging])
                    .max()
                    .orElseThrow(),
                within(1e-9));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void swapsEndWhereNoSingleSwapGains(int seed) {
    try (Hypergraph hypergraph = hypergraph(seed)) {
      SmoothObjective objective = new SmoothObjective(hypergraph.model.objective(), 0.01);
      int[] chosen = Swaps.descend(hypergraph, new Coverage(hypergraph, 0, 1, 2), objective);

      for (int leaving : chosen) {
        assertThat(withOneMore(Arrays.stream(chosen).filter(node -> node != leaving).toArray()))
            .allMatch(
                set ->
                    objective.value(shares(hypergraph, set))
                        <= objective.value(shares(hypergraph, chosen)) + 1e-3);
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
              .map(set -> shares(hypergraph, set))
              .mapToDouble(shares -> shares[Objective.worst(shares)])
              .max()
              .orElseThrow();
      MultiplicativeWeights weights = new MultiplicativeWeights(hypergraph, 0.2);

      assertThat(weights.reach(best / 2)).isTrue();
      assertThat(Arrays.stream(shares(hypergraph, weights.best()), 0, 3))
          .allMatch(share -> share >= best / 2);
      assertThat(weights.reach(best + 1e-9)).isFalse();
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void annealingComesNearTheBestOfAllSelections(int seed) {
    try (Hypergraph hypergraph = hypergraph(seed, 1 << 13)) {
      FairSpread model = hypergraph.model;
      double best =
          withOneMore()
              .flatMap(SelectionTest::withOneMore)
              .flatMap(SelectionTest::withOneMore)
              .filter(set -> set[0] < set[1] && set[1] < set[2])
              .mapToDouble(set -> model.value(shares(hypergraph, set)))
              .max()
              .orElseThrow();

      assertThat(model.value(shares(hypergraph, new Annealing().select(hypergraph))))
          .isGreaterThan(best - 0.04 * Math.abs(best));
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aChangingCoverageAgreesWithCountingAnew(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    try (Hypergraph hypergraph = hypergraph(seed)) {
      Coverage coverage = new Coverage(hypergraph, 3, 4);
      for (int slot : random.ints(40, 0, NODES).toArray()) {
        if (coverage.contains(slot)) {
          coverage.remove(slot);
        } else {
          double[] promised = coverage.sharesWith(slot, new double[4]);
          coverage.add(slot);
          assertThat(promised).containsExactly(shares(hypergraph, coverage.slots()), within(1e-9));
        }
        assertThat(coverage.shares())
            .containsExactly(shares(hypergraph, coverage.slots()), within(1e-9));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"IC, false", "LT, false", "IC, true", "LT, true"})
  void theHypergraphAThinnedOneAndASurveyShowTheTrueShares(Diffusion diffusion, boolean weak) {
    Graph plain = Instance.random(2, 8, 13).graph();
    Graph graph = weak ? Exact.weakened(plain) : plain;
    Groups groups = Exact.groups(8, new int[] {6}, new int[] {0, 2, 3, 4}, new int[] {3, 4, 7});
    int[] seeds = {0, 1};
    double[] exact = Exact.shares(graph, diffusion, groups, NodeSet.of(seeds));
    FairSpread model = new FairSpread(graph, diffusion, groups, Objective.disparity(8, 3, 1));
    try (Hypergraph hypergraph = hypergraph(model, 1 << 16);
        Hypergraph thinned = hypergraph.thinned(hypergraph.edges.entries() * 3 / 4)) {
      assertThat(thinned.edges.entries()).isLessThan(hypergraph.edges.entries());
      assertThat(shares(hypergraph, seeds)).containsExactly(exact, within(0.01));
      assertThat(shares(thinned, seeds)).containsExactly(exact, within(0.03));
      // A rough share of 0 promises flawless walks, and one of 1/2 the noisiest.
      for (double rough : new double[] {0, 0.5}) {
        assertThat(
                new Survey(hypergraph, seeds, new double[] {rough, rough, rough, 0.25})
                    .shares("test"))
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
    return hypergraph(seed, 256);
  }

  private static Hypergraph hypergraph(int seed, long draws) {
    Graph graph = Instance.random(seed, NODES, 70).graph();
    Groups groups =
        Exact.groups(
            NODES,
            IntStream.range(0, 4).toArray(),
            IntStream.range(2, 12).toArray(),
            IntStream.range(12, 22).toArray());
    return hypergraph(
        new FairSpread(graph, Diffusion.IC, groups, Objective.disparity(NODES, 3, 1)), draws);
  }

  /** Every node is a candidate, so slots are nodes. */
  private static Hypergraph hypergraph(FairSpread model, long draws) {
    Run run = Execution.of(new AbrisSolver(), Problem.on(model.graph()).build()).build();
    Strata strata = new Strata(model);
    double[] sizes = new double[strata.count()];
    Arrays.fill(sizes, (double) draws);
    Samples samples =
        new ChoosingSamples(run, strata, Constraint.budget(K, NodeSet.EMPTY))
            .grow(sizes, Greedy::filled, new int[0]);
    return new Hypergraph(
        run,
        samples,
        Constraint.budget(K, NodeSet.EMPTY),
        IntStream.range(0, model.graph().nodeCount()).toArray());
  }

  private static double[] shares(Hypergraph hypergraph, int[] slots) {
    return new Greedy(hypergraph, slots).shares();
  }
}
