package dev.grapevine.engine.select;

import dev.grapevine.api.Run;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/**
 * Nodes by decreasing key, and the lower node first among equals. It keeps keys beside nodes and
 * lowers the top in place, which a comparator-driven queue cannot.
 */
public final class NodeHeap {
  private static final int KEYS_PER_TASK = 1 << 11;

  private final int[] nodes;
  private final double[] keys;
  private int size;

  /** Takes over two arrays of equal length, in linear time. */
  public NodeHeap(int[] nodes, double[] keys) {
    this.nodes = nodes;
    this.keys = keys;
    size = nodes.length;
    order();
  }

  public boolean isEmpty() {
    return size == 0;
  }

  int size() {
    return size;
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

  /** Gives every node a new key, in parallel. */
  void updateAll(Run run, Supplier<IntToDoubleFunction> keysForThread) {
    run.parallel(
        (size + KEYS_PER_TASK - 1) / KEYS_PER_TASK,
        () -> {
          IntToDoubleFunction key = keysForThread.get();
          return task -> {
            int from = task * KEYS_PER_TASK;
            for (int slot = from; slot < Math.min(size, from + KEYS_PER_TASK); slot++) {
              keys[slot] = key.applyAsDouble(nodes[slot]);
            }
          };
        });
    retain(node -> true);
  }

  /** Keeps only the wanted nodes whose key is positive. */
  void retain(IntPredicate wanted) {
    int kept = 0;
    for (int slot = 0; slot < size; slot++) {
      nodes[kept] = nodes[slot];
      keys[kept] = keys[slot];
      kept += keys[slot] > 0 && wanted.test(nodes[slot]) ? 1 : 0;
    }
    size = kept;
    order();
  }

  private void order() {
    for (int slot = size / 2 - 1; slot >= 0; slot--) {
      sink(slot, nodes[slot], keys[slot]);
    }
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
