package dev.grapevine.rcm;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * Shrinks a {@link PrrGraph} without changing which sets win it. It drops the arcs that lie on no
 * path within the budget, and merges a node whose only way on is a live arc into that arc's head.
 */
final class Compressor {
  private static final int NONE = -1;
  private static final int SEVERAL = -2;

  private final PrrGraph graph = new PrrGraph();
  private final IntArrayList kept = new IntArrayList();
  private final IntArrayList compressed = new IntArrayList();

  /** For each node, first the head of its one live arc out, and then its new number. */
  private int[] target = IntArrays.EMPTY_ARRAY;

  /** The smaller graph, or an empty list if no set wins. The next call reuses the list. */
  IntArrayList compress(IntArrayList sample, int depth) {
    graph.moveTo(sample.elements(), 0, sample.size());
    keepUsefulArcs(depth);
    if (kept.isEmpty()) {
      return kept;
    }
    int nodeCount = 0;
    for (int node = 0; node < graph.nodeCount(); node++) {
      if (node >= PrrGraph.FIXED_NODES && target[node] >= 0 && target[node] < node) {
        target[node] = target[target[node]];
      } else if (node < PrrGraph.FIXED_NODES || target[node] != NONE) {
        target[node] = nodeCount++;
      }
    }
    PrrGraph.begin(compressed);
    for (int i = 0; i < kept.size(); i++) {
      int arc = kept.getInt(i);
      int tail = target[graph.tail(arc)];
      int head = target[graph.head(arc)];
      if (tail != head) {
        PrrGraph.addArc(compressed, tail, head, graph.label(arc));
      }
    }
    PrrGraph.finish(compressed, nodeCount);
    return compressed;
  }

  private void keepUsefulArcs(int depth) {
    int[] fromSeeds = graph.fromSeeds();
    int[] toRoot = graph.toRoot();
    int limit = Math.min(depth, PrrGraph.FAR - 1);
    target = IntArrays.grow(target, graph.nodeCount(), 0);
    Arrays.fill(target, 0, graph.nodeCount(), NONE);
    kept.clear();
    for (int arc = 0; arc < graph.arcCount(); arc++) {
      int tail = graph.tail(arc);
      int cost = graph.cost(arc);
      if (fromSeeds[tail] + cost + toRoot[graph.head(arc)] <= limit) {
        kept.add(arc);
        target[tail] = target[tail] == NONE && cost == 0 ? graph.head(arc) : SEVERAL;
      }
    }
  }
}
