package dev.grapevine.abris;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.testkit.Instance;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The two halves of the certificate, each against the objective's definition. */
class BoundsTest {
  private static final int NODES = 40;
  private static final int TINY = 8;

  static IntStream seeds() {
    return IntStream.range(0, 40);
  }

  /**
   * Where many shares tie, the estimated gap is all noise, and an interval is most at risk. The
   * rough shares, which plan the walks, may be far off.
   */
  @ParameterizedTest
  @CsvSource({
    "2, 0.3, 0.2, 1, 0",
    "20, 0.3, 0, 1, 0",
    "20, 0.3, 0.02, 1, 0.3",
    "20, 0.01, 0.01, 5, 0.02",
    "5, 0.9, 0.1, 0.1, 0.5",
    "20, 0.3, 0, -1, 0.1"
  })
  void theIntervalOfWalksAllowsForTheErrorInEveryShare(
      int groups, double least, double range, double gamma, double planError) {
    SplittableRandom random = new SplittableRandom(1);
    Objective objective =
        gamma < 0 ? Objective.WORST_SHARE : Objective.disparity(NODES, groups, gamma);
    Strata strata = new Strata(ring(groups, objective));
    double[] rates = random.doubles(groups).map(part -> least + range * part).toArray();
    double[] shares = Arrays.copyOf(rates, groups + 1);
    shares[groups] = Arrays.stream(rates).average().orElseThrow();
    double truth = gamma < 0 ? Exact.worstShare(shares) : Exact.objective(NODES, gamma, shares);
    int wrong = 0;
    for (int trial = 0; trial < 200; trial++) {
      double[] rough =
          Arrays.stream(shares).map(s -> s + planError * random.nextDouble()).toArray();
      Interval interval =
          new Walks(strata, new int[0], rough, 0.01, 400.0 * groups)
              .measure(
                  (sampler, i, draws) -> random.doubles(draws).filter(u -> u < rates[i]).count(),
                  0.1)
              .objective();
      wrong += interval.lower() <= truth && truth <= interval.upper() ? 0 : 1;
    }

    assertThat(wrong).isLessThanOrEqualTo(10);
  }

