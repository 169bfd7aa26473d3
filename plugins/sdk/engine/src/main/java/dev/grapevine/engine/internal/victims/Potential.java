package dev.grapevine.engine.internal.victims;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.internal.tables.SharedTables;
import java.io.Serializable;
import java.util.Arrays;

/**
 * For each arc, a bound on the expected weight at the ends of the live paths that start with it and
 * never step straight back:
 *
 * <pre>g(u→v) ≥ p(u→v) (w(v) + the sum over x ≠ u of g(v→x))</pre>
 *
 * <p>It is kept by node. Given a <em>value</em> G(v) for each, the two arcs between u and v solve
 * g(u→v) = p(u→v) (G(v) − g(v→u)). The inequality then holds on every arc into v if G(v) is at
 * least w(v) plus v's <em>outflow</em>, the sum of g over its arcs. Anything less gives a false
 * scale, so {@link PotentialSolver} ends only once that holds at every node. The value is infinite
 * at a node from which cascades do not die out.
 *
 * @param table for each node, the bits of three floats: its value, its outflow, and a bound on the
 *     potential of its arcs. It is empty if the graph has no potential.
 */
record Potential(int[] table) implements Serializable {
  static final int ROW = 3;

  /**
   * Above this product of the two probabilities, taking the step back out is not worth its error.
   */
  private static final double MOST_ROUND_TRIP = 0.99;

  /** The potential for the weight 1 at every node, which all requests on a graph share. */
  static Potential shared(Run run, Graph graph) {
    return of(run, graph, Weights.even(graph));
  }

  /** The potential for some weights, in units of the largest. */
  static Potential of(Run run, Graph graph, Weights weights) {
    return new Potential(
        SharedTables.of(run).table(weights, () -> unshared(run, graph, weights).table()));
  }

  /** The same as {@link #of}, for weights that no other request will ask for. */
  static Potential unshared(Run run, Graph graph, Weights weights) {
    try (Run.Reservation unused = run.reserve(PotentialSolver.bytes(graph))) {
      return new Potential(PotentialSolver.solve(graph, weights, run::checkpoint));
    }
  }

  /** The same as {@link #shared}, where there is no run: on a cluster. */
  static Potential derived(Graph graph) {
    return graph.derived(
        Potential.class,
        own -> new Potential(PotentialSolver.solve(own, Weights.even(own), () -> {})));
  }

  /** The probability of the step back that the potential of an arc leaves out. */
  static double stepBack(double forth, double back) {
    return forth * back > MOST_ROUND_TRIP ? 0 : back;
  }

  /** The same for an arc of the graph. */
  static double stepBack(Graph graph, int tail, int head) {
    int reverse = graph.in().find(tail, head);
    return reverse < 0
        ? 0
        : stepBack(
            graph.out().probability(tail, graph.out().find(tail, head)),
            graph.in().probability(tail, reverse));
  }

  /** The potential of an arc, from its probability, its {@link #stepBack} and the two values. */
  static double ofArc(double forth, double back, double tailValue, double headValue) {
    return forth == 0
        ? 0
        : Math.max(0, forth * (headValue - back * tailValue) / (1 - forth * back));
  }

  boolean isFiniteAt(int[] nodes) {
    return table.length > 0 && Arrays.stream(nodes).allMatch(node -> Float.isFinite(value(node)));
  }

  float value(int node) {
    return Float.intBitsToFloat(table[ROW * node]);
  }

  float outflow(int node) {
    return Float.intBitsToFloat(table[ROW * node + 1]);
  }

  /** In an undirected graph the arc back has the same position, which spares the search. */
  private static int reverseOf(Adjacency in, int node, int arc, int head) {
    return arc >= in.begin(node) && arc < in.end(node) && in.neighbor(arc) == head
        ? arc
        : in.find(node, head);
  }

  /** Draws an arc out of a node by its potential, by rejection, and returns its head. */
  int drawHead(Graph graph, int node, Rng rng) {
    Adjacency out = graph.out();
    float largest = Float.intBitsToFloat(table[ROW * node + 2]);
    while (true) {
      int arc = out.begin(node) + rng.nextInt(out.degree(node));
      int head = out.neighbor(arc);
      double forth = out.probability(node, arc);
      double level = rng.nextDouble() * largest;
      // Most refusals need no search for the arc back.
      if (level < forth * value(head)) {
        int reverse = reverseOf(graph.in(), node, arc, head);
        double back = reverse < 0 ? 0 : stepBack(forth, graph.in().probability(node, reverse));
        if (level < ofArc(forth, back, value(node), value(head))) {
          return head;
        }
      }
    }
  }
}
