package dev.grapevine.engine.internal.dual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.Scratch;
import dev.grapevine.engine.coverage.CoverageModel;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.sampling.BlockWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RelaxationTest {
  private static final int ITEMS = 9;
  private static final Graph GRAPH = new GraphBuilder().arc("a", "b", 1).build();

  @Property(tries = 150, seed = "1")
  void boundsTheBestSelectionOfAKnapsack(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] costs =
        random
            .ints(ITEMS, 0, 5)
            .mapToDouble(i -> new double[] {0, 0.3, 1, 1, Double.POSITIVE_INFINITY}[i])
            .toArray();
    Knapsack knapsack = new Knapsack(ITEMS, item -> costs[item], random.nextDouble(1, 3));
    List<int[]> samples =
        Stream.generate(
                () ->
                    random
                        .ints(random.nextInt(4), 1, 1 << ITEMS)
                        .map(cut -> cut & random.nextInt())
                        .toArray())
            .limit(60)
            .toList();
    long best =
        IntStream.range(0, 1 << ITEMS)
            .filter(set -> members(set).mapToDouble(knapsack.cost()).sum() <= knapsack.budget())
            .mapToLong(
                set ->
                    samples.stream()
                        .filter(cuts -> Arrays.stream(cuts).allMatch(cut -> (cut & set) != 0))
                        .count())
            .max()
            .orElseThrow();

    assertThat(bound(samples, knapsack, 1)).isBetween((double) best, 60.0);
  }

  /** Each item is in one cut of its sample, so two of them win one sample and not two. */
  @Test
  void findsTheValueOfTheLinearRelaxationOnAnyNumberOfThreads() {
    List<int[]> samples =
        IntStream.range(0, 40_000)
            .mapToObj(i -> new int[] {1 << 2 * (i % 4), 2 << 2 * (i % 4)})
            .toList();
    Knapsack two = new Knapsack(ITEMS, item -> 1, 2);

    assertThat(bound(samples, two, 1))
        .isBetween(10_000.0, 10_200.0)
        .isEqualTo(bound(samples, two, 3));
  }

  /** Item 7 is only in cuts that the free item 6 hits, and must not stop the descent. */
  @Test
  void aFreeItemWinsItsCutsAndLeavesTheBoundTight() {
    List<int[]> samples =
        IntStream.range(0, 40_000)
            .mapToObj(
                i ->
                    i % 4 == 3
                        ? new int[] {3 << 6}
                        : new int[] {1 << 2 * (i % 4), 2 << 2 * (i % 4)})
            .toList();
    Knapsack two = new Knapsack(ITEMS, item -> item == 6 ? 0 : 1, 2);

    assertThat(bound(samples, two, 1)).isBetween(20_000.0, 20_200.0);
  }

  private static IntStream members(int set) {
    return IntStream.range(0, ITEMS).filter(item -> (set >> item & 1) != 0);
  }

  private static double bound(List<int[]> samples, Knapsack knapsack, int threads) {
    List<SampleBlock> blocks = new ArrayList<>();
    BlockWriter writer = new BlockWriter(() -> {}, bytes -> {});
    for (int i = 0; i < samples.size(); i++) {
      int[] values =
          Arrays.stream(samples.get(i))
              .flatMap(cut -> IntStream.concat(members(cut), IntStream.of(Relaxation.END)))
              .toArray();
      writer.accept(
          values.length == 0 ? IntArrayList.of(CoverageModel.CUT) : IntArrayList.wrap(values));
      if ((i + 1) % (samples.size() / 4) == 0) {
        blocks.add(writer.finish());
      }
    }
    double[] bound = {0};
    Scratch.run(
        GRAPH,
        threads,
        run -> bound[0] = new Relaxation(run, knapsack).bound(blocks, new int[] {0, 1}, 0));
    return bound[0];
  }
}
