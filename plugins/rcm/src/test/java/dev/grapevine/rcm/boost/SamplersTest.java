package dev.grapevine.rcm.boost;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.bounds.Binomial;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.rcm.RcmSolver;
import dev.grapevine.rcm.model.Boost;
import dev.grapevine.testkit.Instance;
import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The two reverse samplers against forward simulation, which shares no code with them. */
class SamplersTest {
  private static final Solver SOLVER = new RcmSolver();
  private static final long DRAWS = 1 << 15;
  private static final double RISK = 1e-6;
  private static final int WHOLE = Integer.MAX_VALUE;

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
      // Just below 1, so that these arcs are tossed and not merged beforehand.
      double probability = random.nextBoolean() ? Math.nextDown(1f) : 0;
      builder.arc("" + random.nextInt(nodes), "" + random.nextInt(nodes), probability);
    }
    Graph graph = builder.build();
    float[] opened = new float[graph.arcCount()];
    Arrays.fill(opened, 1);
    int root = random.nextInt(1, nodes);
    Campaign campaign =
        new Campaign(NodeSet.of(0), NodeSet.of(root), NodeSet.EMPTY, new Boost(1, opened), nodes);
    boolean isDrawn = campaign.arcs(graph, () -> {}).canGain;
    Run run = run(graph);
    Pool whole = run.pool(new PrrSampler(campaign, WHOLE), "test").growTo(isDrawn ? 16 : 0);
    Pool partial = run.pool(new PrrSampler(campaign, 2), "test").growTo(isDrawn ? 16 : 0);
    for (int bits = 0; bits < 1 << nodes; bits += 2) {
      int members = bits;
      NodeSet set = NodeSet.where(graph, node -> (members >> node & 1) != 0);
      int expected = reaches(graph, set, root) && !reaches(graph, NodeSet.EMPTY, root) ? 16 : 0;
      assertThat(won(whole, set, false)).isEqualTo(expected);
      assertThat(expected).isBetween(won(partial, set, false), won(partial, set, true));
    }
  }

  /** In-degrees of 3 and 120 take the two ways to toss arcs: one by one, and by skips. */
  @ParameterizedTest
  @CsvSource({"3, 0.5, 2", "120, 0.014, 2.2"})
  void bothSamplersAgreeWithSimulation(int degree, double largest, double power) {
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

    Campaign campaign = new Campaign(seeds, infected, NodeSet.EMPTY, new Boost(power, null), 150);
    double scale = campaign.arcs(graph, () -> {}).roots.total();
    Run run = run(graph);
    long walked = run.tally(new GainSampler(campaign, boosted), "a", DRAWS, 2)[GainSampler.GAINED];
    long stored = won(run.pool(new PrrSampler(campaign, WHOLE), "b").growTo(DRAWS), boosted, false);
    for (long count : new long[] {walked, stored}) {
      Interval sampled = Binomial.interval(count, DRAWS, RISK).times(scale);
      assertThat(gain).isBetween(sampled.lower() - slack, sampled.upper() + slack);
      assertThat(sampled.lower() - slack).as("a test that can fail").isGreaterThan(0.75 * gain);
    }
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

  private static int won(Pool pool, NodeSet boosted, boolean hopeful) {
    PrrGraph graph = new PrrGraph();
    int won = 0;
    for (SampleBlock block : pool.blocks()) {
      for (int sample = 0; sample < block.size(); sample++) {
        graph.moveTo(block, sample);
        won += graph.fromSeeds(boosted, hopeful)[PrrGraph.ROOT] == 0 ? 1 : 0;
      }
    }
    return won;
  }

  private static Run run(Graph graph) {
    return Execution.of(SOLVER, Problem.on(graph).build()).build();
  }
}
