package dev.grapevine.engine.graph.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArcSorterTest {
  private static final int ENTRIES = 1_200_000;

  /** These sizes have several epochs, a bucket of hubs and ordinary ones, and full last ones. */
  @ParameterizedTest
  @CsvSource({
    "300000, true, false",
    "262144, false, false",
    "300000, false, true",
    "50, true, true"
  })
  void agreesWithAPlainSortOfAllArcs(int nodes, boolean grouped, boolean undirected) {
    long[] entries = entries(nodes, grouped);
    ArcList list = new ArcList();
    Arrays.stream(entries).forEach(arc -> list.add(first(arc), (int) arc, undirected));

    ArcSorter.Sorted sorted = ArcSorter.hubsFirst(list, nodes, false, fraction -> {});

    int[] numberOf = new int[nodes];
    IntStream.range(0, nodes).forEach(node -> numberOf[sorted.order()[node]] = node);
    long[] expected =
        sortedOnce(
            Arrays.stream(entries)
                .filter(arc -> first(arc) != (int) arc)
                .map(arc -> pair(numberOf[first(arc)], numberOf[(int) arc]))
                .flatMap(arc -> undirected ? LongStream.of(arc, flip(arc)) : LongStream.of(arc)));
    Topology topology = sorted.topology();
    assertThat(Arrays.mismatch(arcs(topology.outOffsets(), topology.outNeighbors()), expected))
        .isEqualTo(-1);
    assertThat(
            Arrays.mismatch(
                arcs(topology.inOffsets(), topology.inNeighbors()),
                sortedOnce(Arrays.stream(expected).map(ArcSorterTest::flip))))
        .isEqualTo(-1);
    assertThat(IntStream.range(0, nodes).map(node -> -topology.outDegree(node)).toArray())
        .isSorted();
    assertThat(sorted.loops() + sorted.repeats())
        .isEqualTo(ENTRIES - expected.length / (undirected ? 2 : 1));
  }

  @ParameterizedTest
  @CsvSource({"true, false, 8", "true, true, 8", "false, false, 12"})
  void arcsThatComeGroupedByEitherEndNeedAThirdLess(boolean grouped, boolean flip, double perArc) {
    ArcList list = new ArcList();
    Arrays.stream(entries(10_000, grouped))
        .map(arc -> flip ? flip(arc) : arc)
        .forEach(arc -> list.add(first(arc), (int) arc, false));

    assertThat(ArcSorter.peakArcBytes(list, false) / (double) ENTRIES)
        .isCloseTo(perArc, within(0.2));
  }

  private static long[] entries(int nodes, boolean grouped) {
    Random random = new Random(nodes);
    LongStream arcs =
        LongStream.generate(() -> pair(skewed(nodes, random), skewed(nodes, random)))
            .limit(ENTRIES);
    return (grouped ? arcs.sorted() : arcs).toArray();
  }

  private static int skewed(int nodes, Random random) {
    return (int) (7919L * (int) (nodes * Math.pow(random.nextDouble(), 2)) % nodes);
  }

  private static long[] sortedOnce(LongStream arcs) {
    long[] all = arcs.sorted().toArray();
    return IntStream.range(0, all.length)
        .filter(at -> at == 0 || all[at] != all[at - 1])
        .mapToLong(at -> all[at])
        .toArray();
  }

  private static long[] arcs(int[] offsets, Neighbors neighbors) {
    LongStream.Builder arcs = LongStream.builder();
    for (int node = 0; node + 1 < offsets.length; node++) {
      for (int arc = offsets[node]; arc < offsets[node + 1]; arc++) {
        arcs.add(pair(node, neighbors.applyAsInt(arc)));
      }
    }
    return arcs.build().toArray();
  }

  private static long pair(int first, int second) {
    return (long) first << 32 | second;
  }

  private static int first(long pair) {
    return (int) (pair >>> 32);
  }

  private static long flip(long pair) {
    return Long.rotateLeft(pair, 32);
  }
}
