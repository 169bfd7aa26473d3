package dev.grapevine.engine.internal.walks;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.diffusion.Triggering;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Live arcs under independent cascade, without a coin for each arc.
 *
 * <p>Throw a Poisson number of balls, with mean -d ln(1 - p), evenly at d arcs. Each arc then gets
 * a Poisson number of its own, so it is hit with probability p, independently of the others. Where
 * the arcs into a node differ, p is their largest probability and each hit is thinned. Where many
 * are live, geometric skips (as in SUBSIM; Guo et al., 2020) or plain coins are cheaper. Where a
 * few arcs are far likelier than the rest, the balls fall along the running sum of -ln(1 - p)
 * instead.
 */
public final class CascadeArcs implements Triggering {
  private static final double MOST_BALLS = 8;
  private static final double LARGEST_SKIPPED = 0.2;

  /** A bisection for each live arc pays where the other ways look at this many for each. */
  private static final double MOST_TRIES = 32;

  /** Stands for a certain arc: no gap between two balls is as long, in 53 random bits. */
  private static final double CERTAIN = 40;

  private final Adjacency in;
  private final CumulativeWeights uneven;

  /** Whether the tables are indexed by in-degree and not by node, which keeps them in the cache. */
  private final boolean byDegree;

  private final float[] largest;
  private final double[] meanBalls;
  private final double[] noBall;

  private record Outgoing(CascadeArcs arcs) {}

  private CascadeArcs(Adjacency in) {
    this.in = in;
    Optional<float[]> shared = probabilityByDegree(in);
    byDegree = shared.isPresent();
    largest = shared.orElseGet(() -> largestByNode(in));
    meanBalls = new double[largest.length];
    noBall = new double[largest.length];
    for (int slot = 0; slot < largest.length; slot++) {
      int degree = byDegree ? slot : in.degree(slot);
      meanBalls[slot] = largest[slot] == 0 ? 0 : -degree * StrictMath.log1p(-largest[slot]);
      noBall[slot] = StrictMath.exp(-meanBalls[slot]);
    }
    uneven =
        new CumulativeWeights(
            in,
            node -> !byDegree && isUneven(in, node, largest[node]),
            p -> Math.min(CERTAIN, -StrictMath.log1p(-p)));
  }

  public static CascadeArcs of(Graph graph) {
    return graph.derived(CascadeArcs.class, unused -> new CascadeArcs(graph.in()));
  }

  /** The same on the reversed graph: it draws the live arcs out of a node, in {@link Graph#out}. */
  public static CascadeArcs outOf(Graph graph) {
    return graph
        .derived(Outgoing.class, unused -> new Outgoing(new CascadeArcs(graph.out())))
        .arcs();
  }

  /** The one probability of all arcs into the nodes of each in-degree, if there is one. */
  static Optional<float[]> probabilityByDegree(Adjacency in) {
    if (in.probabilityBy() != Adjacency.ProbabilityBy.NODE) {
      return Optional.empty();
    }
    int maxDegree = IntStream.range(0, in.nodeCount()).map(in::degree).max().orElse(0);
    float[] probability = new float[maxDegree + 1];
    BitSet known = new BitSet();
    for (int node = 0; node < in.nodeCount(); node++) {
      int degree = in.degree(node);
      float own = degree == 0 ? 0 : in.probability(node, in.begin(node));
      if (known.get(degree) && probability[degree] != own) {
        return Optional.empty();
      }
      known.set(degree);
      probability[degree] = own;
    }
    return Optional.of(probability);
  }

  @Override
  public void drawLive(int node, Rng rng, IntArrayList arcs) {
    int begin = in.begin(node);
    int degree = in.end(node) - begin;
    int slot = byDegree ? degree : node;
    if (degree > 2 && meanBalls[slot] <= Math.min(MOST_BALLS, degree / 2.0)) {
      int first = arcs.size();
      throwBalls(
          begin, degree, poisson(meanBalls[slot], noBall[slot], rng.nextDouble()), rng, arcs);
      thin(node, largest[slot], first, rng, arcs);
    } else if (uneven.covers(node)) {
      for (double at = 0; at < Double.POSITIVE_INFINITY; ) {
        at = uneven.addArcAt(node, at - StrictMath.log(1 - rng.nextDouble()), arcs);
      }
    } else if (degree > 2 && largest[slot] <= LARGEST_SKIPPED) {
      int first = arcs.size();
      double arcsPerBall = degree / meanBalls[slot];
      for (double at = skip(arcsPerBall, rng); at < degree; at += 1 + skip(arcsPerBall, rng)) {
        arcs.add(begin + (int) at);
      }
      thin(node, largest[slot], first, rng, arcs);
    } else {
      for (int arc = begin; arc < begin + degree; arc++) {
        if (rng.nextDouble() < in.probability(node, arc)) {
          arcs.add(arc);
        }
      }
    }
  }

  /** The Poisson count at a quantile, given the mean and the chance of zero. */
  static int poisson(double mean, double zero, double quantile) {
    int count = 0;
    for (double mass = zero; quantile >= mass && mass > 0; mass *= mean / ++count) {
      quantile -= mass;
    }
    return count;
  }

  private static void throwBalls(int begin, int degree, int balls, Rng rng, IntArrayList arcs) {
    int first = arcs.size();
    for (int ball = 0; ball < balls; ball++) {
      int arc = begin + rng.nextInt(degree);
      int seen = first;
      while (seen < arcs.size() && arcs.getInt(seen) != arc) {
        seen++;
      }
      if (seen == arcs.size()) {
        arcs.add(arc);
      }
    }
  }

  private static double skip(double arcsPerBall, Rng rng) {
    // StrictMath would take a third of a large cascade's time, and the floor hides the last bit.
    return Math.floor(-Math.log(1 - rng.nextDouble()) * arcsPerBall);
  }

  private void thin(int node, float drawnAt, int first, Rng rng, IntArrayList arcs) {
    if (in.probabilityBy() == Adjacency.ProbabilityBy.NODE) {
      return;
    }
    int kept = first;
    int[] drawn = arcs.elements();
    for (int i = first; i < arcs.size(); i++) {
      int arc = drawn[i];
      // The sign of the difference spares a branch that no one can predict.
      double above = rng.nextDouble() * drawnAt - in.probability(node, arc);
      drawn[kept] = arc;
      kept += (int) (Double.doubleToRawLongBits(above) >>> 63);
    }
    arcs.size(kept);
  }

  private static boolean isUneven(Adjacency in, int node, float largest) {
    double tries = in.degree(node) * (largest <= LARGEST_SKIPPED ? largest : 1.0);
    double live = 0;
    for (int arc = in.begin(node); arc < in.end(node) && tries > MOST_TRIES * (1 + live); arc++) {
      live += in.probability(node, arc);
    }
    return tries > MOST_TRIES * (1 + live);
  }

  private static float[] largestByNode(Adjacency in) {
    float[] largest = new float[in.nodeCount()];
    for (int node = 0; node < largest.length; node++) {
      for (int arc = in.begin(node); arc < in.end(node); arc++) {
        largest[node] = Math.max(largest[node], in.probability(node, arc));
      }
    }
    return largest;
  }
}
