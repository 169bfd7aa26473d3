package dev.grapevine.rps.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.bounds.Chernoff;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Triggering;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.rps.PlainRace;
import dev.grapevine.rps.Runs;
import dev.grapevine.rps.model.Race;
import dev.grapevine.rps.model.Roads;
import dev.grapevine.rps.model.Rumor;
import dev.grapevine.rps.model.RumorModel;
import dev.grapevine.rps.model.Sources;
import dev.grapevine.rps.model.StandardModel;
import dev.grapevine.testkit.Instance;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Both ways to draw victims must give the exact loss, and the exact weight saved. */
class VictimsTest {
  private static final int DRAWS = 1 << 16;
  private static final double RISK = 1e-6;

  /** One coin for each node decides all of its arcs: the strongest dependence that there is. */
  private record SharedCoin() implements RumorModel {
    @Override
    public Triggering on(Graph graph) {
      Adjacency in = graph.in();
      return (node, rng, arcs) -> {
        double coin = rng.nextDouble();
        IntStream.range(in.begin(node), in.end(node))
            .filter(arc -> coin < in.probability(node, arc))
            .forEach(arcs::add);
      };
    }
  }

  @Property(tries = 80, seed = "3")
  void matchEnumeration(@ForAll long seed, @ForAll Diffusion diffusion) {
    SplittableRandom random = new SplittableRandom(seed);
    Graph graph = Instance.random(seed, 6, 12).graph();
    double[] chances = new double[6];
    for (int node = 0; node < 3; node++) {
      chances[node] = new double[] {0, 0.001, 0.4, 1}[random.nextInt(node == 0 ? 1 : 0, 4)];
    }
    double[] weights = random.doubles(6, 0, 5).toArray();
    int handicap = random.nextInt(2);
    Rumor rumor =
        new Rumor(new Sources(graph, node -> chances[node]), StandardModel.of(diffusion), handicap);
    double loss = PlainRace.loss(graph, diffusion, chances, weights, NodeSet.EMPTY, handicap);
    double left = PlainRace.loss(graph, diffusion, chances, weights, NodeSet.of(5), handicap);

    assertBothWaysGive(graph, rumor, node -> weights[node], 5, loss, loss - left);
  }

  @Test
  void takeAnyTriggeringDistribution() {
    Graph graph = Instance.of("s a 0.5", "s b 0.4", "a c 0.6", "b c 0.3").graph();
    Rumor rumor = new Rumor(new Sources(graph, node -> node == 0 ? 1 : 0), new SharedCoin(), 0);
    double lastNode = 0.5 * 0.6 + 0.5 * 0.4 * 0.3;
    Run run = Runs.on(graph);

    assertBothWaysGive(graph, rumor, node -> 1, 1, 0.9 + lastNode, 0.5 + lastNode);
    Race race = new Race(run, graph, rumor, node -> 1);
    Roads none = new Roads(run, graph, rumor.sources(), new int[0]);
    double forwards =
        new SplittableRandom(1).longs(DRAWS).mapToDouble(world -> race.loss(world, none)).sum();
    assertThat(forwards / DRAWS).isCloseTo(0.9 + lastNode, within(0.02));
  }

  @Test
  void finishWalksThatOutgrowTheirBatch() {
    int length = 6000;
    GraphBuilder chain = new GraphBuilder();
    for (int node = 0; node < length; node++) {
      chain.arc(Integer.toString(node), Integer.toString(node + 1), 1);
    }
    Graph graph = chain.build();
    Rumor rumor = new Rumor(new Sources(graph, node -> node == 0 ? 1 : 0), StandardModel.IC, 0);
    Run run = Runs.on(graph);
    Victims victims = Outbreak.of(run, graph, rumor, node -> 1).screened();
    Roads none = new Roads(run, graph, rumor.sources(), new int[0]);

    assertThat(run.tally(new Rescues(rumor, victims, none), "test", 1 << 12, Rescues.COUNTERS))
        .containsExactly(1 << 12, 0);
  }

  private static void assertBothWaysGive(
      Graph graph, Rumor rumor, IntToDoubleFunction weight, int seed, double loss, double saved) {
    Run run = Runs.on(graph);
    Outbreak outbreak = Outbreak.of(run, graph, rumor, weight);
    Roads roads = new Roads(run, graph, rumor.sources(), new int[] {seed});
    for (Victims victims : List.of(outbreak.screened(), outbreak.traced())) {
      if (victims.scale() == 0) {
        assertThat(loss).isZero();
        continue;
      }
      long[] counts =
          run.tally(new Rescues(rumor, victims, roads), "test", DRAWS, Rescues.COUNTERS);
      assertHolds(counts[Rescues.VICTIMS], victims, loss);
      assertHolds(counts[Rescues.SAVED], victims, saved);
    }
  }

  private static void assertHolds(long count, Victims victims, double exact) {
    Interval bounds = Chernoff.interval((double) count, DRAWS, RISK).times(victims.scale());
    assertThat(exact)
        .as(victims.getClass().getSimpleName())
        .isBetween(bounds.lower() - 1e-9, bounds.upper() + 1e-9);
  }
}
