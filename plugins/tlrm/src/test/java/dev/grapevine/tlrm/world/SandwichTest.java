package dev.grapevine.tlrm.world;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.tlrm.Reference;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** Checks pruning, racing and both sets against the reference, for every set of seeds. */
class SandwichTest {
  private static final NodeSet SOURCES = NodeSet.of(World.SOURCE);

  @Property(tries = 1500, seed = "4")
  void theTruthLiesBetweenTheSets(
      @ForAll long seed, @ForAll @IntRange(max = 2) int window, @ForAll int salt) {
    SplittableRandom random = new SplittableRandom(seed * 31 + salt);
    int nodes = random.nextInt(4, 10);
    List<Reference.Arc> arcs = new ArrayList<>();
    World world = randomWorld(random, nodes, arcs);
    if (!Reference.misled(nodes, arcs, window, SOURCES, NodeSet.EMPTY)[World.ROOT]) {
      return;
    }
    int[] stored = new Pruner(world, window).store(1).toIntArray();
    boolean[] saves = new boolean[1 << nodes];
    for (int set = 0; set < saves.length; set += 2) {
      NodeSet seeds = NodeSet.of(bits(set).stream().toArray());
      saves[set] = !Reference.misled(nodes, arcs, window, SOURCES, seeds)[World.ROOT];
    }
    Saviors saviors = new Saviors(window);
    IntArrayList sandwich = new IntArrayList();
    int lowerSize = new Saviors(world, window).appendSandwich(sandwich);
    int lower = mask(sandwich.subList(0, lowerSize));
    int upper = mask(sandwich);
    int prunedUpper = mask(saviors.find(stored, 0, stored.length, bits(0), Side.UPPER));
    assertThat(mask(saviors.find(stored, 0, stored.length, bits(0), Side.LOWER))).isEqualTo(lower);
    for (int set = 0; set < saves.length; set += 2) {
      int next = mask(saviors.find(stored, 0, stored.length, bits(set), Side.LOWER));
      int expected = 0;
      for (int node = World.ROOT; node < nodes && !saves[set]; node++) {
        expected |= saves[set | 1 << node] ? 1 << node : 0;
      }
      if (saves[set]) {
        assertThat(next).as("nothing is left to save").isZero();
        assertThat(set & upper).as("true <= upper").isNotZero();
        assertThat(set & prunedUpper).isNotZero();
      } else if (window == 0) {
        assertThat(set & lower).as("lower <= true").isZero();
        assertThat(next).as("the saviors beside some seeds").isEqualTo(expected);
      } else {
        assertThat(next).isNotZero().isEqualTo(set == 0 ? expected : next & expected);
      }
    }
  }

  @Test
  void anEarlySeedCanSpeedTheRumorUpThroughAWindow() {
    // Seed 3 opens the window of node 2, which adopts the rumor sooner and so outruns seed 4.
    List<Reference.Arc> arcs =
        List.of(
            new Reference.Arc(0, 5, 1, 0),
            new Reference.Arc(5, 2, 1, 0),
            new Reference.Arc(3, 2, 2, 1),
            new Reference.Arc(4, 1, 8, 0),
            new Reference.Arc(2, 1, 1, 1));
    int[] stored = new Pruner(world(6, arcs), 2).store(1).toIntArray();
    Saviors saviors = new Saviors(2);

    assertThat(saviors.find(stored, 0, stored.length, bits(1 << 4), Side.LOWER).isEmpty()).isTrue();
    assertThat(saviors.find(stored, 0, stored.length, bits(1 << 4 | 1 << 3), Side.LOWER).isEmpty())
        .isFalse();
  }

  private static World randomWorld(SplittableRandom random, int nodes, List<Reference.Arc> arcs) {
    double density = random.nextDouble(1, 2.6) / nodes;
    int longestDelay = random.nextInt(1, 6);
    for (int head = World.ROOT; head < nodes; head++) {
      for (int tail = 0; tail < nodes; tail++) {
        if (tail != head && random.nextDouble() < (tail == head + 1 ? 0.6 : density)) {
          arcs.add(
              new Reference.Arc(tail, head, 1 + random.nextInt(longestDelay), random.nextDouble()));
        }
      }
    }
    return world(nodes, arcs);
  }

  private static World world(int nodes, List<Reference.Arc> arcs) {
    IntArrayList stored = new IntArrayList();
    for (int node = World.ROOT; node < nodes; node++) {
      int head = node;
      stored.add(node);
      arcs.stream()
          .filter(arc -> arc.head() == head)
          .sorted(Comparator.comparingDouble(Reference.Arc::rank))
          .forEach(arc -> stored.addAll(IntList.of(~arc.tail(), ~arc.delay())));
    }
    World world = new World();
    world.load(stored.elements(), 0, stored.size());
    return world;
  }

  private static BitSet bits(int set) {
    return BitSet.valueOf(new long[] {set});
  }

  private static int mask(IntList nodes) {
    return nodes.intStream().map(node -> 1 << node).sum();
  }
}
