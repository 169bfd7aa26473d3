package dev.grapevine.tlrm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.internal.dual.Relaxation;
import dev.grapevine.engine.internal.victims.Outbreak;
import dev.grapevine.engine.internal.victims.Rumor;
import dev.grapevine.engine.internal.victims.Victims;
import dev.grapevine.engine.internal.victims.Weights;
import dev.grapevine.engine.internal.victims.World;
import dev.grapevine.testkit.Instance;
import dev.grapevine.tlrm.choice.Referee;
import dev.grapevine.tlrm.race.Race;
import dev.grapevine.tlrm.race.Timing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The race, the cuts and the saviors of random victims, against the reference for every set of
 * seeds.
 */
class GrassTest {
  private static final NodeSet SOURCES = NodeSet.of(0, 1);

  @Property(tries = 400, seed = "4")
  void theTruthLiesBetweenTheSaviorsAndEveryCut(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int nodes = random.nextInt(5, 10);
    Graph graph = randomGraph(random, nodes);
    Tcic tcic = randomTcic(random, graph);
    boolean hasWindows = tcic.windows().longest() > 0;
    Run run = run(graph);
    Victims victims =
        new Outbreak(run, graph, Rumor.from(SOURCES, Diffusion.IC), Weights.even(graph)).victims();
    Grass grass = new Grass(tcic, victims, false);
    SampleBlock block = run.pool(grass, "test").growTo(16).blocks().get(0);
    Victims.Finder finder = victims.finder(graph);
    for (int sample = 0; sample < block.size(); sample++) {
      int root = Grass.root(block, sample);
      finder.replay(Grass.key(block, sample), root);
      finder.victim().explore(Integer.MAX_VALUE);
      List<Reference.Arc> arcs = arcs(finder.victim().world(), tcic);
      List<Integer> cuts = cuts(block, sample);
      int lower = cuts.remove(0);
      for (int set = 0; set < 1 << nodes; set += 4) {
        int bits = set;
        NodeSet seeds = NodeSet.where(graph, node -> (bits >> node & 1) != 0);
        boolean saves = !Reference.misled(nodes, arcs, tcic.windows(), SOURCES, seeds)[root];

        if (saves) {
          assertThat(cuts).as("true <= every cut").allMatch(cut -> (cut & bits) != 0);
        }
        if (seeds.size() == 1 || (!hasWindows && !saves)) {
          assertThat((lower & set) != 0).as("the saviors").isEqualTo(saves);
        }
        if (random.nextInt(16) == 0 && !hasWindows) {
          assertThat(
                  new Referee(run, graph, grass, seeds.toArray()).savedBy(block, sample)
                      != Referee.NONE)
              .isEqualTo(saves);
        }
        assertThat(raced(finder.victim().world(), tcic, seeds)).isEqualTo(saves);
      }
    }
  }

  @Test
  void eachWayAroundIsACutOfItsOwn() {
    Instance instance = Instance.of("s a 1", "s b 1", "s c 1", "a r 1", "b r 1", "c r 1");
    Graph graph = instance.graph();
    Run run = run(graph);
    double[] weights = new double[graph.nodeCount()];
    weights[graph.names().find("r")] = 1;
    Rumor rumor = Rumor.from(instance.nodes(List.of("s")), Diffusion.IC);
    Victims victims = new Outbreak(run, graph, rumor, Weights.of(weights)).victims();

    SampleBlock block =
        run.pool(new Grass(new Tcic(1000, 0), victims, false), "test").growTo(16).blocks().get(0);

    ToIntFunction<String> bit = name -> 1 << graph.names().find(name);
    int root = bit.applyAsInt("r");
    assertThat(cuts(block, 0))
        .containsExactlyInAnyOrder(
            root,
            root | bit.applyAsInt("a"),
            root | bit.applyAsInt("b"),
            root | bit.applyAsInt("c"));
  }

