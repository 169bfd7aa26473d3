package dev.grapevine.engine.graph.internal;

import java.util.function.IntConsumer;

/**
 * Turns lists around: from each source's list of targets, it makes each target's list of sources.
 *
 * <p>On a large graph, writing each source straight to its place misses the cache twice. So arcs
 * first go to the stretch of the result that belongs to a bucket of targets, and each stretch is
 * then sorted inside the cache. Meanwhile one int holds the low bits of both ends. The target's
 * high bits are its bucket, and the source's are its epoch: sources come in order, so it is enough
 * to note how full each bucket is whenever those bits change.
 */
final class Transposer {
  private static final int TARGET_BITS = 15;
  private static final int SOURCE_BITS = Integer.SIZE - TARGET_BITS;
  private static final int SOURCE_MASK = (1 << SOURCE_BITS) - 1;

  /** A larger bucket is one of hubs, whose places stay in the cache without any help. */
  private static final int MOST_IN_BUCKET = 1 << 23;

  /** In place of a bucket's fill, where its arcs go straight to their places. */
  private static final int DIRECT = -1;

  private final int nodeCount;
  private final int[] offsets;
  private final int[] result;
  private final int[] next;
  private final int[] fills;
  private final int[][] fillsAfterEpoch;
  private final int[] scratch;
  private int source;

  /** Prepares for targets whose lists will begin at these offsets. */
  Transposer(int[] offsets) {
    this.offsets = offsets;
    nodeCount = offsets.length - 1;
    result = new int[offsets[nodeCount]];
    next = offsets.clone();
    fills = new int[(nodeCount >>> TARGET_BITS) + 1];
    fillsAfterEpoch = new int[(nodeCount >>> SOURCE_BITS) + 1][];
    int largest = 0;
    for (int bucket = 0; bucket < fills.length; bucket++) {
      int size = begin(bucket + 1) - begin(bucket);
      boolean direct = size > Math.min(MOST_IN_BUCKET, nodeCount);
      fills[bucket] = direct ? DIRECT : begin(bucket);
      largest = Math.max(largest, direct ? 0 : size);
    }
    scratch = new int[largest];
  }

  /** Takes the targets of the next source, counting from 0. */
  void add(int[] targets, int begin, int end) {
    int lowSource = source & SOURCE_MASK;
    for (int arc = begin; arc < end; arc++) {
      int target = targets[arc];
      int fill = fills[target >>> TARGET_BITS];
      if (fill == DIRECT) {
        result[next[target]++] = source;
      } else {
        result[fill] = target << SOURCE_BITS | lowSource;
        fills[target >>> TARGET_BITS] = fill + 1;
      }
    }
    if (lowSource == SOURCE_MASK) {
      fillsAfterEpoch[source >>> SOURCE_BITS] = fills.clone();
    }
    source++;
  }

  /** The lists, each in increasing order, once every node has been added. */
  int[] finish(IntConsumer arcsDone) {
    fillsAfterEpoch[fillsAfterEpoch.length - 1] = fills;
    for (int bucket = 0; bucket < fills.length; bucket++) {
      if (fills[bucket] != DIRECT) {
        sort(bucket);
      }
      arcsDone.accept(begin(bucket + 1) - begin(bucket));
    }
    return result;
  }

  private void sort(int bucket) {
    int begin = begin(bucket);
    int firstTarget = bucket << TARGET_BITS;
    System.arraycopy(result, begin, scratch, 0, fills[bucket] - begin);
    int at = 0;
    for (int epoch = 0; epoch < fillsAfterEpoch.length; epoch++) {
      int firstSource = epoch << SOURCE_BITS;
      for (int end = fillsAfterEpoch[epoch][bucket] - begin; at < end; at++) {
        int both = scratch[at];
        result[next[firstTarget + (both >>> SOURCE_BITS)]++] = firstSource + (both & SOURCE_MASK);
      }
    }
  }

  private int begin(int bucket) {
    return offsets[Math.min(nodeCount, bucket << TARGET_BITS)];
  }
}
