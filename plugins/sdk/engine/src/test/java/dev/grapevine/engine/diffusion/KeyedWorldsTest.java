package dev.grapevine.engine.diffusion;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.Scratch;
import dev.grapevine.engine.sampling.BlockWriter;
import dev.grapevine.engine.sampling.Roots;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class KeyedWorldsTest {
  private static final int DRAWS = 1000;

  private record Draw(int root, long key) {}

  static Stream<IntToDoubleFunction> probabilities() {
    SplittableRandom random = new SplittableRandom(5);
    return Stream.of(
        degree -> 1.0 / degree,
        degree -> degree > 200 ? 0.04 : 0.6 / degree,
        degree -> 1.8 * random.nextDouble() / (degree + 1));
  }

  @ParameterizedTest
  @MethodSource("probabilities")
  void aReplayMeetsASourceExactlyWhenItsWalkDid(IntToDoubleFunction probability) {
    Graph graph = Scratch.skewed(1, 3000, 40_000, probability);
    NodeSet sources = NodeSet.where(graph, node -> node % 50 == 7);
    List<Draw> all = reached(graph, NodeSet.where(graph, node -> true));

    assertThat(all).hasSize(DRAWS);
    assertThat(reached(graph, sources))
        .hasSizeBetween(DRAWS / 50, DRAWS * 9 / 10)
        .isEqualTo(all.stream().filter(draw -> meets(graph, draw, sources)).toList());
  }

  private static List<Draw> reached(Graph graph, NodeSet sources) {
    List<Draw> draws = new ArrayList<>();
    KeyedWorlds.Reached keep =
        (root, key, sink) -> {
          draws.add(new Draw(root, key));
          sink.acceptEmpty();
        };
    KeyedWorlds.drawer(graph, Roots.all(graph), sources, keep)
        .draw(Rng.of(1, "test", 0), DRAWS, new BlockWriter(() -> {}, bytes -> {}));
    return draws;
  }

  private static boolean meets(Graph graph, Draw draw, NodeSet sources) {
    KeyedWorlds worlds = new KeyedWorlds(graph);
    IntArrayList nodes = IntArrayList.of(draw.root());
    IntArrayList arcs = new IntArrayList();
    for (int next = 0; next < nodes.size(); next++) {
      if (sources.contains(nodes.getInt(next))) {
        return true;
      }
      worlds.liveArcs(draw.key(), nodes.getInt(next), arcs);
      assertThat(arcs.toIntArray()).doesNotHaveDuplicates();
      arcs.intStream()
          .map(graph.in()::neighbor)
          .filter(tail -> !nodes.contains(tail))
          .forEach(nodes::add);
    }
    return false;
  }
}
