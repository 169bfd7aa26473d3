package dev.grapevine.engine.internal.spread;

import dev.grapevine.engine.internal.walks.SomeLiveArc;
import java.util.function.IntToDoubleFunction;

/** Roots in proportion to their weight times the chance that some arc into them is live. */
final class LiveRoots {

  /** The weight of the nodes before each node, and then of all. */
  private final double[] before;

  /** For equal stretches of the weight, a node at or before the first one in each. */
  private final int[] guide;

  LiveRoots(SomeLiveArc arcs, int nodeCount, IntToDoubleFunction weight) {
    before = new double[nodeCount + 1];
    for (int node = 0; node < nodeCount; node++) {
      before[node + 1] = before[node] + weight.applyAsDouble(node) * arcs.chance(node);
    }
    guide = new int[nodeCount / 2 + 1];
    for (int node = 0, stretch = 0; node < nodeCount && total() > 0; node++) {
      for (int last = stretchOf(before[node + 1]); stretch <= last; stretch++) {
        guide[stretch] = node;
      }
    }
  }

  double total() {
    return before[before.length - 1];
  }

  /** The root at a point of the whole weight, from 0 to 1. */
  int at(double part) {
    double point = Math.min(part * total(), Math.nextDown(total()));
    int node = guide[stretchOf(point)];
    while (before[node + 1] <= point) {
      node++;
    }
    return node;
  }

  private int stretchOf(double point) {
    return (int) (point / total() * (guide.length - 1));
  }
}
