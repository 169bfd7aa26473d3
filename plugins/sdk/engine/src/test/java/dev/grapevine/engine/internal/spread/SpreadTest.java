package dev.grapevine.engine.internal.spread;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.Scratch;
import dev.grapevine.engine.bounds.Binomial;
import dev.grapevine.engine.bounds.Moments;
import dev.grapevine.engine.coverage.CoverageModel;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.simulation.Cascade;
import dev.grapevine.engine.simulation.Simulation;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the split, the cascades and the words of worlds against a coin for every arc. */
class SpreadTest {
  private static final int NODES = 300;
  private static final int[] SEEDS = {0, 7, 150};

  static Stream<Arguments> models() {
    SplittableRandom random = new SplittableRandom(5);
    return Stream.of(
        model("small constant", Diffusion.IC, true, degree -> 0.02),
        model("small per arc", Diffusion.IC, true, degree -> 0.05 * random.nextDouble()),
        model("a few certain arcs", Diffusion.IC, true, degree -> random.nextInt(40) == 0 ? 1 : 0),
        model("so small that the scale is padded", Diffusion.IC, true, degree -> 0.001),
        model("small thresholds", Diffusion.LT, true, degree -> 0.6 * random.nextDouble() / degree),
        model("weighted cascade", Diffusion.IC, false, degree -> 1.0 / degree),
        model("giant cascades", Diffusion.IC, false, degree -> 0.4),
        model("full thresholds", Diffusion.LT, false, degree -> 1.0 / degree));
  }

  private static Arguments model(
      String name, Diffusion diffusion, boolean split, IntToDoubleFunction probability) {
    return Arguments.of(name, diffusion, split, Scratch.skewed(1, NODES, 1800, probability));
  }

  private static Spread spread(Run run, Graph graph, Diffusion diffusion, boolean weighted) {
    double[] weights = IntStream.range(0, NODES).mapToDouble(node -> node % 7 * 0.5).toArray();
    Roots roots = weighted ? Roots.weighted(weights) : Roots.all(graph);
    return Spread.of(run, graph, new Influence(diffusion, roots));
  }

