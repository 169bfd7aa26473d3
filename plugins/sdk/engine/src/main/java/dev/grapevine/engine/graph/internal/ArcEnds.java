package dev.grapevine.engine.graph.internal;

import java.util.Arrays;

/**
 * The tails or the heads of a chunk of arcs. Most large files list a node's arcs together, and then
 * one of the two is kept as runs, which halves the memory of the list.
 */
final class ArcEnds {
  /** The nodes themselves or, if that is shorter, pairs of a node and where its run ends. */
  private final int[] packed;

  private final int count;

  ArcEnds(int[] nodes, int count) {
    this.count = count;
    int runs = 1;
    for (int index = 1; index < count; index++) {
      runs += nodes[index] == nodes[index - 1] ? 0 : 1;
    }
    packed = 2 * runs < count ? runs(nodes, count, runs) : Arrays.copyOf(nodes, count);
  }

  long bytes() {
    return 4L * packed.length;
  }

  /** Writes the nodes to the start of an array, and returns their number. */
  int unpack(int[] nodes) {
    if (packed.length == count) {
      System.arraycopy(packed, 0, nodes, 0, count);
    } else {
      for (int run = 0; run < packed.length; run += 2) {
        Arrays.fill(nodes, run == 0 ? 0 : packed[run - 1], packed[run + 1], packed[run]);
      }
    }
    return count;
  }

  private static int[] runs(int[] nodes, int count, int runs) {
    int[] pairs = new int[2 * runs];
    int used = 0;
    for (int end = 1; end <= count; end++) {
      if (end == count || nodes[end] != nodes[end - 1]) {
        pairs[used++] = nodes[end - 1];
        pairs[used++] = end;
      }
    }
    return pairs;
  }
}
