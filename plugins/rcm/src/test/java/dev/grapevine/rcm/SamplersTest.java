package dev.grapevine.rcm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.bounds.Binomial;
import dev.grapevine.engine.bounds.Moments;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.rcm.forward.Cascades;
import dev.grapevine.rcm.forward.Marginals;
import dev.grapevine.rcm.forward.Plan;
import dev.grapevine.rcm.model.Boost;
import dev.grapevine.rcm.model.Campaign;
import dev.grapevine.rcm.model.Prospects;
import dev.grapevine.testkit.Instance;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The PRR graphs and the solver's cascades against forward simulation, which shares no code with
 * them.
 */
class SamplersTest {
  private static final Solver SOLVER = new RcmSolver();
  private static final long DRAWS = 1 << 15;
  private static final double RISK = 1e-6;

  /**
   * Probabilities of 0 and 1 make a world certain, so each sample must be exactly right. Many
   * cycles put the search for strong components to work.
   */
  @Property(tries = 150, seed = "1")
  void inAKnownWorldEverySampleHasTheRightWinningSets(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int nodes = 10;
    GraphBuilder builder = new GraphBuilder();
    IntStream.range(0, nodes).forEach(node -> builder.node(Integer.toString(node)));
    for (int arc = 0; arc < 24; arc++) {
      double probability = random.nextBoolean() ? 1 : 0;
      builder.arc("" + random.nextInt(nodes), "" + random.nextInt(nodes), probability);
    }
    Graph graph = builder.build();
    float[] opened = new float[graph.arcCount()];
    Arrays.fill(opened, 1);
    int root = random.nextInt(1, nodes);
    Campaign plain =
        new Campaign(NodeSet.of(0), NodeSet.of(root), NodeSet.EMPTY, new Boost(1, opened), nodes);
    Campaign campaign = seed % 2 == 0 ? plain : Prospects.of(run(graph), graph, plain).campaign();
    Roots roots = Roots.among(new int[] {root});
    Campaign joint =
        new Campaign(NodeSet.EMPTY, NodeSet.of(root), NodeSet.EMPTY, new Boost(1, opened), nodes);
    Pool boosting =
        run(graph).pool(new PrrSampler(campaign, roots, NodeSet.EMPTY), "test").growTo(16);
    Pool seeding = run(graph).pool(new PrrSampler(joint, roots, NodeSet.EMPTY), "test").growTo(16);

    for (int bits = 0; bits < 1 << nodes; bits += 2) {
      int members = bits;
      NodeSet set = NodeSet.where(graph, node -> (members >> node & 1) != 0);
      int expected = reaches(graph, set, root) ? 16 : 0;
      assertThat(won(boosting, set)).isEqualTo(reaches(graph, NodeSet.EMPTY, root) ? 0 : expected);
      assertThat(won(seeding, set.union(NodeSet.of(nodes))))
          .as("with node 0 as a seed")
          .isEqualTo(expected);
    }
    int[] order = random.ints(1, nodes).distinct().limit(6).toArray();
    long[] deciding = new long[order.length + 1];
    IntStream.rangeClosed(0, order.length)
        .filter(count -> reaches(graph, NodeSet.of(Arrays.copyOf(order, count)), root))
        .findFirst()
        .ifPresent(count -> deciding[count == 0 ? order.length : count - 1] = 16);
    assertThat(run(graph).tally(new GainSampler(campaign, roots, order), "", 16, deciding.length))
        .as("the boost that decides")
        .isEqualTo(deciding);
  }

  @Test
  void marginalsAreThoseOfTheExactGain() {
    Instance instance = Instance.of("s a 0.5", "a b 0.5", "b c 0.5", "s c 0.2", "c a 0.3");
    Graph graph = instance.graph();
    NodeSet everyone = NodeSet.where(graph, node -> true);
    NodeSet seeds = instance.nodes(List.of("s"));
    int boosted = graph.names().find("a");
    Campaign campaign = new Campaign(seeds, everyone, NodeSet.EMPTY, new Boost(2, null), 2);
    Marginals marginals = new Marginals(run(graph), graph, campaign);

    marginals.observe(new Plan(seeds.toArray(), new int[] {boosted}), everyone.toArray(), 100_000);

    for (int node : instance.nodes(List.of("a", "b", "c")).toArray()) {
      NodeSet without = node == boosted ? NodeSet.EMPTY : NodeSet.of(boosted);
      double exact =
          Exact.corrected(graph, everyone, seeds, without.union(NodeSet.of(node)), 2)
              - Exact.corrected(graph, everyone, seeds, without, 2);
      assertThat(marginals.of(node, 0)).isCloseTo(exact, withinPercentage(4));
    }
  }