  private static Moments simulated(Run run, Spread spread, int[] seeds) {
    return Simulation.play(
            run,
            "truth",
            10_000,
            1,
            () -> {
              Cascade cascade = new Cascade(run, spread.graph(), spread.diffusion());
              return (rng, measures) -> {
                cascade.clear();
                Arrays.stream(seeds).forEach(seed -> cascade.seed(seed, rng));
                measures[0] =
                    IntStream.range(0, cascade.size())
                        .map(cascade::node)
                        .mapToDouble(spread::weight)
                        .sum();
              };
            })
        .get(0);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("models")
  void theExactPartAndTheSetsAddUpToTheSpread(
      String name, Diffusion diffusion, boolean split, Graph graph) {
    for (boolean weighted : new boolean[] {false, true}) {
      Scratch.run(
          graph,
          2,
          run -> {
            Spread spread = spread(run, graph, diffusion, weighted);
            Moments truth = simulated(run, spread, SEEDS);
            int draws = 1 << 17;
            double hit =
                (double) run.tally(spread.hits(NodeSet.of(SEEDS)), "hits", draws, 1)[0] / draws;
            double error =
                Math.hypot(
                    truth.standardError(), spread.scale() * Math.sqrt(hit * (1 - hit) / draws));

            assertThat(spread.isSplit()).isEqualTo(split);
            assertThat(Arrays.stream(SEEDS).mapToDouble(spread::exact).sum() + spread.scale() * hit)
                .isCloseTo(truth.mean(), within(4.5 * error));
          });
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("models")
  void aForwardCheckIsRightAndHasAboutItsMargin(
      String name, Diffusion diffusion, boolean split, Graph graph) {
    Scratch.run(
        graph,
        2,
        run -> {
          Spread spread = spread(run, graph, diffusion, true);
          Moments truth = simulated(run, spread, SEEDS);
          double margin = 0.03 * truth.mean();
          ForwardCheck forward = new ForwardCheck(run, spread, null);
          forward.explore(SEEDS, 0, 1e9);
          forward.check(SEEDS, margin, 1e-4);
          Interval checked = forward.check(SEEDS, margin, 1e-4).objective();

          assertThat(checked.estimate())
              .isCloseTo(truth.mean(), within(margin + 4 * truth.standardError()));
          assertThat(checked.lower())
              .isBetween(
                  checked.estimate() - 1.5 * margin, truth.mean() + 4 * truth.standardError());
        });
  }

  /** A check that has only seen cascades that pass the gate is the likeliest to claim too much. */
  @ParameterizedTest
  @ValueSource(doubles = {0.02, 0.5, 0.9, 0.98})
  void forwardChecksFailNoMoreOftenThanTheirRisk(double gate) {
    GraphBuilder builder = new GraphBuilder().arc("seed", "gate", gate);
    IntStream.range(0, 20).forEach(leaf -> builder.arc("gate", "leaf" + leaf, 1));
    Graph graph = builder.build();
    int[] seeds = {graph.names().find("seed")};
    Scratch.run(
        graph,
        1,
        run -> {
          Spread spread = Spread.of(run, graph, new Influence(Diffusion.IC, Roots.all(graph)));
          ForwardCheck forward = new ForwardCheck(run, spread, null);
          forward.explore(seeds, 0, 1e9);
          long wrong =
              IntStream.range(0, 400)
                  .filter(i -> forward.check(seeds, 0.4, 0.1).objective().lower() > 1 + 21 * gate)
                  .count();
          assertThat(wrong).isLessThanOrEqualTo(40);
        });
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("models")
  void aResidualGainIsTheDifferenceOfTwoSpreads(
      String name, Diffusion diffusion, boolean split, Graph graph) {
    Scratch.run(
        graph,
        2,
        run -> {
          Spread spread = spread(run, graph, Diffusion.IC, true);
          Moments before = simulated(run, spread, new int[] {1, 2});
          Moments after = simulated(run, spread, new int[] {1, 2, 20});
          int words = 256;
          try (Residual residual = new Residual(run, spread, words)) {
            assertThat(residual.start(new int[] {1})).isTrue();
            residual.add(2);
            assertThat(residual.gains(new int[] {20}, new int[] {words})[0].mean() * spread.total())
                .isCloseTo(after.mean() - before.mean(), within(0.02 + 4 * after.standardError()));
          }
        });
  }

  @ParameterizedTest
  @ValueSource(floats = {0, 1e-3f, 0.1f, 0.5f, 0.77f, 1})
  void aWordsCoinsHaveTheirProbabilityAndDoNotDependOnWhichAreAskedFor(float probability) {
    long live = 0;
    int words = 20_000;
    for (int word = 0; word < words; word++) {
      long key = Rng.hash(1, word);
      long some = Rng.hash(2, word);
      long all = Residual.liveIn(-1, probability, key);
      assertThat(Residual.liveIn(some, probability, key)).isEqualTo(all & some);
      live += Long.bitCount(all);
    }
    Interval seen = Binomial.interval(live, 64L * words, 1e-6);
    assertThat((double) probability).isBetween(seen.lower(), seen.upper());
  }

  @ParameterizedTest
  @ValueSource(longs = {128, 1 << 14, 1 << 30})
  void theWidestMarginIsNoLessThanThatOfAnyCount(long size) {
    SplittableRandom random = new SplittableRandom(size);
    for (int trial = 0; trial < 30; trial++) {
      long most = random.nextLong(size + 1);
      double widest = SpreadBound.widestMargin(most, size, 1e-7);
      for (int part = 0; part <= 16; part++) {
        long count = most * part / 16;
        assertThat(Binomial.upper(count, size, 1e-7) - (double) count / size)
            .isLessThanOrEqualTo(widest * (1 + 1e-6));
      }
    }
  }

  @Test
  void aWalkThatIsGivenUpCountsAsCutAndNoShorterOneDoes() {
    GraphBuilder builder = new GraphBuilder();
    IntStream.range(0, 99).forEach(node -> builder.arc("" + node, "" + (node + 1), 1));
    Graph path = builder.build();
    int end = path.names().find("99");
    Scratch.run(
        path,
        2,
        run -> {
          Spread spread = Spread.of(run, path, new Influence(Diffusion.IC, Roots.all(path)));
          IntSummaryStatistics whole = new IntSummaryStatistics();
          for (SampleBlock block :
              run.pool(spread.sets(NodeSet.of(end), 30), "sets").growTo(4096).blocks()) {
            IntStream.range(0, block.size())
                .filter(sample -> block.values()[block.end(sample) - 1] != CoverageModel.CUT)
                .forEach(sample -> whole.accept(block.end(sample) - block.begin(sample)));
          }
          assertThat(whole.getMax()).isEqualTo(30);
          assertThat((double) whole.getCount()).isCloseTo(0.3 * 4096, within(120.0));
        });
  }
}
