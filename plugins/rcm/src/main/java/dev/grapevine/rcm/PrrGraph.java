package dev.grapevine.rcm;

import dev.grapevine.api.graph.NodeSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * A view of one stored sample: the part of a world that decides whether boosts correct a root which
 * the seeds alone do not. One thread moves it from sample to sample.
 *
 * <p>It is stored as the number of its nodes and then a tail, a head and a label for each arc. The
 * label of a boost-only arc is the node to boost, and arcs with one label are adjacent. All else is
 * stored complemented, so that an index of the samples sees only labels. Arcs come in the order of
 * a search from the root, so a few sweeps over them settle any distance.
 */
final class PrrGraph {
  /** All nodes that the seeds reach over live arcs. */
  static final int SEEDS = 0;

  /** All nodes beyond the explored part. A bound must assume that they are reached. */
  static final int UNEXPLORED = 1;

  /** All nodes that reach the root over live arcs. */
  static final int ROOT = 2;

  static final int FIXED_NODES = 3;

  /** The label of a live arc. */
  static final int LIVE = -1;

  static final int FAR = Integer.MAX_VALUE / 4;

  private int[] values = IntArrays.EMPTY_ARRAY;
  private int start;
  private int arcCount;
  private int[] fromSeeds = IntArrays.EMPTY_ARRAY;
  private int[] toRoot = IntArrays.EMPTY_ARRAY;

  /** Begins a sample with no arcs. */
  static void begin(IntArrayList sample) {
    sample.clear();
    sample.add(0);
  }

  static void addArc(IntArrayList sample, int tail, int head, int label) {
    sample.add(~tail);
    sample.add(~head);
    sample.add(label);
  }

  static void finish(IntArrayList sample, int nodeCount) {
    sample.set(0, ~nodeCount);
  }

  void moveTo(int[] sample, int from, int to) {
    values = sample;
    start = from + 1;
    arcCount = (to - start) / 3;
  }

  int nodeCount() {
    return ~values[start - 1];
  }

  int arcCount() {
    return arcCount;
  }

  int tail(int arc) {
    return ~values[start + 3 * arc];
  }

  int head(int arc) {
    return ~values[start + 3 * arc + 1];
  }

  int label(int arc) {
    return values[start + 3 * arc + 2];
  }

  /** Whether boosting the arc's label is enough to win. */
  boolean isCritical(int arc) {
    return tail(arc) == SEEDS && head(arc) == ROOT;
  }

  /** 1 if an arc needs its label, and otherwise 0. */
  int cost(int arc) {
    return label(arc) == LIVE ? 0 : 1;
  }

  /**
   * For each node, the fewest boosts that bring the truth to it, or {@link #FAR}. The unexplored
   * nodes count as reached. The next call reuses the array.
   */
  int[] fromSeeds() {
    fromSeeds = far(fromSeeds);
    int[] distance = fromSeeds;
    distance[SEEDS] = 0;
    distance[UNEXPLORED] = 0;
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int arc = arcCount - 1; arc >= 0; arc--) {
        changed |= lower(distance, head(arc), distance[tail(arc)] + cost(arc));
      }
    }
    return distance;
  }

  /** For each node, the fewest boosts that take the truth from it to the root. */
  int[] toRoot() {
    toRoot = far(toRoot);
    int[] distance = toRoot;
    distance[ROOT] = 0;
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int arc = 0; arc < arcCount; arc++) {
        changed |= lower(distance, tail(arc), distance[head(arc)] + cost(arc));
      }
    }
    return distance;
  }

  /** Whether some boosts open a way from the seeds to the root. */
  boolean isWonBy(NodeSet boosted) {
    fromSeeds = far(fromSeeds);
    int[] distance = fromSeeds;
    distance[SEEDS] = 0;
    for (boolean changed = true; changed && distance[ROOT] != 0; ) {
      changed = false;
      for (int arc = arcCount - 1; arc >= 0; arc--) {
        if (distance[tail(arc)] == 0 && (label(arc) == LIVE || boosted.contains(label(arc)))) {
          changed |= lower(distance, head(arc), 0);
        }
      }
    }
    return distance[ROOT] == 0;
  }

  /** Appends the labels of the arcs that pass a test, each once. */
  void addLabels(IntPredicate test, IntArrayList labels) {
    int last = LIVE;
    for (int arc = 0; arc < arcCount; arc++) {
      if (label(arc) != LIVE && label(arc) != last && test.test(arc)) {
        last = label(arc);
        labels.add(last);
      }
    }
  }

  private int[] far(int[] scratch) {
    int[] array = IntArrays.grow(scratch, nodeCount(), 0);
    Arrays.fill(array, 0, nodeCount(), FAR);
    return array;
  }

  private static boolean lower(int[] array, int node, int value) {
    if (value >= array[node]) {
      return false;
    }
    array[node] = value;
    return true;
  }
}
