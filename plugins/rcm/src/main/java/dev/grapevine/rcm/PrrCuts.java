package dev.grapevine.rcm;

import dev.grapevine.engine.internal.dual.Relaxation;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * Cuts of a {@link PrrGraph}: sets of labels of which every winning selection holds one.
 *
 * <p>Take any set of nodes that holds the root, neither the seeds nor the unexplored part, and that
 * no live arc enters. The labels of the arcs that enter it are a cut. The cuts that lower a bound
 * are those that its fractional selection hits least. With each label's part as its capacity, they
 * are the minimum cuts, and a maximum flow finds the one nearest the root and the one nearest the
 * seeds.
 */
final class PrrCuts {
  /** The capacity of a label that is chosen whole. */
  static final int WHOLE = 1 << 6;

  private static final int UNLIMITED = Integer.MAX_VALUE / 2;
  private static final int NONE = -1;

  // The network has the graph's nodes, and then one in front of the head of each label. Edge e ^ 1
  // reverses e.
  private int[] first = IntArrays.EMPTY_ARRAY;
  private int[] cameBy = IntArrays.EMPTY_ARRAY;
  private int[] queue = IntArrays.EMPTY_ARRAY;
  private int[] next = IntArrays.EMPTY_ARRAY;
  private int[] head = IntArrays.EMPTY_ARRAY;
  private int[] room = IntArrays.EMPTY_ARRAY;
  private int nodes;
  private int edges;

  /** Pairs of a label and the edge that has its capacity. */
  private final IntArrayList labels = new IntArrayList();

  /**
   * Appends the least cuts under some capacities, each followed by {@link Relaxation#END}, unless
   * they are hit in full or the list has them.
   */
  void append(PrrGraph graph, byte[] capacities, IntArrayList cuts) {
    build(graph, capacities);
    for (int flow = 0; search(PrrGraph.ROOT, PrrGraph.SEEDS, 1); ) {
      flow += augment();
      if (flow >= WHOLE) {
        return;
      }
    }
    addCut(1, cuts);
    search(PrrGraph.SEEDS, PrrGraph.ROOT, 0);
    addCut(0, cuts);
  }

  private void build(PrrGraph graph, byte[] capacities) {
    nodes = graph.nodeCount();
    edges = 0;
    labels.clear();
    int most = nodes + graph.arcCount();
    if (first.length < most) {
      first = new int[2 * most];
      cameBy = new int[2 * most];
      queue = new int[2 * most];
      next = new int[8 * most];
      head = new int[8 * most];
      room = new int[8 * most];
    }
    Arrays.fill(first, 0, most, NONE);
    for (int arc = 0, last = PrrGraph.LIVE; arc < graph.arcCount(); arc++) {
      int tail = graph.tail(arc) == PrrGraph.UNEXPLORED ? PrrGraph.SEEDS : graph.tail(arc);
      int label = graph.label(arc);
      if (label != PrrGraph.LIVE && label != last) {
        labels.add(label);
        labels.add(edges);
        connect(nodes++, graph.head(arc), capacities[label]);
      }
      connect(tail, label == PrrGraph.LIVE ? graph.head(arc) : nodes - 1, UNLIMITED);
      last = label;
    }
  }

  private void connect(int from, int to, int capacity) {
    addEdge(from, to, capacity);
    addEdge(to, from, 0);
  }

  private void addEdge(int from, int to, int capacity) {
    head[edges] = to;
    room[edges] = capacity;
    next[edges] = first[from];
    first[from] = edges++;
  }

  /** Searches along the edges with room, or with {@code backwards} 1 against them. */
  private boolean search(int start, int goal, int backwards) {
    Arrays.fill(cameBy, 0, nodes, NONE);
    cameBy[start] = edges;
    queue[0] = start;
    for (int taken = 0, size = 1; taken < size && cameBy[goal] == NONE; taken++) {
      for (int edge = first[queue[taken]]; edge != NONE; edge = next[edge]) {
        if (room[edge ^ backwards] > 0 && cameBy[head[edge]] == NONE) {
          cameBy[head[edge]] = edge ^ backwards;
          queue[size++] = head[edge];
        }
      }
    }
    return cameBy[goal] != NONE;
  }

  /** Fills the path that the search from the root found. */
  private int augment() {
    int added = UNLIMITED;
    for (int node = PrrGraph.SEEDS; node != PrrGraph.ROOT; node = head[cameBy[node]]) {
      added = Math.min(added, room[cameBy[node]]);
    }
    for (int node = PrrGraph.SEEDS; node != PrrGraph.ROOT; node = head[cameBy[node]]) {
      room[cameBy[node]] -= added;
      room[cameBy[node] ^ 1] += added;
    }
    return added;
  }

  /** Adds the labels at which the last search ended. */
  private void addCut(int backwards, IntArrayList cuts) {
    int from = cuts.size();
    for (int i = 0; i < labels.size(); i += 2) {
      int edge = labels.getInt(i + 1) ^ backwards;
      if (cameBy[head[edge ^ 1]] != NONE && cameBy[head[edge]] == NONE) {
        cuts.add(labels.getInt(i));
      }
    }
    cuts.add(Relaxation.END);
    int[] all = cuts.elements();
    for (int begin = 0, end = 0; end < from; end++) {
      if (all[end] == Relaxation.END) {
        if (Arrays.equals(all, begin, end + 1, all, from, cuts.size())) {
          cuts.size(from);
        }
        begin = end + 1;
      }
    }
  }
}
