package dev.grapevine.api.graph;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** An immutable set of nodes. Equal sets serialize alike, so a sampler may hold one. */
public final class NodeSet implements Serializable {
  public static final NodeSet EMPTY = of();

  private final long[] bits;
  private final int size;

  private NodeSet(BitSet nodes) {
    bits = nodes.toLongArray();
    size = nodes.cardinality();
  }

  /** The given nodes, in any order and with any repeats. */
  public static NodeSet of(int... nodes) {
    BitSet bits = new BitSet();
    for (int node : nodes) {
      bits.set(node);
    }
    return new NodeSet(bits);
  }

  /** The nodes of a graph that pass a test. */
  public static NodeSet where(Graph graph, IntPredicate test) {
    BitSet bits = new BitSet(graph.nodeCount());
    for (int node = 0; node < graph.nodeCount(); node++) {
      if (test.test(node)) {
        bits.set(node);
      }
    }
    return new NodeSet(bits);
  }

  public boolean contains(int node) {
    int word = node >>> 6;
    return word < bits.length && (bits[word] & (1L << node)) != 0;
  }

  public int size() {
    return size;
  }

  public boolean isEmpty() {
    return size == 0;
  }

  public NodeSet union(NodeSet other) {
    BitSet both = BitSet.valueOf(bits);
    both.or(BitSet.valueOf(other.bits));
    return new NodeSet(both);
  }

  /** The nodes in increasing order, in a new array. */
  public int[] toArray() {
    return BitSet.valueOf(bits).stream().toArray();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof NodeSet set && Arrays.equals(bits, set.bits);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bits);
  }

  @Override
  public String toString() {
    return BitSet.valueOf(bits).toString();
  }
}
