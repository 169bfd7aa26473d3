package dev.grapevine.engine.graph.internal;

import java.util.ArrayList;
import java.util.List;

/** Arcs in the order they arrive, in chunks, so that growing never copies them. */
public final class ArcList {
  static final int CHUNK = 1 << 14;

  /** Pairs of tail and head. A head is complemented where the entry stands for both directions. */
  private final List<int[]> chunks = new ArrayList<>();

  private int[] last = new int[0];
  private int used;
  private int size;
  private int edges;
  private boolean drained;

  /** Adds an entry: one arc, or an edge that stands for an arc each way. */
  public void add(int tail, int head, boolean bothWays) {
    if (used == last.length) {
      requireUndrained();
      last = new int[2 * CHUNK];
      chunks.add(last);
      used = 0;
    }
    last[used] = tail;
    last[used + 1] = bothWays ? ~head : head;
    used += 2;
    size++;
    edges += bothWays ? 1 : 0;
  }

  /** The number of entries. */
  public int size() {
    return size;
  }

  /** The number of arcs that the entries stand for, loops and repeats included. */
  public long arcCount() {
    return (long) size + edges;
  }

  /** Whether there are entries, and all of them are edges. */
  public boolean isUndirected() {
    return size > 0 && edges == size;
  }

  /** Hands over the chunks, so that the caller can free each one when it is done with it. */
  int[][] drain() {
    requireUndrained();
    drained = true;
    int[][] all = chunks.toArray(int[][]::new);
    chunks.clear();
    last = new int[0];
    used = 0;
    return all;
  }

  private void requireUndrained() {
    if (drained) {
      throw new IllegalStateException("these arcs are already part of a graph");
    }
  }
}