  /** Most of such a world is never drawn, so its cuts must rest on none of that part. */
  @ParameterizedTest
  @CsvSource({"0, false", "2, false", "3, true"})
  void theCutsOfAGiantWorldHoldInTheWholeOfIt(int window, boolean byNode) {
    SplittableRandom random = new SplittableRandom(window);
    GraphBuilder builder = new GraphBuilder();
    IntStream.range(0, 1500).forEach(node -> builder.node("" + node));
    IntStream.range(0, 12_000)
        .forEach(arc -> builder.arc("" + random.nextInt(1500), "" + random.nextInt(1500), 0.3));
    Graph graph = builder.build();
    Tcic even = new Tcic(2, window);
    Tcic tcic =
        byNode
            ? new Tcic(even.delays(), Tcic.Windows.of(random.ints(1500, 0, window + 1).toArray()))
            : even;
    Run run = run(graph);
    Victims victims =
        new Outbreak(run, graph, Rumor.from(SOURCES, Diffusion.IC), Weights.even(graph)).victims();
    Grass grass = new Grass(tcic, victims, true);
    Victims.Finder finder = victims.finder(graph);
    int saved = 0;
    int ruledOut = 0;
    for (SampleBlock block : run.pool(grass, "test").growTo(512).blocks()) {
      for (int sample = 0; sample < block.size(); sample++) {
        finder.replay(Grass.key(block, sample), Grass.root(block, sample));
        finder.victim().explore(Integer.MAX_VALUE);
        NodeSet seeds = NodeSet.of(random.ints(12, 2, 1500).toArray());
        boolean hitsAll =
            new Referee(run, graph, grass, seeds.toArray()).savedBy(block, sample) != Referee.NONE;
        boolean saves = raced(finder.victim().world(), tcic, seeds);

        assertThat(hitsAll || !saves).isTrue();
        saved += saves ? 1 : 0;
        ruledOut += hitsAll ? 0 : 1;
      }
    }
    assertThat(Math.min(saved, ruledOut)).as("a test that can fail").isGreaterThan(20);
  }

  private static boolean raced(World world, Tcic tcic, NodeSet seeds) {
    Race race = new Race(world, tcic);
    race.reset();
    IntStream.range(0, world.size())
        .filter(place -> seeds.contains(world.node(place)))
        .forEach(place -> race.seed(place, 1));
    return race.playToRoot(1) != 0;
  }

  /** The saviors and then each cut, as bits. */
  private static List<Integer> cuts(SampleBlock block, int sample) {
    int lowerEnd = Grass.setEnd(block, sample, Side.LOWER);
    int lower =
        Arrays.stream(block.values(), Grass.setBegin(block, sample), lowerEnd)
            .map(node -> 1 << node)
            .sum();
    List<Integer> cuts = new ArrayList<>(List.of(lower));
    for (int i = lowerEnd, cut = lower; i < block.end(sample); i++) {
      if (block.values()[i] == Relaxation.END) {
        cuts.add(cut);
        cut = lower;
      } else {
        cut |= 1 << block.values()[i];
      }
    }
    return cuts;
  }

  private static List<Reference.Arc> arcs(World world, Tcic tcic) {
    Timing timing = new Timing(world, tcic);
    return IntStream.range(0, world.arcCount())
        .mapToObj(
            arc ->
                new Reference.Arc(
                    world.node(world.tail(arc)),
                    world.node(world.head(arc)),
                    timing.delay(arc),
                    (double) timing.rank(arc)))
        .toList();
  }

  /** Delays and windows are each the same everywhere in half of the cases. */
  private static Tcic randomTcic(SplittableRandom random, Graph graph) {
    Tcic even = new Tcic(random.nextInt(1, 4), random.nextInt(3));
    float[] means = new float[graph.arcCount()];
    IntStream.range(0, means.length).forEach(arc -> means[arc] = random.nextInt(1, 5));
    return new Tcic(
        random.nextBoolean() ? even.delays() : new Tcic.Delays(1, means, random.nextBoolean()),
        random.nextBoolean()
            ? even.windows()
            : Tcic.Windows.of(
                random.ints(graph.nodeCount(), -2, 5).map(steps -> Math.max(steps, 0)).toArray()));
  }

  private static Graph randomGraph(SplittableRandom random, int nodes) {
    GraphBuilder builder = new GraphBuilder();
    IntStream.range(0, nodes).forEach(node -> builder.node("" + node));
    IntStream.range(1, nodes).forEach(node -> builder.arc("" + (node - 1), "" + node, 0.9));
    for (int arcs = random.nextInt(nodes, 3 * nodes); arcs > 0; arcs--) {
      builder.arc(
          "" + random.nextInt(nodes), "" + random.nextInt(nodes), random.nextDouble(0.2, 0.9));
    }
    return builder.build();
  }

  private static Run run(Graph graph) {
    return Execution.of(new TlrmSolver(), Problem.on(graph).build()).build();
  }
}
