package dev.grapevine.engine.internal.victims;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.Scratch;
import dev.grapevine.engine.bounds.Binomial;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.host.MemoryBudget;
import dev.grapevine.engine.host.SampleCache;
import dev.grapevine.engine.host.StoppedException;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Every way to draw victims against enumeration, with uneven weights, cycles and suspects. */
class VictimsTest {
  private static final int NODES = 6;
  private static final int DRAWS = 1 << 15;
  private static final double RISK = 1e-7;

  @Property(tries = 40, seed = "1")
  void forcedPathsGiveTheExactLoss(@ForAll long seed, @ForAll Diffusion diffusion) {
    Case exact = Case.random(seed, diffusion);
    Scratch.run(
        exact.graph,
        1,
        run -> {
          exact.assertDrawnBy(run, exact.along(Potential.shared(run, exact.graph)), NODES);
          exact.assertDrawnBy(
              run, exact.along(Potential.of(run, exact.graph, exact.weights)), NODES);
        });
  }

  /** The second weights are drawn along the potential of the first, which is too large for them. */
  @Property(tries = 40, seed = "5")
  void tailoredPathsGiveTheExactLoss(@ForAll long seed, @ForAll Diffusion diffusion) {
    Case first = Case.random(seed, diffusion);
    SplittableRandom random = new SplittableRandom(seed);
    Case second =
        new Case(
            first.graph,
            diffusion,
            first.chances,
            random.doubles(NODES, -4, 20).map(weight -> Math.max(weight, 0)).toArray());
    Scratch.run(
        first.graph,
        1,
        run -> {
          TailoredPaths paths = new TailoredPaths(run, first.graph, first.rumor);
          Victims costly =
              new RandomRoots(first.rumor, first.weights.among(first.graph), 1e9, true);
          first.assertDrawnBy(run, paths.orElse(costly, first.weights, 0, 1e9), NODES);
          Victims reused = paths.orElse(costly, second.weights, 0, 0);
          assertThat(reused).isInstanceOf(ForcedPaths.class);
          second.assertDrawnBy(run, reused, NODES);
        });
  }

  @Property(tries = 40, seed = "2")
  void pathsUpToAHorizonGiveTheExactLossWithinIt(@ForAll long seed, @ForAll Diffusion diffusion) {
    Case exact = Case.random(seed, diffusion);
    int horizon = 1 + (int) (seed & 3);
    Scratch.run(
        exact.graph,
        1,
        run -> {
          HorizonWalk walk = HorizonWalk.of(run, exact.graph, exact.rumor, exact.weights, horizon);
          exact.assertDrawnBy(run, new ForcedPaths(exact.rumor, walk), horizon);
          RandomRoots roots = exact.randomRoots(true);
          double beyond = exact.loss(NODES) - exact.loss(horizon);
          Tail tail = new Tail(run, roots, horizon, roots.scale());
          assertThat(tail.bound(1 << 22, RISK)).isBetween(beyond, beyond + 0.05 * roots.scale());
          double[] byNode = tail.boundParts(node -> node, NODES, RISK);
          for (int node = 0; node < NODES; node++) {
            double own =
                Arrays.stream(exact.lost, NODES * node + horizon + 1, NODES * (node + 1)).sum();
            assertThat(byNode[node]).isBetween(own, own + 0.05 * roots.scale());
          }
        });
  }

  @Property(tries = 40, seed = "3")
  void randomRootsGiveTheExactLoss(@ForAll long seed, @ForAll Diffusion diffusion) {
    Case exact = Case.random(seed, diffusion);
    Scratch.run(
        exact.graph,
        1,
        run -> {
          exact.assertDrawnBy(run, exact.randomRoots(true), NODES);
          exact.assertDrawnBy(run, exact.randomRoots(false), NODES);
          exact.assertDrawnBy(
              run, ForcedFirstStep.of(run, exact.graph, exact.randomRoots(false)), NODES);
        });
  }

