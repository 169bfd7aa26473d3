package dev.grapevine.engine.select;

import dev.grapevine.api.graph.NodeSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;

/**
 * The feasible selections: at most k nodes, and between a least and a most from each of some
 * disjoint parts. A plain budget has one part. The sets that can still be completed form a matroid.
 */
public final class Constraint {
  /** The part of a node that may not be chosen. */
  public static final int BARRED = -1;

  private final int k;
  private final IntUnaryOperator partOf;
  private final int[] least;
  private final int[] most;

  private Constraint(int k, IntUnaryOperator partOf, int[] least, int[] most) {
    this.k = k;
    this.partOf = partOf;
    this.least = least;
    this.most = most;
  }

  /** At most k nodes, none of them excluded. */
  public static Constraint budget(int k, NodeSet excluded) {
    return new Constraint(
        k, node -> excluded.contains(node) ? BARRED : 0, new int[] {0}, new int[] {k});
  }

  /**
   * At most k nodes, within each part's quota. The quotas must be feasible: the leasts sum to at
   * most k, and none is above its part's most or size.
   *
   * @param partByNode each node's part, or {@link #BARRED}
   */
  public static Constraint quotas(int k, int[] partByNode, int[] least, int[] most) {
    return new Constraint(
        k,
        node -> partByNode[node],
        least.clone(),
        Arrays.stream(most).map(cap -> Math.min(cap, k)).toArray());
  }

  public int k() {
    return k;
  }

  public int parts() {
    return least.length;
  }

  /** The node's part, or {@link #BARRED}. */
  public int partOf(int node) {
    return partOf.applyAsInt(node);
  }

  /** Whether the node may be chosen at all. */
  public boolean allows(int node) {
    int part = partOf(node);
    return part != BARRED && most[part] > 0;
  }

  public int least(int part) {
    return least[part];
  }

  public int most(int part) {
    return most[part];
  }

  /** How much of the budget no lower quota claims. */
  public int unclaimed() {
    return k - Arrays.stream(least).sum();
  }

  /** Starts an empty selection. */
  public Selection start() {
    return new Selection();
  }

  /** A selection that grows, and that can always still be completed to meet every quota. */
  public final class Selection {
    private final IntArrayList nodes = new IntArrayList();
    private final BitSet members = new BitSet();
    private final int[] chosen = new int[parts()];
    private int unclaimed = unclaimed();

    private Selection() {}

    /** Whether the part can take another node. Once it cannot, it never can again. */
    public boolean hasRoom(int part) {
      return chosen[part] < least[part] || (unclaimed > 0 && chosen[part] < most[part]);
    }

    public boolean canAdd(int node) {
      int part = partOf(node);
      return part != BARRED && hasRoom(part) && !members.get(node);
    }

    public void add(int node) {
      if (!canAdd(node)) {
        throw new IllegalArgumentException("node " + node + " does not fit the selection");
      }
      int part = partOf(node);
      unclaimed -= chosen[part]++ < least[part] ? 0 : 1;
      members.set(node);
      nodes.add(node);
    }

    /** Adds the lowest nodes that meet the lower quotas still open, and returns them. */
    public int[] fillQuotas() {
      int before = nodes.size();
      for (int node = 0; nodes.size() + unclaimed < k; node++) {
        if (canAdd(node) && chosen[partOf(node)] < least[partOf(node)]) {
          add(node);
        }
      }
      return nodes.subList(before, nodes.size()).toIntArray();
    }

    public boolean isFull() {
      return nodes.size() == k;
    }

    /** The nodes in the order added. */
    public int[] nodes() {
      return nodes.toIntArray();
    }
  }
}
