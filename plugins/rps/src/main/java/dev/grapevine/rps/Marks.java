package dev.grapevine.rps;

import java.util.Arrays;

/** A set of nodes that is emptied in constant time. */
final class Marks {
  private final int[] stamps;
  private int stamp = 1;

  Marks(int nodeCount) {
    stamps = new int[nodeCount];
  }

  void clear() {
    if (++stamp == Integer.MAX_VALUE) {
      Arrays.fill(stamps, 0);
      stamp = 1;
    }
  }

  boolean contains(int node) {
    return stamps[node] == stamp;
  }

  /** Adds a node, and returns 1 if it is new and 0 if not, so that hot loops need no branch. */
  int add(int node) {
    int isNew = (stamps[node] - stamp) >>> 31;
    stamps[node] = stamp;
    return isNew;
  }
}