  @Test
  void aStepBackThatThePotentialKeepsIsNotLeftOut() {
    Graph graph =
        new GraphBuilder()
            .arc("0", "1", 0.5)
            .arc("1", "2", 0.996)
            .arc("2", "1", 0.996)
            .arc("2", "3", 0.001)
            .build();
    Case exact =
        new Case(graph, Diffusion.IC, new double[] {1, 0, 0, 0}, new double[] {0, 1, 0.001, 1});
    Scratch.run(
        graph,
        1,
        run ->
            exact.assertDrawnBy(run, exact.along(Potential.of(run, graph, exact.weights)), NODES));
  }

  @Test
  void aPotentialThatIsTooSmallIsCaught() {
    Case exact = Case.random(5, Diffusion.IC);
    Scratch.run(
        exact.graph,
        1,
        run -> {
          int[] table = Potential.of(run, exact.graph, exact.weights).table().clone();
          Arrays.setAll(table, i -> Float.floatToRawIntBits(0.6f * Float.intBitsToFloat(table[i])));
          Victims victims = exact.along(new Potential(table));

          assertThatThrownBy(() -> exact.assertDrawnBy(run, victims, NODES))
              .hasMessageContaining("the loss");
        });
  }

  @Test
  void thePotentialHoldsOnEveryArcAndIsNearlyTight() {
    Graph graph = Scratch.skewed(1, 3000, 9000, degree -> 0.9 / degree);
    Adjacency out = graph.out();
    Scratch.run(
        graph,
        1,
        run -> {
          Potential potential = Potential.shared(run, graph);
          double slack = 0;
          double total = 0;
          for (int tail = 0; tail < graph.nodeCount(); tail++) {
            for (int arc = out.begin(tail); arc < out.end(tail); arc++) {
              int head = out.neighbor(arc);
              double needed = 1;
              for (int next = out.begin(head); next < out.end(head); next++) {
                needed += out.neighbor(next) == tail ? 0 : ofArc(graph, potential, head, next);
              }
              needed *= out.probability(tail, arc);
              assertThat(ofArc(graph, potential, tail, arc))
                  .isGreaterThanOrEqualTo(needed * (1 - 1e-6));
              slack += ofArc(graph, potential, tail, arc) - needed;
              total += needed;
            }
          }
          assertThat(slack).isLessThan(0.2 * total);
        });
  }

  @Test
  void anUndirectedGraphUnderWeightedCascadeCostsOnlyItsSourcesArcs() {
    Graph graph = ring(5000, 0.25);
    Rumor rumor = Rumor.from(NodeSet.of(7), Diffusion.IC);
    Scratch.run(
        graph,
        1,
        run -> {
          Outbreak outbreak = new Outbreak(run, graph, rumor, Weights.even(graph));
          assertThat(outbreak.victims().scale()).isBetween(4.0, 4.1);
          assertThat(outbreak.forwardWorlds()).isEmpty();
        });
  }

  @Test
  void aGiantCascadeHasNoPotentialAndIsScoredByWholeWorlds() {
    Graph graph = Scratch.skewed(2, 2000, 30_000, degree -> 0.3);
    Rumor rumor = Rumor.from(NodeSet.of(0, 1), Diffusion.IC);
    Scratch.run(
        graph,
        1,
        run -> {
          Outbreak outbreak = new Outbreak(run, graph, rumor, Weights.even(graph));
          assertThat(outbreak.victims()).isInstanceOf(RandomRoots.class);
          assertThat(outbreak.forwardWorlds().orElseThrow().giant()).isTrue();
        });
  }

