package dev.grapevine.rcm.model;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import java.io.Serializable;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * What an arc's probability becomes when its head is boosted.
 *
 * @param column the boosted probabilities, indexed as in {@link Graph#in}; it replaces the power
 */
public record Boost(double power, float @Nullable [] column) implements Serializable {
  /**
   * The problem's boost. A power that the user gave comes before a column of the graph file.
   *
   * @throws InputException if a boost would lower a probability
   */
  public static Boost of(Problem problem, Run run) {
    Boost byPower = new Boost(problem.get(Options.BOOST_POWER), null);
    if (!problem.has(Options.BOOST_COLUMN)) {
      return byPower;
    }
    if (problem.has(Options.BOOST_POWER)) {
      run.note("--boost-power replaces the graph's column of boosted probabilities.");
      return byPower;
    }
    float[] column = problem.get(Options.BOOST_COLUMN);
    Graph graph = problem.graph();
    Adjacency in = graph.in();
    for (int node = 0; node < graph.nodeCount(); node++) {
      run.checkpoint();
      for (int arc = in.begin(node); arc < in.end(node); arc++) {
        if (!(column[arc] >= in.probability(node, arc))) {
          throw InputException.invalid(
              Options.BOOST_COLUMN,
              "the arc from '%s' to '%s' has the boosted probability %s, below its plain %s;"
                  + " correct the column, or give --boost-power in its place",
              graph.names().name(in.neighbor(arc)),
              graph.names().name(node),
              column[arc],
              in.probability(node, arc));
        }
      }
    }
    return new Boost(1, column);
  }

  /** The boosted probability of an arc into a node, which is never below the plain one. */
  public double probability(Adjacency in, int node, int arc) {
    if (column != null) {
      return column[arc];
    }
    return raise(in.probability(node, arc));
  }

  /** The graph with some nodes boosted. It shares all but the probabilities. */
  public Graph applyTo(Graph graph, IntPredicate boosted) {
    return map(graph, boosted, (plain, raised) -> raised);
  }

  /**
   * The graph of second chances: an arc into a boosted node carries the truth if it is live here or
   * in the plain graph, on independent coins.
   */
  public Graph secondChances(Graph graph, IntPredicate boosted) {
    return map(graph, boosted, (plain, raised) -> plain == 1 ? 0 : (raised - plain) / (1 - plain));
  }

  private Graph map(Graph graph, IntPredicate boosted, DoubleBinaryOperator ofPlainAndBoosted) {
    Adjacency in = graph.in();
    Adjacency out = graph.out();
    if (isByHead(graph)) {
      float[] byHead = new float[graph.nodeCount()];
      for (int node = 0; node < byHead.length; node++) {
        double plain = in.degree(node) == 0 ? 0 : in.probability(node, in.begin(node));
        byHead[node] =
            (float)
                ofPlainAndBoosted.applyAsDouble(plain, boosted.test(node) ? raise(plain) : plain);
      }
      return new Graph(
          graph.names(),
          in.with(Adjacency.ProbabilityBy.NODE, byHead),
          out.with(Adjacency.ProbabilityBy.NEIGHBOR, byHead));
    }
    float[] into = new float[graph.arcCount()];
    float[] outOf = new float[graph.arcCount()];
    // Heads come in increasing order, as they do among the arcs out of each tail.
    int[] passed = new int[graph.nodeCount()];
    for (int node = 0; node < passed.length; node++) {
      for (int arc = in.begin(node); arc < in.end(node); arc++) {
        double plain = in.probability(node, arc);
        double raised = boosted.test(node) ? probability(in, node, arc) : plain;
        into[arc] = (float) ofPlainAndBoosted.applyAsDouble(plain, raised);
        outOf[out.begin(in.neighbor(arc)) + passed[in.neighbor(arc)]++] = into[arc];
      }
    }
    return new Graph(
        graph.names(),
        in.with(Adjacency.ProbabilityBy.ARC, into),
        out.with(Adjacency.ProbabilityBy.ARC, outOf));
  }

  /** The memory of a boosted graph, with the tables that its samplers derive. */
  public long bytes(Graph graph) {
    return 56L * graph.nodeCount() + (isByHead(graph) ? 0 : 2L * Float.BYTES * graph.arcCount());
  }

  private boolean isByHead(Graph graph) {
    return column == null && graph.in().probabilityBy() == Adjacency.ProbabilityBy.NODE;
  }

  private double raise(double plain) {
    if (power == 1) {
      return plain;
    }
    return power == 2
        ? plain * (2 - plain)
        : Math.max(plain, -StrictMath.expm1(power * StrictMath.log1p(-plain)));
  }
}
