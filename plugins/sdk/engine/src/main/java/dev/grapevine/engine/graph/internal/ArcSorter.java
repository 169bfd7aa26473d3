package dev.grapevine.engine.graph.internal;

import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * Sorts arcs into a {@link Topology} in linear time, with three counting sorts: by tail, which
 * shows the repeats; then by head and by tail again, which leaves every list in increasing order.
 */
public final class ArcSorter {
  private static final int[] NONE = new int[0];

  /** A report is also a chance to cancel, so one comes after a few milliseconds' worth of arcs. */
  private static final int WORK_PER_REPORT = 1 << 17;

  /**
   * The outcome.
   *
   * @param order for each node, the number that it had in the list
   * @param entries for each arc into a node, the entry that it came from; empty unless asked for
   * @param loops how many entries were dropped as self-loops
   * @param repeats how many entries were dropped as repeats
   */
  public record Sorted(Topology topology, int[] order, int[] entries, int loops, int repeats) {}

  private final int nodeCount;
  private final boolean trackEntries;
  private final DoubleConsumer progress;
  private final int[] offsets;
  private int[] heads = NONE;
  private int[] entries = NONE;
  private int loops;
  private int repeats;
  private long work;
  private long allWork;
  private long nextReport;

  private ArcSorter(int nodeCount, boolean trackEntries, DoubleConsumer progress) {
    this.nodeCount = nodeCount;
    this.trackEntries = trackEntries;
    this.progress = progress;
    offsets = new int[nodeCount + 1];
  }

  /** Empties the list into a topology whose nodes keep their numbers. */
  public static Sorted keepingOrder(ArcList arcs, int nodeCount) {
    return new ArcSorter(nodeCount, true, fraction -> {}).sort(arcs, false);
  }

  /**
   * Empties the list into a topology whose nodes are numbered by decreasing out-degree, and then by
   * their old numbers. The nodes that reverse walks visit most then lie together in memory.
   */
  public static Sorted hubsFirst(
      ArcList arcs, int nodeCount, boolean trackEntries, DoubleConsumer progress) {
    return new ArcSorter(nodeCount, trackEntries, progress).sort(arcs, true);
  }

  /** The most memory that a list and its sorting take at any one time. */
  public static long peakBytes(ArcList arcs, int nodeCount, boolean trackEntries) {
    long perArc = trackEntries ? 8 : 4;
    return perArc * arcs.arcCount()
        + Math.max(8L * arcs.size(), perArc * arcs.arcCount())
        + 28L * nodeCount;
  }

  private Sorted sort(ArcList arcs, boolean hubsFirst) {
    allWork = 2L * arcs.size() + (arcs.isUndirected() ? 2 : 3) * (arcs.arcCount() + nodeCount);
    groupByTail(arcs.drain(), arcs.size());
    int[] inDegrees = dropRepeats();
    int[] order = hubsFirst ? byDecreasingDegree() : IntStream.range(0, nodeCount).toArray();
    int[] inOffsets = new int[nodeCount + 1];
    int[] outOffsets = new int[nodeCount + 1];
    for (int node = 0; node < nodeCount; node++) {
      inOffsets[node + 1] = inOffsets[node] + inDegrees[order[node]];
      outOffsets[node + 1] = outOffsets[node] + degree(order[node]);
    }
    int[] in = groupByHead(order, inOffsets);
    int[] out = arcs.isUndirected() ? in : transpose(inOffsets, in, outOffsets);
    Topology topology =
        Arrays.equals(inOffsets, outOffsets) && Arrays.equals(in, out)
            ? new Topology(inOffsets, in, inOffsets, in)
            : new Topology(inOffsets, in, outOffsets, out);
    return new Sorted(topology, order, entries, loops, repeats);
  }

  private void groupByTail(int[][] chunks, int size) {
    for (int chunk = 0; chunk < chunks.length; chunk++) {
      count(chunks[chunk], Math.min(ArcList.CHUNK, size - chunk * ArcList.CHUNK));
      advance(ArcList.CHUNK);
    }
    for (int node = 0; node < nodeCount; node++) {
      offsets[node + 1] += offsets[node];
    }
    heads = new int[offsets[nodeCount]];
    entries = trackEntries ? new int[heads.length] : NONE;
    int[] next = offsets.clone();
    for (int chunk = 0; chunk < chunks.length; chunk++) {
      int first = chunk * ArcList.CHUNK;
      scatter(chunks[chunk], first, Math.min(ArcList.CHUNK, size - first), next);
      chunks[chunk] = NONE;
      advance(ArcList.CHUNK);
    }
  }