  @Test
  void requestsShareAPotentialAndPayForIt() {
    Graph graph = ring(5000, 0.2);
    Map<SampleCache.Key, List<SampleBlock>> kept = new HashMap<>();
    SampleCache cache =
        new SampleCache() {
          @Override
          public List<SampleBlock> get(Key key) {
            return kept.getOrDefault(key, List.of());
          }

          @Override
          public void put(Key key, List<SampleBlock> blocks) {
            kept.put(key, blocks);
          }
        };
    Supplier<Execution.Builder> request =
        () ->
            Execution.of(
                    Scratch.solver((problem, run) -> Answer.nothingToGain("")),
                    Problem.on(graph).build())
                .cache(cache);

    int[] first = Potential.shared(request.get().build(), graph).table();

    assertThat(Potential.shared(request.get().randomSeed(9).build(), graph).table())
        .isSameAs(first);
    assertThat(Potential.derived(graph).table()).as("on a cluster").isEqualTo(first);
    Execution poor =
        request.get().memory(MemoryBudget.of(Integer.BYTES * first.length - 1)).build();
    assertThatThrownBy(() -> Potential.shared(poor, graph)).isInstanceOf(StoppedException.class);
  }

  @Property(tries = 30, seed = "4")
  void aWorldIsTheSameFromEitherEnd(@ForAll long key, @ForAll Diffusion diffusion) {
    Graph graph =
        Scratch.skewed(
            key, 300, 2000, degree -> (diffusion == Diffusion.IC ? 2.0 : 1.0) / (degree + 2));
    Rumor rumor = Rumor.from(NodeSet.of(0, 1, 2), diffusion);
    Victim forwards = new Victim(graph, rumor);
    forwards.start(key, 0);
    forwards.flood(Integer.MAX_VALUE);
    Victim victim = new Victim(graph, rumor);
    IntArrayList path = new IntArrayList();
    for (int root = 3; root < graph.nodeCount(); root++) {
      victim.start(key, root);
      int arrival = forwards.arrival(forwards.world().place(root));

      assertThat(victim.searchFromBothEnds() ? victim.time() : Victim.NEVER).isEqualTo(arrival);
      if (arrival != Victim.NEVER) {
        victim.path(path);
        assertThat(
                path.intStream()
                    .map(
                        place ->
                            forwards.arrival(forwards.world().find(victim.world().node(place)))))
            .containsExactlyElementsOf(IntStream.rangeClosed(0, arrival).boxed().toList());
      }
    }
  }

  private static double ofArc(Graph graph, Potential potential, int tail, int arc) {
    int head = graph.out().neighbor(arc);
    return Potential.ofArc(
        graph.out().probability(tail, arc),
        Potential.stepBack(graph, tail, head),
        potential.value(tail),
        potential.value(head));
  }

  /** Each node has arcs to and from the two before it and the two after it. */
  private static Graph ring(int nodes, double probability) {
    GraphBuilder builder = new GraphBuilder();
    for (int node = 0; node < nodes; node++) {
      for (int step : new int[] {1, 2, nodes - 2, nodes - 1}) {
        builder.arc("" + node, "" + (node + step) % nodes, probability);
      }
    }
    return builder.build();
  }

  /** Raises the counter of a victim's node and time, once it has been found again from its key. */
  private record Cells(Victims victims) implements Sampler {
    @Override
    public Supplier<Drawer> prepare(Graph graph) {
      return () -> {
        Victims.Finder again = victims.finder(graph);
        return victims
            .finder(graph)
            .drawer(
                (victim, sink) -> {
                  again.replay(victim.world().key(), victim.root());
                  sink.accept(
                      new int[] {NODES * again.victim().root() + again.victim().time()}, 0, 1);
                });
      };
    }
  }

  /** A tiny problem, with the exact loss at each node and time. */
  private static final class Case {
    final Graph graph;
    final Rumor rumor;
    final Weights weights;
    private final double[] chances;
    private final double[] lost = new double[NODES * NODES];

    Case(Graph graph, Diffusion diffusion, double[] chances, double[] weights) {
      this.graph = graph;
      this.chances = chances;
      this.weights = Weights.of(weights);
      rumor = Rumor.fromSuspects(chances, diffusion);
      enumerate(0, new int[graph.nodeCount()], 0, 1);
    }

