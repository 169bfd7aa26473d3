package dev.grapevine.rps.sampling;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.sampling.BlockWriter;
import dev.grapevine.rps.PlainRace;
import dev.grapevine.rps.Runs;
import dev.grapevine.rps.model.Race;
import dev.grapevine.rps.model.Roads;
import dev.grapevine.rps.model.Rumor;
import dev.grapevine.rps.model.Sources;
import dev.grapevine.rps.model.StandardModel;
import dev.grapevine.testkit.Instance;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Arcs of probability 0 or 1 fix the world, so every search can be held to the plain race. */
class SavioursTest {
  @Test
  void findsTheSaviourThatThePaperLoses() {
    Instance instance = Instance.of("0 1 1", "1 2 1", "3 4 0", "4 1 0", "4 2 0");
    FixedWorld world = new FixedWorld(instance.graph(), instance.nodes(List.of(0)), 0);

    assertThat(world.saviours(instance.graph().names().find("2"), SaviourSets.NO_LIMIT))
        .isEqualTo(instance.nodes(List.of(1, 2, 3, 4)));
  }

  @Property(tries = 5000, seed = "1")
  void listsExactlyTheNodesThatWinTheRace(@ForAll long seed) {
    FixedWorld world = FixedWorld.random(new SplittableRandom(seed));
    List<NodeSet> lostTo =
        IntStream.range(0, world.graph.nodeCount())
            .mapToObj(node -> world.lost(NodeSet.of(node)))
            .toList();
    for (int root : world.lost(NodeSet.EMPTY).toArray()) {
      NodeSet winners = NodeSet.where(world.graph, node -> !lostTo.get(node).contains(root));

      assertThat(world.saviours(root, SaviourSets.NO_LIMIT)).isEqualTo(winners);
      assertThat(world.saviours(root, 3).union(winners)).as("a limited set").isEqualTo(winners);
    }
  }

  @Property(tries = 5000, seed = "2")
  void roadsAndTheForwardRaceAgreeWithThePlainRace(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    FixedWorld world = FixedWorld.random(random);
    Graph graph = world.graph;
    NodeSet seeds =
        NodeSet.where(graph, node -> !world.sources.contains(node) && random.nextInt(8) == 0);
    Run run = Runs.on(graph);
    // Roads that run through the sources are those that suspects give.
    Sources avoided = random.nextBoolean() ? world.rumor.sources() : new Sources(graph, node -> 0);
    Roads roads = new Roads(run, graph, avoided, seeds.toArray());
    NodeSet lost = world.lost(seeds);

    for (int root = 0; root < graph.nodeCount(); root++) {
      int arrival = world.world.arrival(root, Rumor.NEVER);
      if (arrival != 0 && arrival != Rumor.NEVER) {
        int rescuer = world.search.among(roads).of(root, arrival);
        assertThat(rescuer == Saviours.NONE).isEqualTo(lost.contains(root));
        assertThat(rescuer == Saviours.NONE || !world.lost(NodeSet.of(rescuer)).contains(root))
            .isTrue();
      }
    }
    IntToDoubleFunction bit = node -> (double) (1L << node);
    assertThat(new Race(run, graph, world.rumor, bit).loss(seed, roads))
        .isEqualTo(Arrays.stream(lost.toArray()).mapToDouble(bit).sum());
  }

  private static final class FixedWorld {
    final Graph graph;
    final NodeSet sources;
    final Rumor rumor;
    final World world;
    final Saviours search;
    final boolean[] live;

    FixedWorld(Graph graph, NodeSet sources, int handicap) {
      this.graph = graph;
      this.sources = sources;
      rumor =
          new Rumor(
              new Sources(graph, node -> sources.contains(node) ? 1 : 0),
              StandardModel.IC,
              handicap);
      world = new World(graph, rumor);
      world.renew();
      search = new Saviours(graph, rumor, world);
      live = new boolean[graph.arcCount()];
      for (int node = 0; node < graph.nodeCount(); node++) {
        for (int arc = graph.in().begin(node); arc < graph.in().end(node); arc++) {
          live[arc] = graph.in().probability(node, arc) == 1;
        }
      }
    }

    static FixedWorld random(SplittableRandom random) {
      int nodes = random.nextInt(3, 25);
      double liveShare = random.nextDouble(0.3, 0.9);
      GraphBuilder builder = new GraphBuilder();
      IntStream.range(0, nodes).forEach(node -> builder.node(Integer.toString(node)));
      for (int arcs = random.nextInt(nodes, 4 * nodes); arcs > 0; arcs--) {
        builder.arc(
            Integer.toString(random.nextInt(nodes)),
            Integer.toString(random.nextInt(nodes)),
            random.nextDouble() < liveShare ? 1 : 0);
      }
      NodeSet sources = NodeSet.of(random.ints(random.nextInt(1, 3), 0, nodes).toArray());
      return new FixedWorld(builder.build(), sources, random.nextInt(2));
    }

    NodeSet lost(NodeSet seeds) {
      return PlainRace.lost(graph, live, sources, seeds, rumor.handicap());
    }

    NodeSet saviours(int root, int limit) {
      BlockWriter writer = new BlockWriter(() -> {}, bytes -> {});
      search.list(root, world.arrival(root, Rumor.NEVER), limit, writer);
      int[] nodes = writer.finish().values();
      assertThat(nodes).doesNotHaveDuplicates();
      return NodeSet.of(nodes);
    }
  }
}