  private void count(int[] pairs, int count) {
    for (int index = 0; index < count; index++) {
      int tail = pairs[2 * index];
      int head = pairs[2 * index + 1];
      if (head == tail || ~head == tail) {
        loops++;
      } else {
        offsets[tail + 1]++;
        if (head < 0) {
          offsets[~head + 1]++;
        }
      }
    }
  }

  /** The way back of an edge is stored complemented, so that a repeated edge counts once. */
  private void scatter(int[] pairs, int first, int count, int[] next) {
    for (int index = 0; index < count; index++) {
      int tail = pairs[2 * index];
      int marked = pairs[2 * index + 1];
      int head = marked < 0 ? ~marked : marked;
      if (head != tail) {
        place(next[tail]++, head, first + index);
        if (marked < 0) {
          place(next[head]++, ~tail, first + index);
        }
      }
    }
  }

  private void place(int position, int head, int entry) {
    heads[position] = head;
    if (trackEntries) {
      entries[position] = entry;
    }
  }

  /** Closes up the lists over their repeats, and returns the in-degrees. */
  private int[] dropRepeats() {
    // One bit a node stays in the cache where an int a node would not.
    long[] seen = new long[(nodeCount >>> 6) + 1];
    int[] inDegrees = new int[nodeCount];
    int kept = 0;
    for (int tail = 0; tail < nodeCount; tail++) {
      int begin = offsets[tail];
      offsets[tail] = kept;
      kept = keepFirsts(begin, offsets[tail + 1], kept, seen);
      for (int arc = offsets[tail]; arc < kept; arc++) {
        inDegrees[heads[arc]]++;
      }
      advance(kept - offsets[tail] + 1);
    }
    offsets[nodeCount] = kept;

    return inDegrees;
  }

  private int keepFirsts(int begin, int end, int target, long[] seen) {
    int kept = target;
    for (int arc = begin; arc < end; arc++) {
      int marked = heads[arc];
      int head = marked < 0 ? ~marked : marked;
      if ((seen[head >>> 6] & (1L << head)) == 0) {
        seen[head >>> 6] |= 1L << head;
        place(kept++, head, trackEntries ? entries[arc] : 0);
      } else if (marked >= 0) {
        repeats++;
      }
    }
    for (int arc = target; arc < kept; arc++) {
      seen[heads[arc] >>> 6] = 0;
    }
    return kept;
  }

  private int[] byDecreasingDegree() {
    int[] next = new int[nodeCount + 1];
    for (int node = 0; node < nodeCount; node++) {
      next[nodeCount - degree(node)]++;
    }
    for (int slot = 0; slot < nodeCount; slot++) {
      next[slot + 1] += next[slot];
    }
    int[] order = new int[nodeCount];
    for (int node = 0; node < nodeCount; node++) {
      order[next[nodeCount - 1 - degree(node)]++] = node;
    }
    return order;
  }

  private int[] groupByHead(int[] order, int[] inOffsets) {
    int[] next = new int[nodeCount];
    for (int node = 0; node < nodeCount; node++) {
      next[order[node]] = inOffsets[node];
    }
    int[] in = new int[inOffsets[nodeCount]];
    int[] inEntries = trackEntries ? new int[in.length] : NONE;
    for (int tail = 0; tail < nodeCount; tail++) {
      for (int arc = offsets[order[tail]], end = offsets[order[tail] + 1]; arc < end; arc++) {
        int position = next[heads[arc]]++;
        in[position] = tail;
        if (trackEntries) {
          inEntries[position] = entries[arc];
        }
      }
      advance(degree(order[tail]) + 1);
    }
    heads = NONE;
    entries = inEntries;
    return in;
  }

  private int[] transpose(int[] inOffsets, int[] in, int[] outOffsets) {
    int[] next = outOffsets.clone();
    int[] out = new int[in.length];
    for (int head = 0; head < nodeCount; head++) {
      for (int arc = inOffsets[head], end = inOffsets[head + 1]; arc < end; arc++) {
        out[next[in[arc]]++] = head;
      }
      advance(inOffsets[head + 1] - inOffsets[head] + 1);
    }
    return out;
  }

  private int degree(int node) {
    return offsets[node + 1] - offsets[node];
  }

  private void advance(int more) {
    work += more;
    if (work >= nextReport) {
      nextReport = work + WORK_PER_REPORT;
      progress.accept(Math.min(1, (double) work / allWork));
    }
  }
}