  @Test
  void groupsFarFromBothEndsGetFewWalks() {
    Strata strata = new Strata(ring(4, Objective.disparity(NODES, 4, 10)));
    long[] draws = new long[4];
    new Walks(strata, new int[0], new double[] {0.1, 0.3, 0.4, 0.6, 0.35}, 0.001, 1e6)
        .measure((sampler, stratum, size) -> draws[stratum] = size, 0.1);

    assertThat(Math.min(draws[0], draws[3])).isGreaterThan(5 * Math.max(draws[1], draws[2]));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void walksAndCascadesBracketTheEnumeratedValue(int seed) {
    FairSpread model = tiny(seed);
    Run run = run(model, seed);
    int[] seeds = {0, 1};
    double[] shares =
        Exact.shares(model.graph(), model.diffusion(), model.groups(), NodeSet.of(seeds));
    Measured walked =
        new Walks(new Strata(model), seeds, model.ownShares(seeds), 1, 1 << 16)
            .measure((sampler, i, draws) -> run.tally(sampler, "walks/" + i, draws, 1)[0], 1e-4);
    Measured played = Cascades.play(run, model, seeds, "cascades", 1 << 13).measured(1e-4);

    for (Measured measured : List.of(walked, played)) {
      assertThat(measured.shares()).containsExactly(shares, within(0.03));
      assertThat(value(model, shares))
          .isBetween(measured.objective().lower() - 1e-6, measured.objective().upper() + 1e-6);
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void allGroupWeightsValueEveryReachAtLeastAsTheObjectiveDoes(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    FairSpread model = tiny(seed);
    Cells cells = new Cells(model);
    double[] weights = randomWeights(model, random).byCell(cells);
    for (int trial = 0; trial < 50; trial++) {
      double[] reach = random.doubles(TINY).map(u -> u < 0.3 ? 0 : u > 0.7 ? 1 : u).toArray();

      assertThat(IntStream.range(0, TINY).mapToDouble(v -> weights[cells.of(v)] * reach[v]).sum())
          .isGreaterThanOrEqualTo(value(model, Exact.shares(model.groups(), reach)) - 1e-9);
    }
  }

  /**
   * The weighted spread is what the bound is really about, and is far nearer to it than the
   * objective. Few candidates, a sentinel and a poor guess must not make it false.
   */
  @ParameterizedTest
  @MethodSource("seeds")
  void theBoundCoversTheBestWeightedSpreadOfAllNodes(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    FairSpread model = tiny(seed);
    Strata strata = new Strata(model);
    GroupWeights weights = randomWeights(model, random);
    double[] byCell = weights.byCell(strata.cells);
    double best = Double.NEGATIVE_INFINITY;
    for (int first = 0; first < TINY; first++) {
      for (int second = 0; second < first; second++) {
        double[] reach = Exact.reach(model, NodeSet.of(first, second));
        best =
            Math.max(
                best,
                IntStream.range(0, TINY)
                    .mapToDouble(v -> byCell[strata.cells.of(v)] * reach[v])
                    .sum());
      }
    }
    boolean handicapped = seed % 4 == 3;
    int[] sentinels = handicapped ? new int[] {2} : new int[0];
    int[] candidates = IntStream.range(0, handicapped || seed % 4 == 2 ? 3 : TINY).toArray();
    Run run = run(model, seed);
    List<List<SampleBlock>> blocks =
        IntStream.range(0, strata.count())
            .mapToObj(
                i ->
                    run.pool(strata.get(i).sets(NodeSet.of(sentinels)), "bound/" + i)
                        .growTo(strata.scale(i) > 0 ? 1 << 15 : 0)
                        .blocks())
            .toList();
    WeightFit fit = new WeightFit(weights, new Int2DoubleOpenHashMap(), random.nextDouble());
    try (Hypergraph fresh =
        new Hypergraph(
            run,
            new Samples(strata, blocks, sentinels),
            Constraint.budget(2, NodeSet.EMPTY),
            candidates)) {
      double upper =
          new OptimumBound(fresh, Constraint.budget(2, NodeSet.EMPTY), fit, 1e-4).compute().upper();

      assertThat(upper).isGreaterThanOrEqualTo(Math.min(best, model.objective().most()) - 1e-6);
      if (candidates.length == TINY) {
        assertThat(upper).isLessThan(best + 0.15 * TINY * strata.cells.meanMagnitude(byCell));
      }
    }
  }

  private static GroupWeights randomWeights(FairSpread model, SplittableRandom random) {
    double[] pace =
        random
            .doubles(model.everyone())
            .map(u -> 4 * model.objective().bottom() * (u + 0.1))
            .toArray();
    return GroupWeights.bySize(model).toward(random.doubles(model.everyone()).toArray(), pace);
  }

  private static double value(FairSpread model, double[] shares) {
    return model.objective().equals(Objective.WORST_SHARE)
        ? Exact.worstShare(shares)
        : Exact.objective(TINY, model.objective().top() / TINY, shares);
  }

  private static Run run(FairSpread model, int seed) {
    return Execution.of(new AbrisSolver(), Problem.on(model.graph()).build())
        .randomSeed(seed)
        .build();
  }

  /** Overlapping groups, either model and objective, and likely or unlikely arcs. */
  private static FairSpread tiny(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Graph graph =
        seed % 5 < 2
            ? Exact.weakened(Instance.random(seed, TINY, 11).graph())
            : Instance.random(seed, TINY, 11).graph();
    int count = random.nextInt(2, 5);
    Groups groups =
        Exact.groups(
            TINY,
            IntStream.range(0, count)
                .mapToObj(group -> random.ints(random.nextInt(1, 6), 0, TINY).toArray())
                .toArray(int[][]::new));
    return new FairSpread(
        graph,
        random.nextBoolean() ? Diffusion.IC : Diffusion.LT,
        groups,
        seed % 3 == 0
            ? Objective.WORST_SHARE
            : Objective.disparity(TINY, count, random.nextDouble(2)));
  }

  /** Equal groups that divide a ring of certain arcs. */
  private static FairSpread ring(int groupCount, Objective objective) {
    GraphBuilder builder = new GraphBuilder();
    IntStream.range(0, NODES).forEach(v -> builder.arc("" + v, "" + (v + 1) % NODES, 1));
    int[][] members =
        IntStream.range(0, groupCount)
            .mapToObj(
                group -> IntStream.range(0, NODES).filter(v -> v % groupCount == group).toArray())
            .toArray(int[][]::new);
    return new FairSpread(builder.build(), Diffusion.IC, Exact.groups(NODES, members), objective);
  }
}
