package dev.grapevine.engine.diffusion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.Scratch;
import dev.grapevine.engine.bounds.Binomial;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.internal.walks.MeetingWalks;
import dev.grapevine.engine.internal.walks.ReverseWalks;
import dev.grapevine.engine.internal.walks.SomeLiveArc;
import dev.grapevine.engine.internal.walks.Starts;
import dev.grapevine.engine.internal.walks.WalkPlan;
import dev.grapevine.engine.sampling.BlockWriter;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.simulation.Cascade;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds every path of the reverse samplers against plain coins and forward simulation. */
class InfluenceTest {
  static Stream<Arguments> models() {
    SplittableRandom random = new SplittableRandom(5);
    return Stream.of(
        model("weighted cascade", Diffusion.IC, degree -> 1.0 / degree),
        model("small constant", Diffusion.IC, degree -> 0.01),
        model("giant cascades", Diffusion.IC, degree -> 0.15),
        model("large constant", Diffusion.IC, degree -> degree > 3 ? 0.7 : 1),
        model("small per arc", Diffusion.IC, degree -> 0.1 * random.nextDouble()),
        model("large per arc", Diffusion.IC, degree -> Math.pow(random.nextDouble(), 6)),
        model("even thresholds", Diffusion.LT, degree -> 0.9 / degree),
        model("uneven thresholds", Diffusion.LT, degree -> random.nextDouble() / degree));
  }

