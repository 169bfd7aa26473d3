package dev.grapevine.engine.coverage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.Problem;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.Scratch;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.simulation.Cascade;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class MaxCoverageTest {
  private static final int NODES = 12;
  private static final Graph GRAPH = Scratch.skewed(1, NODES, 20, degree -> 0.5);

  /** Sets with correlated members, on which greedy is often not optimal. Some are cut short. */
  private record Clumps(long seed, double cut) implements Sampler {
    @Override
    public Supplier<Drawer> prepare(Graph graph) {
      return () ->
          (rng, count, sink) -> {
            for (int i = 0; i < count; i++) {
              int clump = (int) (25 * rng.nextDouble() * rng.nextDouble());
              long bits = Rng.hash(seed, clump) & Rng.hash(~seed, clump);
              IntArrayList set =
                  new IntArrayList(
                      IntStream.range(0, NODES).filter(node -> (bits >> node & 1) != 0).toArray());
              if (rng.nextDouble() < cut) {
                set = IntArrayList.of(CoverageModel.CUT);
              }
              sink.accept(set);
            }
          };
    }
  }

  private static int[] masks(Pool pool) {
    return pool.blocks().stream()
        .flatMapToInt(
            block ->
                IntStream.range(0, block.size())
                    .map(
                        sample ->
                            Arrays.stream(block.values(), block.begin(sample), block.end(sample))
                                .map(node -> node < 0 ? Integer.MIN_VALUE : 1 << node)
                                .sum()))
        .toArray();
  }

  private static Constraint randomConstraint(SplittableRandom random) {
    if (random.nextBoolean()) {
      return Constraint.budget(random.nextInt(1, 5), NodeSet.of(random.nextInt(NODES)));
    }
    int[] least = random.ints(3, 0, 2).toArray();
    int[] most = Arrays.stream(least).map(quota -> quota + random.nextInt(3)).toArray();
    int[] parts = IntStream.range(0, NODES).map(node -> node % 4 - 1).toArray();
    return Constraint.quotas(Arrays.stream(least).sum() + random.nextInt(1, 3), parts, least, most);
  }

  private static boolean fits(Constraint constraint, int set) {
    Constraint.Selection selection = constraint.start();
    for (int node = 0; node < NODES; node++) {
      if ((set >> node & 1) != 0) {
        if (!selection.canAdd(node)) {
          return false;
        }
        selection.add(node);
      }
    }
    return true;
  }

  private static long hit(int[] samples, int set) {
    return Arrays.stream(samples).filter(sample -> (sample & set) != 0).count();
  }

  @Property(tries = 20, seed = "1")
  void provesTheBestSingleNodeOptimal(@ForAll long seed) {
    Scratch.run(
        GRAPH,
        1,
        run -> {
          Pool pool = run.pool(new Clumps(seed, 0), "pool").growTo(4096);
          Cover cover =
              new MaxCoverage(run, NODES, Constraint.budget(1, NodeSet.EMPTY)).cover(pool);
          int[] samples = masks(pool);
          assertThat(cover.bound())
              .isEqualTo(
                  IntStream.range(0, NODES).mapToDouble(n -> hit(samples, 1 << n)).max().orElse(0));
        });
  }

  @Property(tries = 80, seed = "1")
  void isPlainGreedyAndBoundsEveryFeasibleSet(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Constraint constraint = randomConstraint(random);
    Scratch.run(
        GRAPH,
        1 + random.nextInt(2),
        run -> {
          Pool pool = run.pool(new Clumps(seed, random.nextBoolean() ? 0 : 0.1), "pool");
          MaxCoverage coverage = new MaxCoverage(run, NODES, constraint);
          for (int size : new int[] {128, 160, 1024}) {
            Cover cover = coverage.cover(pool.growTo(size));
            int[] samples = masks(pool);
            int chosen = 0;
            for (Pick pick : cover.picks()) {
              int before = chosen;
              long best =
                  IntStream.range(0, NODES)
                      .map(node -> before | 1 << node)
                      .filter(set -> fits(constraint, set))
                      .mapToLong(set -> hit(samples, set))
                      .max()
                      .orElseThrow();
              chosen |= 1 << pick.node();
              assertThat(hit(samples, chosen))
                  .isEqualTo(best)
                  .isEqualTo(hit(samples, before) + (long) pick.gain());
            }
            assertThat(fits(constraint, chosen)).isTrue();
            long optimum =
                IntStream.range(0, 1 << NODES)
                    .filter(set -> Integer.bitCount(set) <= constraint.k() && fits(constraint, set))
                    .mapToLong(set -> hit(samples, set | Integer.MIN_VALUE))
                    .max()
                    .orElseThrow();
            assertThat(cover.bound()).isBetween((double) optimum, 1.25 * optimum + 5);
          }
        });
  }

  @Test
  void aPoolLargeEnoughToShareGetsOneBoundOnAnyNumberOfThreads() {
    Graph graph = Scratch.skewed(3, 2000, 12_000, degree -> 1.0 / degree);
    Sampler sets = new Influence(Diffusion.IC, Roots.all(graph)).sets(NodeSet.EMPTY);
    List<Cover> covers = new ArrayList<>();
    for (int threads : new int[] {1, 2, 5}) {
      Scratch.run(
          graph,
          threads,
          run ->
              covers.add(
                  new MaxCoverage(run, 2000, Constraint.budget(300, NodeSet.EMPTY))
                      .cover(run.pool(sets, "pool").growTo(1 << 18))));
    }
    Cover alone = covers.get(0);
    assertThat(alone.bound()).isStrictlyBetween((double) alone.hit(), 1.03 * alone.hit());
    assertThat(covers).containsOnly(alone);
  }

  @Test
  void recomputingALargeHeapAtOnceStillGivesPlainGreedy() {
    int nodes = 100_000;
    Graph graph = Scratch.skewed(4, nodes, 1_000_000, degree -> 0.3);
    Sampler sets = new Influence(Diffusion.IC, Roots.all(graph)).sets(NodeSet.EMPTY);
    Scratch.run(
        graph,
        3,
        run -> {
          Pool pool = run.pool(sets, "pool").growTo(32);
          List<int[]> open = new ArrayList<>();
          for (SampleBlock block : pool.blocks()) {
            for (int i = 0; i < block.size(); i++) {
              open.add(Arrays.copyOfRange(block.values(), block.begin(i), block.end(i)));
            }
          }
          assertThat(open.stream().flatMapToInt(Arrays::stream).distinct().count())
              .isGreaterThan(1 << 15);

          Constraint budget = Constraint.budget(32, NodeSet.EMPTY);
          for (Pick pick : new MaxCoverage(run, nodes, budget).picks(pool)) {
            int[] counts = new int[nodes];
            open.stream().flatMapToInt(Arrays::stream).forEach(node -> counts[node]++);
            int best =
                IntStream.range(0, nodes)
                    .reduce((a, b) -> counts[b] > counts[a] ? b : a)
                    .orElseThrow();
            assertThat(pick).isEqualTo(Pick.seed(best, counts[best]));
            open.removeIf(set -> Arrays.stream(set).anyMatch(node -> node == best));
          }
          assertThat(open).isEmpty();
        });
  }

  @Test
  void theIndexListsEachValuesSamplesInOrderOnAnyNumberOfThreads() {
    Scratch.run(
        GRAPH,
        3,
        run -> {
          Pool pool = run.pool(new Clumps(3, 0.1), "pool").growTo(1 << 15);
          int[] samples = masks(pool);
          SampleIndex index = new SampleIndex(run, pool.blocks(), NODES);
          for (int value = 0; value < NODES; value++) {
            int bit = 1 << value;
            assertThat(
                    IntStream.range(index.begin(value), index.end(value))
                        .map(index::sample)
                        .toArray())
                .isEqualTo(
                    IntStream.range(0, samples.length)
                        .filter(sample -> (samples[sample] & bit) != 0)
                        .toArray());
          }
        });
  }

  @Test
  void theSentinelIsTheHubWhateverThePilot() {
    Graph graph = Scratch.skewed(2, 20_000, 100_000, degree -> 0.4);
    Sampler sets = new Influence(Diffusion.IC, Roots.all(graph)).sets(NodeSet.EMPTY);
    Constraint budget = Constraint.budget(50, NodeSet.EMPTY);
    Scratch.run(
        graph,
        2,
        run -> {
          for (int pilot = 0; pilot < 6; pilot++) {
            assertThat(
                    Sentinels.choose(
                        run,
                        graph,
                        run.pool(sets, "pilot" + pilot),
                        new MaxCoverage(run, graph.nodeCount(), budget)))
                .containsExactly(graph.names().find("0"));
          }
        });
  }

  @Test
  void giantCascadesAreCutAtSentinelsAndStillCertified() {
    Graph graph = Scratch.skewed(2, 4000, 20_000, degree -> 0.3);
    Influence influence = new Influence(Diffusion.IC, Roots.all(graph));
    Problem problem = Problem.on(graph).runs(500).build();
    Scratch.run(
        graph,
        2,
        run -> {
          CoverageSearch search =
              CoverageSearch.of(run, graph, influence, Constraint.budget(10, NodeSet.EMPTY));
          Answer answer = Anytime.solve(problem, run, search, StoppingRule.target(problem));
          assertThat(search.pool().blocks().get(0).values()).contains(CoverageModel.CUT);
          assertThat(answer.certifiedRatio().orElseThrow()).isGreaterThanOrEqualTo(0.9);
          int[] seeds = answer.selection().stream().mapToInt(Pick::node).toArray();
          assertThat(
                  Cascade.evaluate(problem, run, Diffusion.IC, seeds, node -> 1)
                      .objective()
                      .estimate())
              .isBetween(answer.objective().lower(), answer.optimumUpperBound().orElseThrow());
        });
  }

  @Test
  void aSentinelGainsTheSamplesThatWereCutAtIt() {
    int[] values = {0, CoverageModel.CUT, 0, CoverageModel.CUT, 0, CoverageModel.CUT, 1, 2};
    Sampler sets =
        graph ->
            () ->
                (rng, count, sink) -> {
                  for (int sample = 0; sample < count; sample++) {
                    sink.accept(values, sample % 4 * 2, sample % 4 * 2 + 2);
                  }
                };
    Scratch.run(
        Scratch.skewed(1, 3, 6, degree -> 0.5),
        1,
        run -> {
          Cover cover =
              new MaxCoverage(run, 3, Constraint.budget(2, NodeSet.EMPTY))
                  .cover(run.pool(sets, "cut").growTo(128), new int[] {0});
          assertThat(cover.picks()).extracting(Pick::gain).containsExactly(96.0, 32.0);
        });
  }
}
