package dev.grapevine.engine.internal.victims;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.sampling.Roots;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Walks back from a root to a source within a <em>horizon</em> of steps. It serves graphs on which
 * the probabilities into a node sum to 1, as under {@code wc}, and cascades neither die out nor
 * explode, so that no {@link Potential} is finite.
 *
 * <p>Let a(v) ≥ 0 be any numbers, and let the <em>rate</em> c be at least the sum, over the arcs
 * u→v, of p (chance(u) + a(u)), less a(v), at every node. Then with t steps left, a(v) + t c bounds
 * the expected number of live paths from a source to v, and the walk goes by that. The numbers a
 * are pushed out from the sources until c is near the rate at which a long random walk meets them.
 */
final class HorizonWalk implements ForcedPaths.Walk {
  /** Sums of rounded probabilities exceed 1 by less than this. */
  private static final double ROUNDING = 1e-6;

  static final int MOST_STEPS = 1 << 12;

  /** Pushing ends once it has cost this many passes over the arcs. */
  private static final double PASSES = 0.5;

  private final Rumor rumor;
  private final int horizon;
  private final float[] near;
  private final double rate;

  // A root is drawn by its weight times a + horizon c: by one of the two terms, and then by that.
  private final Roots anywhere;
  private final double anywhereScale;
  private final int[] nearby;
  private final Roots amongNearby;

  private HorizonWalk(
      Graph graph, Rumor rumor, Weights weights, int horizon, float[] near, double rate) {
    this.rumor = rumor;
    this.horizon = horizon;
    this.near = near;
    this.rate = rate;
    anywhere = weights.among(graph);
    anywhereScale = weights.total(anywhere) * horizon * rate;
    nearby = IntStream.range(0, near.length).filter(node -> near[node] > 0).toArray();
    amongNearby =
        Roots.weighted(
            Arrays.stream(nearby).mapToDouble(node -> weights.of(node) * near[node]).toArray());
  }

  /** Whether the probabilities into each node sum to at most 1. */
  static boolean suits(Run run, Adjacency in) {
    for (int node = 0; node < in.nodeCount(); node++) {
      run.checkpoint();
      double sum = sharedProbability(in, node) * in.degree(node);
      for (int arc = in.begin(node); !isByNode(in) && arc < in.end(node); arc++) {
        sum += in.probability(node, arc);
      }
      if (sum > 1 + ROUNDING) {
        return false;
      }
    }
    return true;
  }

  /** The walk on a graph that {@link #suits}, for a horizon of at most {@link #MOST_STEPS}. */
  static HorizonWalk of(Run run, Graph graph, Rumor rumor, Weights weights, int horizon) {
    Adjacency out = graph.out();
    float[] near = new float[graph.nodeCount()];
    double[] excess = new double[near.length];
    rumor.forEachFirstStep(run, graph, (tail, head, chance) -> excess[head] += chance);
    double most = largest(excess, rumor);
    for (long work = 0;
        work < PASSES * graph.arcCount() && most > 0;
        most = largest(excess, rumor)) {
      work += near.length / 16 + 1;
      for (int node = 0; node < near.length; node++) {
        if (excess[node] > most / 2 && !rumor.certain().contains(node)) {
          run.checkpoint();
          // Push just what the float takes, so that the excess stays exact.
          double before = near[node];
          near[node] += (float) excess[node];
          double pushed = near[node] - before;
          excess[node] -= pushed;
          for (int arc = out.begin(node), end = out.end(node); arc < end; arc++) {
            excess[out.neighbor(arc)] += pushed * out.probability(node, arc);
          }
          work += out.degree(node);
        }
      }
    }
    return new HorizonWalk(
        graph, rumor, weights, horizon, near, most / (1 - ROUNDING * MOST_STEPS));
  }

  /** The same walk to other weights. */
  HorizonWalk to(Graph graph, Weights weights) {
    return new HorizonWalk(graph, rumor, weights, horizon, near, rate);
  }

  @Override
  public double scale() {
    return anywhereScale + amongNearby.total();
  }

  @Override
  public boolean draw(Graph graph, Rng rng, IntArrayList path) {
    Adjacency in = graph.in();
    int node =
        rng.nextDouble() * scale() < anywhereScale
            ? anywhere.draw(rng)
            : nearby[amongNearby.draw(rng)];
    path.add(node);
    for (int left = horizon; left > 0 && !rumor.certain().contains(node); left--) {
      double far = (left - 1) * rate;
      double level = rng.nextDouble() * (near[node] + left * rate);
      // The part of the bound that is the same at every tail needs no look at them.
      level -= far * sharedProbability(in, node) * in.degree(node);
      int arc = in.begin(node) + (level < 0 ? rng.nextInt(in.degree(node)) : -1);
      while (level >= 0) {
        if (++arc == in.end(node)) {
          return false;
        }
        double probability = in.probability(node, arc);
        level -= probability * rumor.chance(in.neighbor(arc));
        if (level < 0) {
          path.add(in.neighbor(arc));
          return true;
        }
        level -= probability * (near[in.neighbor(arc)] + (isByNode(in) ? 0 : far));
      }
      node = in.neighbor(arc);
      path.add(node);
    }
    return false;
  }

  private static double largest(double[] excess, Rumor rumor) {
    double most = 0;
    for (int node = 0; node < excess.length; node++) {
      most = excess[node] > most && !rumor.certain().contains(node) ? excess[node] : most;
    }
    return most;
  }

  private static boolean isByNode(Adjacency in) {
    return in.probabilityBy() == Adjacency.ProbabilityBy.NODE;
  }

  private static double sharedProbability(Adjacency in, int node) {
    return isByNode(in) && in.degree(node) > 0 ? in.probability(node, in.begin(node)) : 0;
  }
}