  private static Arguments model(
      String name, Diffusion diffusion, IntToDoubleFunction probability) {
    return Arguments.of(name, diffusion, Scratch.skewed(1, 1500, 12_000, probability));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("models")
  void eachArcIsLiveWithItsProbability(String name, Diffusion diffusion, Graph graph) {
    Adjacency in = graph.in();
    Triggering triggering = diffusion.on(graph);
    Rng rng = Rng.of(1, name, 0);
    int draws = 4000;
    IntArrayList live = new IntArrayList();
    for (int node : new int[] {0, 3, 40, 300, 1000, 1400}) {
      int[] counts = new int[graph.arcCount()];
      for (int draw = 0; draw < draws; draw++) {
        live.clear();
        triggering.drawLive(node, rng, live);
        live.forEach(arc -> counts[arc]++);
      }
      double expected = 0;
      for (int arc = in.begin(node); arc < in.end(node); arc++) {
        expected += in.probability(node, arc);
        Interval seen = Binomial.interval(counts[arc], draws, 1e-8);
        assertThat((double) in.probability(node, arc)).isBetween(seen.lower(), seen.upper());
      }
      assertThat(IntStream.of(counts).sum() / (double) draws)
          .isCloseTo(expected, within(5 * Math.sqrt(expected / draws) + 1e-9));
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("models")
  void reverseSamplesAgreeWithForwardSimulation(String name, Diffusion diffusion, Graph graph) {
    NodeSet seeds = NodeSet.of(0, 7, 150, 1200);
    Influence influence = new Influence(diffusion, Roots.all(graph));
    Scratch.run(
        graph,
        2,
        run -> {
          Answer forward =
              Cascade.evaluate(
                  Problem.on(graph).runs(1000).build(), run, diffusion, seeds.toArray(), node -> 1);
          int draws = 1 << 15;
          double reverse =
              run.tally(influence.hits(seeds), "check", draws, 1)[0] * influence.scale() / draws;
          double error =
              Math.hypot(
                  forward.metrics().get("standardError"),
                  Math.sqrt(reverse * (influence.scale() - reverse) / draws));
          assertThat(reverse).isCloseTo(forward.objective().estimate(), within(4.5 * error));
        });
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("models")
  void wholeSetsHoldDistinctNodesAndAgreeWithWalksThatStopEarly(
      String name, Diffusion diffusion, Graph graph) {
    NodeSet seeds = NodeSet.of(20, 300);
    Influence influence = new Influence(diffusion, Roots.all(graph));
    Scratch.run(
        graph,
        2,
        run -> {
          int draws = 2048;
          long hits = 0;
          for (SampleBlock block :
              run.pool(influence.sets(NodeSet.EMPTY), "whole").growTo(draws).blocks()) {
            for (int sample = 0; sample < block.size(); sample++) {
              NodeSet set =
                  NodeSet.of(
                      Arrays.copyOfRange(block.values(), block.begin(sample), block.end(sample)));
              assertThat(set.size()).isEqualTo(block.end(sample) - block.begin(sample));
              hits += set.contains(20) || set.contains(300) ? 1 : 0;
            }
          }
          long stopped = run.tally(influence.hits(seeds), "stopped", draws, 1)[0];
          assertThat((double) stopped).isCloseTo(hits, within(5 * Math.sqrt(hits + stopped + 1.0)));
        });
  }

  @Property(tries = 20, seed = "1")
  void searchesFromBothEndsSeeOneWorld(
      @ForAll long seed, @ForAll boolean wholeSets, @ForAll boolean forced) {
    // Near the critical point the two searches touch often, so a coin tossed twice would show.
    SplittableRandom random = new SplittableRandom(seed);
    Graph graph = Scratch.skewed(seed, 150, 2500, degree -> random.nextDouble(0.15));
    NodeSet stops = NodeSet.of(random.ints(2, 60, 150).toArray());
    Roots roots =
        Roots.among(IntStream.range(0, 150).filter(node -> graph.in().degree(node) > 0).toArray());
    Starts starts =
        new Starts(Starts.at(roots).root(), forced ? SomeLiveArc.of(graph, Diffusion.IC) : null);
    WalkPlan plan = new WalkPlan(Diffusion.IC, starts, stops, wholeSets);
    WalkPlan.Delivery hit =
        (nodes, from, to, stop, sink) -> sink.accept(nodes, 0, stop == WalkPlan.NO_STOP ? 0 : 1);
    int draws = 20_000;
    int[] hits = new int[2];
    for (int way = 0; way < 2; way++) {
      BlockWriter writer = new BlockWriter(() -> {}, bytes -> {});
      (way == 0 ? new MeetingWalks(graph, plan, hit) : new ReverseWalks(graph, plan, hit))
          .draw(Rng.of(seed, "walks", way), draws, writer);
      hits[way] = writer.finish().size();
    }
    assertThat((double) hits[0])
        .isCloseTo(hits[1], within(4.5 * Math.sqrt(hits[0] + hits[1] + 1.0)));
  }

  @Test
  void aHubsArcsAreDrawnEvenly() {
    GraphBuilder builder = new GraphBuilder();
    int leaves = 3000;
    IntStream.range(0, leaves).forEach(leaf -> builder.arc("leaf" + leaf, "hub", 1.0 / leaves));
    Graph graph = builder.build();
    int hub = graph.names().find("hub");
    Sampler sets = new Influence(Diffusion.IC, Roots.among(new int[] {hub})).sets(NodeSet.EMPTY);
    Scratch.run(
        graph,
        1,
        run -> {
          int draws = 1 << 18;
          long[] counts = run.tally(sets, "pool", draws, graph.nodeCount());
          double mean = (double) draws / leaves;
          double chiSquare =
              IntStream.range(0, counts.length)
                  .filter(node -> node != hub)
                  .mapToDouble(node -> Math.pow(counts[node] - mean, 2) / mean)
                  .sum();
          assertThat(chiSquare).isCloseTo(leaves, within(5 * Math.sqrt(2.0 * leaves)));
        });
  }

  @Test
  void aBatchThatOutgrowsItsMemoryStillGivesWholeSets() {
    GraphBuilder builder = new GraphBuilder();
    int nodes = 20_000;
    IntStream.range(0, nodes).forEach(node -> builder.arc("" + node, "" + (node + 1) % nodes, 1));
    Graph ring = builder.build();
    Sampler sets = new Influence(Diffusion.IC, Roots.all(ring)).sets(NodeSet.EMPTY);
    Scratch.run(ring, 1, run -> assertThat(run.tally(sets, "pool", 128, nodes)).containsOnly(128));
  }

  @Test
  void thresholdWeightsMayBeRoundedButNotTooLarge() {
    Diffusion.LT.check(new GraphBuilder().arc("a", "c", 0.500001).arc("b", "c", 0.500001).build());
    Graph heavy = new GraphBuilder().arc("a", "c", 0.6).arc("b", "c", 0.5).build();
    assertThatThrownBy(() -> Diffusion.LT.check(heavy))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("node 'c' sum to 1.1");
  }
}
