package dev.grapevine.engine.internal.victims;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Finds a {@link Potential}. It raises the value of each node at which the inequality fails, a
 * little beyond what is needed, and then looks again at the nodes with an arc into it. When none is
 * left, the inequality was checked at every node with the final values. That takes one pass over
 * the arcs on an undirected graph under {@code wc}, and some tens on others.
 */
final class PotentialSolver {
  /** A raise allows for this much more weight at the node, and this much more value. */
  private static final double SPARE_WEIGHT = 1.25;

  private static final double SPARE_VALUE = 0.04;

  /** After this many raises the spare value shrinks, as it may be what keeps the node rising. */
  private static final int EAGER_RAISES = 16;

  /** A node that needs more raises, or a value above the weight of this many graphs, diverges. */
  private static final int MOST_RAISES = 300;

  private static final int MOST_GRAPHS = 64;
  private static final int MOST_PASSES = 100;
  private static final long FREE_WORK = 1 << 24;
  private static final int PROBES = 256;
  private static final int PROBED_STEPS = 128;

  /** Cascades die out if no more than this part of the paths is left after so many steps. */
  private static final double SURVIVING = 0.1;

  private final Adjacency in;
  private final Adjacency out;
  private final Weights weights;
  private final float[] value;

  // What measure finds out about a node.
  private double outflow;
  private double largest;
  private double ahead;
  private double roundTrips;

  private PotentialSolver(Graph graph, Weights weights) {
    in = graph.in();
    out = graph.out();
    this.weights = weights;
    value = new float[graph.nodeCount()];
  }

  static long bytes(Graph graph) {
    return 28L * graph.nodeCount();
  }

  /** The table of the potential, which is empty if cascades do not die out on this graph. */
  static int[] solve(Graph graph, Weights weights, Runnable checkpoint) {
    PotentialSolver solver = new PotentialSolver(graph, weights);
    boolean promising = solver.guess() || solver.pathsDieOut();
    return promising
        ? solver.raise(MOST_PASSES * (long) graph.arcCount() + FREE_WORK, checkpoint)
        : new int[0];
  }

  /**
   * On an undirected graph under {@code wc}, g = 1 holds with equality for even weights, but raises
   * would creep up to it. So start just above it, if it fits some nodes that are spread evenly.
   */
  private boolean guess() {
    if (!weights.isEven()) {
      return false;
    }
    for (int node = 0; node < value.length; node++) {
      value[node] = 1.01f * (1 + out.degree(node));
    }
    int misfits = 0;
    for (int probe = 0; probe < PROBES; probe++) {
      int node = (int) ((long) probe * value.length / PROBES);
      measure(node);
      misfits += Math.abs(outflow - 1.01 * out.degree(node)) > 0.01 * out.degree(node) ? 1 : 0;
    }
    if (misfits > PROBES / 4) {
      Arrays.fill(value, 0);
    }
    return misfits <= PROBES / 4;
  }

  /** Follows some paths backwards, each with its expected number of live copies. */
  private boolean pathsDieOut() {
    Rng rng = Rng.of(0, "potential", 0);
    double surviving = 0;
    for (int probe = 0; probe < PROBES && surviving <= SURVIVING * PROBES; probe++) {
      double copies = 1;
      int previous = -1;
      int node = rng.nextInt(value.length);
      for (int step = 0; step < PROBED_STEPS && copies > 0; step++) {
        int degree = in.degree(node) - (in.find(node, previous) < 0 ? 0 : 1);
        if (degree == 0) {
          copies = 0;
          break;
        }
        int arc = in.begin(node) + rng.nextInt(degree);
        arc += degree < in.degree(node) && in.neighbor(arc) >= previous ? 1 : 0;
        copies *= degree * in.probability(node, arc);
        previous = node;
        node = in.neighbor(arc);
      }
      surviving += copies;
    }
    return surviving <= SURVIVING * PROBES;
  }

  private int[] raise(long mostWork, Runnable checkpoint) {
    int[] table = new int[Potential.ROW * value.length];
    int[] raises = new int[value.length];
    IntArrayList doubtful = IntArrayList.toList(IntStream.range(0, value.length));
    IntArrayList raised = new IntArrayList();
    for (long work = 0; !doubtful.isEmpty(); doubtful = around(raised)) {
      raised.clear();
      for (int i = 0; i < doubtful.size(); i++) {
        checkpoint.run();
        int node = doubtful.getInt(i);
        double weight = weights.of(node) / weights.largest();
        work += 1 + out.degree(node);
        // The outflow is rounded first, since the rounded one is what a walk goes by.
        if (Float.isFinite(value[node]) && !(measure(node) + weight <= value[node])) {
          value[node] = raised(node, weight, ++raises[node]);
          raised.add(node);
        }
        table[Potential.ROW * node] = Float.floatToRawIntBits(value[node]);
        table[Potential.ROW * node + 1] = Float.floatToRawIntBits((float) outflow);
        table[Potential.ROW * node + 2] = Float.floatToRawIntBits(Math.nextUp((float) largest));
      }
      if (work > mostWork) {
        return new int[0];
      }
    }
    return table;
  }

  /**
   * The nodes whose outflow some raises have changed. After many, all nodes are quicker to list.
   */
  private IntArrayList around(IntArrayList raised) {
    BitSet doubtful = new BitSet();
    if (raised.intStream().mapToLong(in::degree).sum() > in.begin(value.length) / 8) {
      doubtful.set(0, value.length);
    } else {
      for (int node : raised) {
        doubtful.set(node);
        for (int arc = in.begin(node), end = in.end(node); arc < end; arc++) {
          doubtful.set(in.neighbor(arc));
        }
      }
    }
    return IntArrayList.toList(doubtful.stream());
  }

  /** The outflow is {@code ahead - roundTrips * value}, unless a potential was cut off at 0. */
  private float raised(int node, double weight, int raises) {
    double needed = Math.max((SPARE_WEIGHT * weight + ahead) / (1 + roundTrips), value[node]);
    double patience = Math.min(1, (double) EAGER_RAISES / raises);
    double raised = needed * (1 + SPARE_VALUE * patience * patience);
    return raises > MOST_RAISES || !(raised <= (double) MOST_GRAPHS * value.length)
        ? Float.POSITIVE_INFINITY
        : Math.nextUp((float) raised);
  }

  /** Sums the potentials of a node's arcs, and returns the outflow as it will be stored. */
  private float measure(int node) {
    outflow = 0;
    largest = 0;
    ahead = 0;
    roundTrips = 0;
    int reverse = in.begin(node);
    int lastReverse = in.end(node);
    for (int arc = out.begin(node), end = out.end(node); arc < end; arc++) {
      int head = out.neighbor(arc);
      double forth = out.probability(node, arc);
      while (reverse < lastReverse && in.neighbor(reverse) < head) {
        reverse++;
      }
      boolean mutual = reverse < lastReverse && in.neighbor(reverse) == head;
      double back = mutual ? Potential.stepBack(forth, in.probability(node, reverse)) : 0;
      double share = back == 0 ? forth : forth / (1 - forth * back);
      double own = share * (value[head] - back * value[node]);
      if (own > 0) {
        outflow += own;
        largest = Math.max(largest, own);
        ahead += share * value[head];
        roundTrips += share * back;
      }
    }
    return (float) outflow;
  }
}
