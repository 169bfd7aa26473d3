package dev.grapevine.rcm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.internal.dual.Relaxation;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Stored graphs against brute force, on random graphs whose labels are the nodes 0 to 7. */
class PrrGraphTest {
  private static final int LABELS = 8;
  private static final List<NodeSet> SETS =
      IntStream.range(0, 1 << LABELS).mapToObj(PrrGraphTest::set).toList();

  @Property(tries = 300, seed = "1")
  void everyWinningSetHitsEveryCutAndNoCutIsHitLess(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    IntArrayList sample = winnable(random);
    byte[] capacities = new byte[LABELS];
    IntStream.range(0, LABELS)
        .forEach(label -> capacities[label] = (byte) random.nextInt(PrrCuts.WHOLE / LABELS));
    List<NodeSet> winners = SETS.stream().filter(set -> wins(sample, set, true)).toList();
    List<NodeSet> allCuts =
        SETS.stream()
            .filter(
                cut ->
                    winners.stream()
                        .allMatch(set -> Arrays.stream(cut.toArray()).anyMatch(set::contains)))
            .toList();
    ToIntFunction<NodeSet> capacity =
        cut -> Arrays.stream(cut.toArray()).map(label -> capacities[label]).sum();
    int least = allCuts.stream().mapToInt(capacity).min().orElseThrow();

    assertThat(cuts(sample, capacities))
        .isNotEmpty()
        .isSubsetOf(allCuts)
        .allMatch(cut -> capacity.applyAsInt(cut) == least);
  }

  @Property(tries = 300, seed = "2")
  void onlyASetThatLosesGetsCutsMadeForIt(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    IntArrayList sample = winnable(random);
    NodeSet set = SETS.get(random.nextInt(SETS.size()));
    byte[] capacities = new byte[LABELS];
    Arrays.stream(set.toArray()).forEach(label -> capacities[label] = PrrCuts.WHOLE);

    List<NodeSet> cuts = cuts(sample, capacities);

    assertThat(cuts.isEmpty()).isEqualTo(wins(sample, set, true));
    assertThat(cuts).allMatch(cut -> Arrays.stream(cut.toArray()).noneMatch(set::contains));
  }

  @Property(tries = 300, seed = "3")
  void compressionKeepsTheWinningSetsWithinTheBudget(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    IntArrayList sample = sample(random);
    int budget = random.nextInt(1, LABELS + 1);
    IntArrayList smaller = new Compressor().compress(sample, budget);
    assertThat(SETS)
        .filteredOn(set -> set.size() <= budget)
        .allMatch(set -> wins(smaller, set, true) == wins(sample, set, true))
        .allMatch(set -> wins(smaller, set, false) == wins(sample, set, false));
  }

  private static IntArrayList winnable(SplittableRandom random) {
    return Stream.generate(() -> new Compressor().compress(sample(random), LABELS))
        .filter(sample -> !sample.isEmpty())
        .findFirst()
        .orElseThrow();
  }

  /** As in a real sample, no live arc leaves the seeds or enters the root. */
  private static IntArrayList sample(SplittableRandom random) {
    int nodeCount = PrrGraph.FIXED_NODES + LABELS - 2;
    IntArrayList sample = new IntArrayList();
    PrrGraph.begin(sample);
    for (int label = 0; label < LABELS; label++) {
      int head = Math.max(PrrGraph.ROOT, label + 1);
      for (int tail = 0; tail < nodeCount; tail++) {
        if (tail != head && tail != PrrGraph.ROOT && random.nextInt(5) == 0) {
          PrrGraph.addArc(sample, tail, head, label);
        }
      }
      for (int tail = PrrGraph.FIXED_NODES; head != PrrGraph.ROOT && tail < nodeCount; tail++) {
        if (tail != head && random.nextInt(7) == 0) {
          PrrGraph.addArc(sample, tail, head, PrrGraph.LIVE);
        }
      }
    }
    PrrGraph.finish(sample, nodeCount);
    return sample;
  }

  static boolean wins(IntArrayList sample, NodeSet set, boolean hopeful) {
    if (sample.isEmpty()) {
      return false;
    }
    PrrGraph graph = view(sample);
    boolean[] reached = new boolean[graph.nodeCount()];
    reached[PrrGraph.SEEDS] = true;
    reached[PrrGraph.UNEXPLORED] = hopeful;
    for (boolean grew = true; grew; ) {
      grew = false;
      for (int arc = 0; arc < graph.arcCount(); arc++) {
        if (reached[graph.tail(arc)]
            && !reached[graph.head(arc)]
            && (graph.label(arc) == PrrGraph.LIVE || set.contains(graph.label(arc)))) {
          reached[graph.head(arc)] = true;
          grew = true;
        }
      }
    }
    return reached[PrrGraph.ROOT];
  }

  private static PrrGraph view(IntArrayList sample) {
    PrrGraph graph = new PrrGraph();
    graph.moveTo(sample.elements(), 0, sample.size());
    return graph;
  }

  private static List<NodeSet> cuts(IntArrayList sample, byte[] capacities) {
    IntArrayList labels = new IntArrayList();
    new PrrCuts().append(view(sample), capacities, labels);
    List<NodeSet> cuts = new ArrayList<>();
    for (int end; (end = labels.indexOf(Relaxation.END)) >= 0; labels.removeElements(0, end + 1)) {
      int[] cut = labels.subList(0, end).toIntArray();
      assertThat(cut).doesNotHaveDuplicates();
      cuts.add(NodeSet.of(cut));
    }
    return cuts;
  }

  private static NodeSet set(int bits) {
    return NodeSet.of(IntStream.range(0, LABELS).filter(node -> (bits >> node & 1) != 0).toArray());
  }
}
