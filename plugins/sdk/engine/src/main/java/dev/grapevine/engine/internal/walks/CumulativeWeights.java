package dev.grapevine.engine.internal.walks;

import dev.grapevine.api.graph.Adjacency;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Finds the arc at a point of a node's running sum of weights, for the nodes whose arcs are so
 * uneven that drawing at the largest probability would waste most draws.
 *
 * <p>It keeps the sum only at every few arcs, so that the table takes a few bytes a node. A search
 * bisects those sums, and then adds up the arcs between two of them.
 */
final class CumulativeWeights {
  private static final int LEAST_STRIDE = 4;

  private final Adjacency arcs;
  private final DoubleUnaryOperator weight;
  private final int stride;

  /** For each uneven node, the sums before every {@link #stride} arcs, and then that of all. */
  private final Int2ObjectMap<double[]> sums = new Int2ObjectOpenHashMap<>();

  private final BitSet uneven = new BitSet();

  /** Sums the {@code weight} of each arc's probability, for the nodes that pass the test. */
  CumulativeWeights(Adjacency arcs, IntPredicate isUneven, DoubleUnaryOperator weight) {
    this.arcs = arcs;
    this.weight = weight;
    IntStream.range(0, arcs.nodeCount()).filter(isUneven).forEach(uneven::set);
    stride =
        Math.max(
            LEAST_STRIDE, uneven.stream().map(arcs::degree).sum() / Math.max(1, arcs.nodeCount()));
    uneven.stream().forEach(node -> sums.put(node, sumsOf(node)));
  }

  boolean covers(int node) {
    return uneven.get(node);
  }

  /**
   * Adds the arc whose stretch of the running sum holds a point.
   *
   * @return where that stretch ends, or infinity if the point lies beyond the last arc
   */
  double addArcAt(int node, double point, IntArrayList found) {
    double[] own = sums.get(node);
    int low = 0;
    for (int high = own.length; high - low > 1; ) {
      int middle = (low + high) >>> 1;
      if (own[middle] <= point) {
        low = middle;
      } else {
        high = middle;
      }
    }
    double sum = own[low];
    for (long arc = arcs.begin(node) + (long) low * stride; arc < arcs.end(node); arc++) {
      sum += weight.applyAsDouble(arcs.probability(node, (int) arc));
      if (point < sum) {
        found.add((int) arc);
        return sum;
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  private double[] sumsOf(int node) {
    double[] own = new double[(arcs.degree(node) + stride - 1) / stride + 1];
    double sum = 0;
    for (int i = 0; i < arcs.degree(node); i++) {
      sum += weight.applyAsDouble(arcs.probability(node, arcs.begin(node) + i));
      own[i / stride + 1] = sum;
    }
    return own;
  }
}
