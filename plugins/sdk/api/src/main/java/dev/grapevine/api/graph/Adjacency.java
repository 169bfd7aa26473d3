package dev.grapevine.api.graph;

import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The arcs of a graph grouped by one of their ends, each group in increasing order of neighbor.
 *
 * <pre>{@code
 * for (int arc = in.begin(node); arc < in.end(node); arc++) {
 *   visit(in.neighbor(arc), in.probability(node, arc));
 * }
 * }</pre>
 */
public final class Adjacency {
  /** What indexes the probabilities. All but {@link #ARC} cost no memory for each arc. */
  public enum ProbabilityBy {
    /** The node: all of its arcs here have one probability. */
    NODE,
    /** The node at the other end. */
    NEIGHBOR,
    /** The arc's position. */
    ARC
  }

  private final int[] offsets;

  /** Null unless they lie in an array. Java tests for that at each access in any case. */
  private final int @Nullable [] neighbors;

  private final IntUnaryOperator neighborOfArc;
  private final ProbabilityBy probabilityBy;
  private final float[] probabilities;

  /**
   * Wraps arrays that no one changes afterwards.
   *
   * @param offsets where each node's arcs begin, and then the number of arcs
   */
  public Adjacency(
      int[] offsets, int[] neighbors, ProbabilityBy probabilityBy, float[] probabilities) {
    this(offsets, neighbors, arc -> neighbors[arc], probabilityBy, probabilities);
  }

  private Adjacency(
      int[] offsets,
      int @Nullable [] neighbors,
      IntUnaryOperator neighborOfArc,
      ProbabilityBy probabilityBy,
      float[] probabilities) {
    this.offsets = offsets;
    this.neighbors = neighbors;
    this.neighborOfArc = neighborOfArc;
    this.probabilityBy = probabilityBy;
    this.probabilities = probabilities;
  }

  /**
   * Arcs whose neighbors lie in no array, such as those of a mapped file.
   *
   * @param neighborOfArc gives the same answer for an arc at every call, on any thread
   */
  public static Adjacency reading(
      int[] offsets, IntUnaryOperator neighborOfArc, ProbabilityBy by, float[] probabilities) {
    return new Adjacency(offsets, null, neighborOfArc, by, probabilities);
  }

  /** The same arcs with other probabilities, in an array that no one changes afterwards. */
  public Adjacency with(ProbabilityBy by, float[] others) {
    return new Adjacency(offsets, neighbors, neighborOfArc, by, others);
  }

  public int nodeCount() {
    return offsets.length - 1;
  }

  /** The position of the node's first arc. */
  public int begin(int node) {
    return offsets[node];
  }

  /** The position after the node's last arc. */
  public int end(int node) {
    return offsets[node + 1];
  }

  public int degree(int node) {
    return offsets[node + 1] - offsets[node];
  }

  /** The node at the other end of an arc. */
  public int neighbor(int arc) {
    return neighbors != null ? neighbors[arc] : neighborOfArc.applyAsInt(arc);
  }

  /** The probability, or the threshold model's weight, of one of the node's arcs. */
  public float probability(int node, int arc) {
    if (probabilityBy == ProbabilityBy.ARC) {
      return probabilities[arc];
    }
    return probabilities[probabilityBy == ProbabilityBy.NODE ? node : neighbor(arc)];
  }

  public ProbabilityBy probabilityBy() {
    return probabilityBy;
  }

  /** The position of the node's arc to or from a neighbor, or a negative number. */
  public int find(int node, int neighbor) {
    int low = begin(node);
    int high = end(node) - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      int found = neighbor(middle);
      if (found < neighbor) {
        low = middle + 1;
      } else if (found > neighbor) {
        high = middle - 1;
      } else {
        return middle;
      }
    }
    return -low - 1;
  }
}