  /** In-degrees of 3 and 120 take the two ways to toss arcs: one by one, and by skips. */
  @ParameterizedTest
  @CsvSource({"3, 0.5, 2", "120, 0.014, 2.2"})
  void allSamplersAgreeWithSimulation(int degree, double largest, double power) {
    SplittableRandom random = new SplittableRandom(degree);
    GraphBuilder builder = new GraphBuilder();
    for (int arc = 0; arc < 300 * degree; arc++) {
      builder.arc("" + random.nextInt(300), "" + arc % 300, random.nextDouble(largest));
    }
    Graph graph = builder.build();
    NodeSet seeds = NodeSet.where(graph, node -> node % 30 == 0);
    NodeSet boosted = NodeSet.where(graph, node -> node % 2 == 1);
    NodeSet infected = NodeSet.where(graph, node -> node % 3 != 1);
    Problem problem =
        Instance.of(graph)
            .with("seeds", seeds)
            .with("boosted", boosted)
            .with("infected", infected)
            .with("boost-power", power)
            .problem(SOLVER)
            .runs(3000)
            .build();
    Answer simulated = Execution.of(SOLVER, problem).build().evaluate();
    double slack = 4 * Objects.requireNonNull(simulated.metrics().get("standardError"));
    double gain = simulated.objective().estimate();

    Run run = run(graph);
    Prospects prospects =
        Prospects.of(
            run, graph, new Campaign(seeds, infected, NodeSet.EMPTY, new Boost(power, null), 150));
    Campaign campaign = prospects.campaign();
    Roots roots = Roots.among(prospects.open());
    Pool graphs = run.pool(new PrrSampler(campaign, roots, boosted), "test").growTo(DRAWS);
    Plan plan = new Plan(seeds.toArray(), boosted.toArray());
    Moments played = new Cascades(run, graph, campaign).play("test", 20_000, List.of(plan)).gain(0);

    assertThat(played.mean()).isCloseTo(gain, within(slack + 4 * played.standardError()));
    Interval sampled = Binomial.interval(won(graphs, boosted), DRAWS, RISK).times(roots.total());
    assertThat(gain).isBetween(sampled.lower() - slack, sampled.upper() + slack);
    GainSampler checker = new GainSampler(campaign, roots, plan.boosts());
    long[] counts = run.tally(checker, "test", DRAWS, checker.counters());
    long gained = Arrays.stream(counts, 0, plan.boosts().length).sum();
    Interval checked = Binomial.interval(gained, DRAWS, RISK).times(roots.total());
    assertThat(gain).isBetween(checked.lower() - slack, checked.upper() + slack);
    assertThat(PrrPools.wins(run, graphs, boosted))
        .isBetween(won(graphs, boosted) * 9L / 10, (long) won(graphs, boosted));
    assertThat(sampled.lower() - slack).as("a test that can fail").isGreaterThan(0.75 * gain);
  }

  /** The seeds reach much of the graph and some of it surely, so random roots choose and check. */
  @Test
  void aSolveBesideALargeCascadeAgreesWithSimulation() {
    SplittableRandom random = new SplittableRandom(5);
    GraphBuilder builder = new GraphBuilder();
    for (int arc = 0; arc < 20_000; arc++) {
      double probability = arc % 50 == 0 ? 1 : 0.15;
      builder.arc("" + random.nextInt(2000), "" + random.nextInt(1800), probability);
    }
    Graph graph = builder.build();
    Instance instance =
        Instance.of(graph).with("seeds", NodeSet.where(graph, node -> node % 20 == 0));
    Answer answer =
        Execution.of(SOLVER, instance.with("k", 40).problem(SOLVER).targetRatio(0.6).build())
            .build()
            .solve();
    NodeSet boosted = NodeSet.of(answer.selection().stream().mapToInt(Pick::node).toArray());
    Problem played = instance.with("boosted", boosted).problem(SOLVER).runs(2000).build();
    Answer simulated = Execution.of(SOLVER, played).build().evaluate();

    assertThat(answer.certifiedRatio().orElseThrow()).isGreaterThan(0.6);
    assertThat(simulated.objective().estimate())
        .isBetween(answer.objective().lower(), answer.objective().upper());
    assertThat(answer.metrics().get("baseline"))
        .isCloseTo(simulated.metrics().get("baseline"), withinPercentage(1));
    assertThat(answer.selection().stream().mapToDouble(Pick::gain).sum())
        .isCloseTo(answer.objective().estimate(), within(1e-6));
  }

  private static boolean reaches(Graph graph, NodeSet boosted, int root) {
    Adjacency in = graph.in();
    int reached = 1;
    for (int step = 0; step < graph.nodeCount() * graph.nodeCount(); step++) {
      int node = step % graph.nodeCount();
      for (int arc = in.begin(node); arc < in.end(node); arc++) {
        if (in.probability(node, arc) > 0 || boosted.contains(node)) {
          reached |= (reached >> in.neighbor(arc) & 1) << node;
        }
      }
    }
    return (reached >> root & 1) != 0;
  }

  private static int won(Pool pool, NodeSet boosted) {
    int won = 0;
    for (SampleBlock block : pool.blocks()) {
      for (int sample = 0; sample < block.size(); sample++) {
        IntArrayList graph =
            new IntArrayList(
                block.values(), block.begin(sample), block.end(sample) - block.begin(sample));
        won += PrrGraphTest.wins(graph, boosted, true) ? 1 : 0;
      }
    }
    return won;
  }

  private static Run run(Graph graph) {
    return Execution.of(SOLVER, Problem.on(graph).build()).build();
  }
}
