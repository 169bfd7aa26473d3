package dev.grapevine.rcm.boost;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.sampling.BlockWriter;
import dev.grapevine.rcm.RcmSolver;
import dev.grapevine.testkit.Instance;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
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
  void everyWinningSetHitsEveryCut(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    IntArrayList sample = winnable(random);
    Cuts cuts = new Cuts();
    cuts.add(
        view(sample), List.of(SETS.get(random.nextInt(SETS.size()) & random.nextInt(SETS.size()))));
    assertThat(cuts.count()).isPositive();
    for (int cut = 0; cut < cuts.count(); cut++) {
      int[] members = members(cuts, cut);
      assertThat(members).doesNotHaveDuplicates();
      assertThat(SETS.stream().filter(set -> wins(sample, set, true)))
          .isNotEmpty()
          .allMatch(set -> Arrays.stream(members).anyMatch(set::contains));
    }
  }

  @Property(tries = 300, seed = "2")
  void aSetThatLosesMissesOneOfTheCutsMadeForIt(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    IntArrayList sample = winnable(random);
    NodeSet set = SETS.get(random.nextInt(SETS.size()));
    Cuts cuts = new Cuts();
    cuts.add(view(sample), List.of(set));
    boolean hitsAll =
        IntStream.range(0, cuts.count())
            .allMatch(cut -> Arrays.stream(members(cuts, cut)).anyMatch(set::contains));
    assertThat(hitsAll).isEqualTo(wins(sample, set, true));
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

  @Property(tries = 60, seed = "4")
  void greedyTakesTheLargestGainsAndTheDualBoundsTheBestSet(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<IntArrayList> samples = Stream.generate(() -> winnable(random)).limit(40).toList();
    BlockWriter writer = new BlockWriter(() -> {}, bytes -> {});
    samples.forEach(writer::accept);
    List<SampleBlock> blocks = List.of(writer.finish());
    int k = random.nextInt(1, 5);
    Run run =
        Execution.of(new RcmSolver(), Problem.on(Instance.of("a b 1").graph()).build()).build();

    int chosen = 0;
    for (Pick pick : TrueGreedy.choose(run, blocks, LABELS, k)) {
      int before = chosen;
      chosen |= 1 << pick.node();
      long best =
          IntStream.range(0, LABELS)
              .mapToLong(node -> won(samples, set(before | 1 << node), false))
              .max()
              .orElseThrow();
      assertThat(won(samples, set(chosen), false))
          .isEqualTo(best)
          .isEqualTo(won(samples, set(before), false) + (long) pick.gain());
    }

    long optimum =
        SETS.stream()
            .filter(set -> set.size() == k)
            .mapToLong(set -> won(samples, set, true))
            .max()
            .orElseThrow();
    assertThat(CutDual.bound(run, blocks, LABELS, k, set(chosen), won(samples, set(chosen), false)))
        .isBetween(optimum, (long) samples.size());
    assertThat(CutDual.bound(run, blocks, LABELS, k, NodeSet.EMPTY, 0))
        .as("a poor start, which takes the second descent")
        .isBetween(optimum, (long) samples.size());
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

  private static long won(List<IntArrayList> samples, NodeSet set, boolean hopeful) {
    return samples.stream().filter(sample -> wins(sample, set, hopeful)).count();
  }

  private static boolean wins(IntArrayList sample, NodeSet set, boolean hopeful) {
    if (sample.isEmpty()) {
      return false;
    }
    PrrGraph graph = view(sample);
    int reached = 1 << PrrGraph.SEEDS | (hopeful ? 1 << PrrGraph.UNEXPLORED : 0);
    for (int step = 0; step < graph.nodeCount(); step++) {
      for (int arc = 0; arc < graph.arcCount(); arc++) {
        if (graph.label(arc) == PrrGraph.LIVE || set.contains(graph.label(arc))) {
          reached |= (reached >> graph.tail(arc) & 1) << graph.head(arc);
        }
      }
    }
    return (reached >> PrrGraph.ROOT & 1) != 0;
  }

  private static PrrGraph view(IntArrayList sample) {
    PrrGraph graph = new PrrGraph();
    graph.moveTo(sample.elements(), 0, sample.size());
    return graph;
  }

  private static int[] members(Cuts cuts, int cut) {
    return cuts.members
        .subList(cuts.firstMember.getInt(cut), cuts.firstMember.getInt(cut + 1))
        .toIntArray();
  }

  private static NodeSet set(int bits) {
    return NodeSet.of(IntStream.range(0, LABELS).filter(node -> (bits >> node & 1) != 0).toArray());
  }
}
