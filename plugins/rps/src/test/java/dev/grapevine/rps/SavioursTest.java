package dev.grapevine.rps;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.coverage.CoverageModel;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.internal.victims.Outbreak;
import dev.grapevine.engine.internal.victims.Rumor;
import dev.grapevine.engine.internal.victims.Victim;
import dev.grapevine.engine.internal.victims.Victims;
import dev.grapevine.engine.internal.victims.Weights;
import dev.grapevine.engine.sampling.BlockWriter;
import dev.grapevine.testkit.Instance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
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

    assertThat(world.saviours())
        .containsEntry(instance.graph().names().find("2"), instance.nodes(List.of(1, 2, 3, 4)));
  }

  @Property(tries = 1000, seed = "1")
  void listsExactlyTheNodesThatWinTheRace(@ForAll long seed) {
    FixedWorld world = FixedWorld.random(new SplittableRandom(seed));
    List<NodeSet> lostTo =
        IntStream.range(0, world.graph.nodeCount())
            .mapToObj(node -> world.lost(NodeSet.of(node)))
            .toList();
    world
        .saviours()
        .forEach(
            (root, saviours) ->
                assertThat(saviours)
                    .isEqualTo(
                        NodeSet.where(world.graph, node -> !lostTo.get(node).contains(root))));
  }

  @Property(tries = 100, seed = "3")
  void countsWhatItWouldList(@ForAll long seed) {
    FixedWorld world = FixedWorld.random(new SplittableRandom(seed));
    RrcSets sets = new RrcSets(world.victims, world.eil.handicap(), 2);

    SampleBlock listed = draw(sets, world.graph, 16 * RrcCounts.BUNDLE);
    int[] sums = draw(new RrcCounts(sets), world.graph, 16).values();

    Map<Integer, Long> counted = new HashMap<>(Map.of(CoverageModel.CUT, (long) sums[0]));
    IntStream.range(1, sums.length)
        .filter(i -> i % 2 == 1)
        .forEach(i -> counted.put(sums[i], (long) sums[i + 1]));
    counted.values().remove(0L);
    assertThat(counted)
        .isEqualTo(
            Arrays.stream(listed.values())
                .boxed()
                .collect(Collectors.groupingBy(node -> node, Collectors.counting())));
  }

  @Property(tries = 1000, seed = "2")
  void roadsAndTheForwardRaceAgreeWithThePlainRace(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    FixedWorld world = FixedWorld.random(random);
    Graph graph = world.graph;
    NodeSet seeds =
        NodeSet.where(graph, node -> !world.sources.contains(node) && random.nextInt(8) == 0);
    Run run = Runs.on(graph);
    // Roads that run through the sources are those that suspects give.
    Rumor avoided =
        random.nextBoolean() ? world.eil.rumor() : Rumor.from(NodeSet.EMPTY, Diffusion.IC);
    Eil eil = new Eil(graph, avoided, world.eil.weights(), 0);
    Roads roads = new Roads(run, eil, seeds.toArray(), Roads.EVERYWHERE);
    Roads near = new Roads(run, eil, seeds.toArray(), random.nextInt(2 * graph.arcCount() + 1));
    NodeSet lost = world.lost(seeds);
    Rescuers rescuers = new Rescuers(graph, world.eil.handicap(), near);

    world.forEachVictim(
        victim -> {
          int rescuer = rescuers.of(victim);
          assertThat(rescuer == Roads.NONE).isEqualTo(lost.contains(victim.root()));
          assertThat(
                  rescuer == Roads.NONE
                      || !world.lost(NodeSet.of(seeds.toArray()[rescuer])).contains(victim.root()))
              .isTrue();
        });
    IntToDoubleFunction bit = node -> (double) (1L << node);
    Weights bits = Weights.of(IntStream.range(0, graph.nodeCount()).mapToDouble(bit).toArray());
    assertThat(
            new Race(run, new Eil(graph, world.eil.rumor(), bits, world.eil.handicap()))
                .loss(seed, roads))
        .isEqualTo(Arrays.stream(lost.toArray()).mapToDouble(bit).sum());
  }

  private static SampleBlock draw(Sampler sampler, Graph graph, int count) {
    BlockWriter writer = new BlockWriter(() -> {}, bytes -> {});
    sampler.prepare(graph).get().draw(Rng.of(0, "test", 0), count, writer);
    return writer.finish();
  }

  private static final class FixedWorld {
    final Graph graph;
    final NodeSet sources;
    final Eil eil;
    final Victims victims;
    final boolean[] live;

    FixedWorld(Graph graph, NodeSet sources, int handicap) {
      this.graph = graph;
      this.sources = sources;
      eil = new Eil(graph, Rumor.from(sources, Diffusion.IC), Weights.even(graph), handicap);
      victims = new Outbreak(Runs.on(graph), graph, eil.rumor(), eil.weights()).victims();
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
      Graph graph = builder.build();
      boolean spreads =
          Outbreak.mayReach(Runs.on(graph), graph, Rumor.from(sources, Diffusion.IC), node -> true);
      return spreads ? new FixedWorld(graph, sources, random.nextInt(2)) : random(random);
    }

    NodeSet lost(NodeSet seeds) {
      return PlainRace.lost(graph, live, sources, seeds, eil.handicap());
    }

    void forEachVictim(Consumer<Victim> visitor) {
      Victims.Visitor visiting =
          (victim, sink) -> {
            visitor.accept(victim);
            sink.acceptEmpty();
          };
      draw(own -> () -> victims.finder(own).drawer(visiting), graph, 100);
    }

    /** The saviours of victims that share their searches, in more than one batch. */
    Map<Integer, NodeSet> saviours() {
      Saviours search = new Saviours(graph, eil.handicap());
      List<int[]> noted = new ArrayList<>();
      forEachVictim(
          victim -> {
            noted.add(new int[] {victim.root(), victim.time()});
            search.add(victim);
          });
      noted.sort(Comparator.comparingInt(victim -> -victim[1]));
      Map<Integer, NodeSet> saviours = new HashMap<>();
      search.search(
          () -> {},
          (width, nodes, lanes, count) -> {
            for (int lane = 0; lane < width; lane++) {
              long bit = 1L << lane;
              int[] set =
                  IntStream.range(0, count)
                      .filter(i -> (lanes[i] & bit) != 0)
                      .map(i -> nodes[i])
                      .toArray();
              assertThat(set).doesNotHaveDuplicates();
              assertThat(saviours.put(noted.remove(0)[0], NodeSet.of(set)))
                  .isIn(null, NodeSet.of(set));
            }
          });
      assertThat(noted).isEmpty();
      return saviours;
    }
  }
}