    /** Every other graph has one probability for all arcs into a node, as under wc. */
    static Case random(long seed, Diffusion diffusion) {
      SplittableRandom random = new SplittableRandom(seed);
      boolean even = random.nextBoolean();
      GraphBuilder builder = new GraphBuilder();
      IntStream.range(0, NODES).forEach(node -> builder.node("" + node));
      for (int head = 0; head < NODES; head++) {
        int own = head;
        int[] tails =
            IntStream.concat(IntStream.of((head + NODES - 1) % NODES), random.ints(2, 0, NODES))
                .filter(tail -> tail != own)
                .distinct()
                .toArray();
        for (int tail : tails) {
          builder.arc(
              "" + tail, "" + head, (even ? 0.9 : random.nextDouble(0.3, 0.95)) / tails.length);
        }
      }
      double[] chances = new double[NODES];
      for (int node = 0; node < 3; node++) {
        chances[node] = new double[] {1, 0.4, 0.001, 0}[random.nextInt(node == 0 ? 3 : 4)];
      }
      return new Case(builder.build(), diffusion, chances, random.doubles(NODES, 0.1, 5).toArray());
    }

    Victims along(Potential potential) {
      assertThat(potential.isFiniteAt(rumor.sources())).isTrue();
      return new ForcedPaths(rumor, new PotentialWalk(rumor, weights, potential, false));
    }

    RandomRoots randomRoots(boolean screened) {
      return new RandomRoots(rumor, weights.among(graph), weights.total(), screened);
    }

    double loss(int horizon) {
      return IntStream.range(0, lost.length)
          .filter(cell -> cell % NODES <= horizon)
          .mapToDouble(cell -> lost[cell])
          .sum();
    }

    void assertDrawnBy(Run run, Victims victims, int horizon) {
      long[] counts = run.tally(new Cells(victims), "test", DRAWS, lost.length);
      assertWithin("the loss", loss(horizon), Arrays.stream(counts).sum(), victims);
      for (int cell = 0; cell < lost.length; cell++) {
        assertWithin(
            "the loss of cell " + cell,
            cell % NODES <= horizon ? lost[cell] : 0,
            counts[cell],
            victims);
      }
    }

    private static void assertWithin(String what, double exact, long count, Victims victims) {
      Interval sampled = Binomial.interval(count, DRAWS, RISK).times(victims.scale());
      assertThat(exact).as(what).isBetween(sampled.lower(), sampled.upper());
    }

    /** Each node in turn is a source, or has some set of live tails. */
    private void enumerate(int node, int[] tails, int sources, double chance) {
      if (chance == 0) {
        return;
      }
      if (node == tails.length) {
        spread(tails, sources, chance);
        return;
      }
      enumerate(node + 1, tails, sources | 1 << node, chance * chances[node]);
      Adjacency in = graph.in();
      for (int live = 0; live < 1 << in.degree(node); live++) {
        double independent = 1;
        double single = live == 0 ? 1 : 0;
        tails[node] = 0;
        for (int i = 0; i < in.degree(node); i++) {
          double probability = in.probability(node, in.begin(node) + i);
          boolean isLive = (live >> i & 1) != 0;
          independent *= isLive ? probability : 1 - probability;
          single += live == 0 ? -probability : live == 1 << i ? probability : 0;
          tails[node] |= isLive ? 1 << in.neighbor(in.begin(node) + i) : 0;
        }
        enumerate(
            node + 1,
            tails,
            sources,
            chance
                * (1 - chances[node])
                * (rumor.diffusion() == Diffusion.IC ? independent : single));
      }
    }

    private void spread(int[] tails, int sources, double chance) {
      for (int time = 1, reached = sources; time < NODES; time++) {
        int before = reached;
        for (int node = 0; node < tails.length; node++) {
          if ((before >> node & 1) == 0 && (tails[node] & before) != 0) {
            reached |= 1 << node;
            lost[NODES * node + time] += chance * weights.of(node);
          }
        }
      }
    }
  }
}
