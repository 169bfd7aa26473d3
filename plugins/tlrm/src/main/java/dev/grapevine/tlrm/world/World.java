package dev.grapevine.tlrm.world;

import dev.grapevine.engine.coverage.SampleIndex;
import java.util.Arrays;

/**
 * Live arcs with their delays and tie ranks, which decide every node's fate for any seeds. One
 * thread reuses it from sample to sample.
 *
 * <p>Nodes are numbered locally, and all of the rumor's sources are one node. The arcs into a node
 * are consecutive, in the order in which it prefers their messages.
 *
 * <p>Stored, a world lists each node's number in the graph, followed by the complements of the tail
 * and the delay of each arc into it. So only nodes are non-negative, as {@link SampleIndex} wants.
 */
final class World {
  static final int SOURCE = 0;
  static final int ROOT = 1;
  static final int NO_ARC = -1;
  static final int UNREACHED = Integer.MAX_VALUE;

  int size;
  int arcs;

  /** Each node's number in the graph. */
  int[] node = new int[64];

  /** Where the arcs into each node begin, and then their number. */
  int[] begin = new int[node.length + 1];

  int[] tail = new int[64];

  /** How many steps the truth takes on each arc. */
  int[] delay = new int[tail.length];

  int[] head = new int[tail.length];
  int[] firstOut = new int[node.length];
  int[] nextOut = new int[tail.length];

  /** The fewest arcs from a source to each node, once {@link #countHops} has run. */
  int[] hops = new int[node.length];

  private int[] queue = new int[node.length];

  /** Leaves only the source. */
  void clear() {
    size = 1;
    arcs = 0;
  }

  /** Returns the local number of a new node. */
  int addNode(int graphNode) {
    if (size == node.length) {
      node = Arrays.copyOf(node, 2 * size);
      begin = Arrays.copyOf(begin, node.length + 1);
      firstOut = new int[node.length];
      hops = new int[node.length];
      queue = new int[node.length];
    }
    node[size] = graphNode;
    return size++;
  }

  /** Adds an arc into the first node that is not yet closed. */
  void addArc(int from, int steps) {
    if (arcs == tail.length) {
      tail = Arrays.copyOf(tail, 2 * arcs);
      delay = Arrays.copyOf(delay, tail.length);
      head = new int[tail.length];
      nextOut = new int[tail.length];
    }
    delay[arcs] = steps;
    tail[arcs++] = from;
  }

  /** Ends the arcs into a node. Nodes are closed in order. */
  void close(int local) {
    begin[local + 1] = arcs;
  }

  /** Lists the arcs out of each node, once all are closed. */
  void link() {
    Arrays.fill(firstOut, 0, size, NO_ARC);
    for (int to = ROOT; to < size; to++) {
      for (int arc = begin[to]; arc < begin[to + 1]; arc++) {
        head[arc] = to;
        nextOut[arc] = firstOut[tail[arc]];
        firstOut[tail[arc]] = arc;
      }
    }
  }

  /** Becomes a stored world. */
  void load(int[] values, int from, int to) {
    clear();
    for (int at = from; at < to; ) {
      int local = addNode(values[at++]);
      for (; at < to && values[at] < 0; at += 2) {
        addArc(~values[at], ~values[at + 1]);
      }
      close(local);
    }
    link();
  }

  void countHops() {
    Arrays.fill(hops, 0, size, UNREACHED);
    hops[SOURCE] = 0;
    queue[0] = SOURCE;
    for (int next = 0, end = 1; next < end; next++) {
      for (int arc = firstOut[queue[next]]; arc != NO_ARC; arc = nextOut[arc]) {
        if (hops[head[arc]] == UNREACHED) {
          hops[head[arc]] = hops[queue[next]] + 1;
          queue[end++] = head[arc];
        }
      }
    }
  }
}
