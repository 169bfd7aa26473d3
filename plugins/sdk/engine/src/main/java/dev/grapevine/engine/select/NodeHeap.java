package dev.grapevine.engine.select;

/**
 * Nodes by decreasing key, and the lower node first among equals. It keeps keys beside nodes and
 * lowers the top in place, which a comparator-driven queue cannot.
 */
public final class NodeHeap {
  private final int[] nodes;
  private final double[] keys;
  private int size;

  /** Takes over two arrays of equal length, in linear time. */
  public NodeHeap(int[] nodes, double[] keys) {
    this.nodes = nodes;
    this.keys = keys;
    size = nodes.length;
    for (int slot = size / 2 - 1; slot >= 0; slot--) {
      sink(slot, nodes[slot], keys[slot]);
    }
  }

  public boolean isEmpty() {
    return size == 0;
  }

  public int topNode() {
    return nodes[0];
  }

  public double topKey() {
    return keys[0];
  }

  /** Gives the top node a new key. */
  void updateTop(double key) {
    sink(0, nodes[0], key);
  }

  public void removeTop() {
    size--;
    sink(0, nodes[size], keys[size]);
  }

  private void sink(int slot, int node, double key) {
    for (int child; (child = 2 * slot + 1) < size; slot = child) {
      if (child + 1 < size && precedes(child + 1, nodes[child], keys[child])) {
        child++;
      }
      if (!precedes(child, node, key)) {
        break;
      }
      nodes[slot] = nodes[child];
      keys[slot] = keys[child];
    }
    nodes[slot] = node;
    keys[slot] = key;
  }

  private boolean precedes(int slot, int node, double key) {
    return keys[slot] > key || (keys[slot] == key && nodes[slot] < node);
  }
}
