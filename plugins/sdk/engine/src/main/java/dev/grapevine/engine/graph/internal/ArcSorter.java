package dev.grapevine.engine.graph.internal;

import java.util.Arrays;
import java.util.Queue;
import java.util.function.DoubleConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts arcs into a {@link Topology} in linear time, with three counting sorts: by tail, which
 * shows the repeats; then by head and by tail again, which leaves every list in increasing order.
 */
public final class ArcSorter {
  /** The most memory that sorting takes for each node. */
  public static final int BYTES_PER_NODE = 24;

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
   * @param reversals how many of those repeats were the first to give an edge the other way round
   * @param sums for each arc into a node, the weight of all its entries; empty unless asked for
   */
  public record Sorted(
      Topology topology,
      int[] order,
      int[] entries,
      int loops,
      int repeats,
      int reversals,
      float[] sums) {}

  /**
   * What an arc takes from its entries, where it has several.
   *
   * @param prefersOwn whether an entry that names the arc wins over the way back of an earlier edge
   * @param weights each entry's weight, if they are to be summed
   */
  public record Merging(boolean prefersOwn, @Nullable IntToDoubleFunction weights) {
    public static final Merging FIRST = new Merging(false, null);
  }

  private final int nodeCount;
  private final boolean trackEntries;
  private final Merging merging;
  private final DoubleConsumer progress;
  private final int[] offsets;
  private int[] heads = NONE;
  private int[] entries = NONE;
  private float[] sums = new float[0];
  private int loops;
  private int repeats;
  private int reversals;
  private long work;
  private long allWork;
  private long nextReport;

  private ArcSorter(int nodeCount, boolean trackEntries, Merging merging, DoubleConsumer progress) {
    this.merging = merging;
    this.nodeCount = nodeCount;
    this.trackEntries = trackEntries;
    this.progress = progress;
    offsets = new int[nodeCount + 1];
  }

  /** Empties the list into a topology whose nodes keep their numbers. */
  public static Sorted keepingOrder(ArcList arcs, int nodeCount) {
    return new ArcSorter(nodeCount, true, Merging.FIRST, fraction -> {}).sort(arcs, false);
  }

  /**
   * Empties the list into a topology whose nodes are numbered by decreasing out-degree, and then by
   * their old numbers. The nodes that reverse walks visit most then lie together in memory.
   */
  public static Sorted hubsFirst(
      ArcList arcs, int nodeCount, boolean trackEntries, DoubleConsumer progress) {
    return hubsFirst(arcs, nodeCount, trackEntries, Merging.FIRST, progress);
  }

  /** Likewise, with a rule for repeats. Sums need the entries tracked, and 8 more bytes an arc. */
  public static Sorted hubsFirst(
      ArcList arcs, int nodeCount, boolean trackEntries, Merging merging, DoubleConsumer progress) {
    return new ArcSorter(nodeCount, trackEntries, merging, progress).sort(arcs, true);
  }

  /** The most memory that a list and its sorting take at any one time, for the arcs. */
  public static long peakArcBytes(ArcList arcs, boolean trackEntries) {
    long oneCopy = (trackEntries ? 8 : 4) * arcs.arcCount();
    return oneCopy + Math.max(arcs.bytes(), oneCopy);
  }

  private Sorted sort(ArcList arcs, boolean hubsFirst) {
    allWork = 2L * arcs.size() + (arcs.isUndirected() ? 4 : 6) * arcs.arcCount() + 3L * nodeCount;
    groupByTail(arcs.drain());
    dropRepeats(arcs.arcCount() > arcs.size());
    int[] order = hubsFirst ? byDecreasingDegree() : IntStream.range(0, nodeCount).toArray();
    int[] inOffsets = renumberHeads(order);
    int[] outOffsets = new int[nodeCount + 1];
    for (int node = 0; node < nodeCount; node++) {
      outOffsets[node + 1] = outOffsets[node] + degree(order[node]);
    }
    int[] in = trackEntries ? groupWithEntries(order, inOffsets) : groupByHead(order, inOffsets);
    heads = NONE;
    int[] out = arcs.isUndirected() ? in : transpose(inOffsets, in, outOffsets);
    Topology topology =
        Arrays.equals(inOffsets, outOffsets) && Arrays.equals(in, out)
            ? Topology.symmetric(inOffsets, Neighbors.of(in))
            : new Topology(inOffsets, Neighbors.of(in), outOffsets, Neighbors.of(out));
    return new Sorted(topology, order, entries, loops, repeats, reversals, sums);
  }

  private void groupByTail(Queue<ArcList.Chunk> chunks) {
    int[] tails = new int[ArcList.CHUNK];
    int[] marked = new int[ArcList.CHUNK];
    for (ArcList.Chunk chunk : chunks) {
      chunk.tails().unpack(tails);
      count(tails, marked, chunk.heads().unpack(marked));
    }
    for (int node = 0; node < nodeCount; node++) {
      offsets[node + 1] += offsets[node];
    }
    heads = new int[offsets[nodeCount]];
    entries = trackEntries ? new int[heads.length] : NONE;
    int[] next = offsets.clone();
    for (int first = 0; !chunks.isEmpty(); first += ArcList.CHUNK) {
      ArcList.Chunk chunk = chunks.remove();
      chunk.tails().unpack(tails);
      scatter(tails, marked, chunk.heads().unpack(marked), first, next);
    }
  }

  private void count(int[] tails, int[] marked, int count) {
    for (int index = 0; index < count; index++) {
      int tail = tails[index];
      int head = marked[index];
      if (head == tail || ~head == tail) {
        loops++;
      } else {
        offsets[tail + 1]++;
        if (head < 0) {
          offsets[~head + 1]++;
        }
      }
    }
    advance(count);
  }

  /** The way back of an edge is stored complemented, so that a repeated edge counts once. */
  private void scatter(int[] tails, int[] marked, int count, int first, int[] next) {
    for (int index = 0; index < count; index++) {
      int tail = tails[index];
      int head = marked[index] < 0 ? ~marked[index] : marked[index];
      if (head != tail) {
        place(next[tail]++, head, first + index);
        if (marked[index] < 0) {
          place(next[head]++, ~tail, first + index);
        }
      }
    }
    advance(count);
  }

  private void place(int position, int head, int entry) {
    heads[position] = head;
    if (trackEntries) {
      entries[position] = entry;
    }
  }

  /** Closes up the lists over their repeats. */
  private void dropRepeats(boolean hasEdges) {
    // One bit a node stays in the cache where an int a node would not.
    long[] seen = new long[(nodeCount >>> 6) + 1];
    long[] onlyBack = new long[hasEdges ? seen.length : 0];
    int[] places = trackEntries && hasEdges && merging.prefersOwn() ? new int[nodeCount] : NONE;
    IntToDoubleFunction weights = merging.weights();
    double[] totals = new double[weights == null ? 0 : nodeCount];
    sums = new float[weights == null ? 0 : heads.length];
    int kept = 0;
    for (int tail = 0; tail < nodeCount; tail++) {
      int begin = offsets[tail];
      offsets[tail] = kept;
      for (int arc = begin; weights != null && arc < offsets[tail + 1]; arc++) {
        totals[heads[arc] < 0 ? ~heads[arc] : heads[arc]] += weights.applyAsDouble(entries[arc]);
      }
      kept = keepFirsts(begin, offsets[tail + 1], kept, seen, onlyBack, places);
      for (int arc = offsets[tail]; weights != null && arc < kept; arc++) {
        sums[arc] = (float) totals[heads[arc]];
        totals[heads[arc]] = 0;
      }
      advance(kept - offsets[tail] + 1);
    }
    offsets[nodeCount] = kept;
  }

  /**
   * Keeps one arc for each head of a list, and returns where the kept ones end.
   *
   * @param onlyBack marks the heads that so far only the way back of an edge has given
   * @param places where the arcs to those heads lie; empty unless an entry of their own wins
   */
  private int keepFirsts(
      int begin, int end, int target, long[] seen, long[] onlyBack, int[] places) {
    int kept = target;
    for (int arc = begin; arc < end; arc++) {
      int marked = heads[arc];
      int head = marked < 0 ? ~marked : marked;
      if ((seen[head >>> 6] & (1L << head)) == 0) {
        seen[head >>> 6] |= 1L << head;
        if (onlyBack.length > 0) {
          onlyBack[head >>> 6] |= (long) (marked >>> 31) << head;
        }
        if (places.length > 0) {
          places[head] = kept;
        }
        place(kept++, head, trackEntries ? entries[arc] : 0);
      } else if (marked >= 0) {
        repeats++;
        if (onlyBack.length > 0 && (onlyBack[head >>> 6] & (1L << head)) != 0) {
          onlyBack[head >>> 6] ^= 1L << head;
          reversals++;
          if (places.length > 0) {
            entries[places[head]] = entries[arc];
          }
        }
      }
    }
    for (int arc = target; arc < kept; arc++) {
      seen[heads[arc] >>> 6] = 0;
      if (onlyBack.length > 0) {
        onlyBack[heads[arc] >>> 6] = 0;
      }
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

  /** Gives the heads their new numbers, and returns where the arcs into each will begin. */
  private int[] renumberHeads(int[] order) {
    // A node's new number and its in-degree lie side by side, so that an arc is one cache miss.
    int[] pairs = new int[2 * nodeCount];
    for (int node = 0; node < nodeCount; node++) {
      pairs[2 * order[node]] = node;
    }
    for (int arc = 0; arc < offsets[nodeCount]; ) {
      int count = Math.min(WORK_PER_REPORT, offsets[nodeCount] - arc);
      renumber(arc, arc + count, pairs);
      arc += count;
      advance(count);
    }
    int[] inOffsets = new int[nodeCount + 1];
    for (int node = 0; node < nodeCount; node++) {
      inOffsets[node + 1] = inOffsets[node] + pairs[2 * order[node] + 1];
    }
    return inOffsets;
  }

  private void renumber(int begin, int end, int[] pairs) {
    for (int arc = begin; arc < end; arc++) {
      int slot = 2 * heads[arc];
      heads[arc] = pairs[slot];
      pairs[slot + 1]++;
    }
  }

  private int[] groupByHead(int[] order, int[] inOffsets) {
    Transposer lists = new Transposer(inOffsets);
    for (int tail : order) {
      lists.add(heads, offsets[tail], offsets[tail + 1]);
      advance(degree(tail) + 1);
    }
    return lists.finish(this::advance);
  }

  /** An entry leaves a {@link Transposer} no bits to spare, so arcs go straight to their places. */
  private int[] groupWithEntries(int[] order, int[] inOffsets) {
    int[] next = inOffsets.clone();
    int[] in = new int[inOffsets[nodeCount]];
    int[] inEntries = new int[in.length];
    float[] inSums = new float[sums.length == 0 ? 0 : in.length];
    for (int tail = 0; tail < nodeCount; tail++) {
      for (int arc = offsets[order[tail]], end = offsets[order[tail] + 1]; arc < end; arc++) {
        int position = next[heads[arc]]++;
        in[position] = tail;
        inEntries[position] = entries[arc];
        if (inSums.length > 0) {
          inSums[position] = sums[arc];
        }
      }
      advance(2L * degree(order[tail]) + 1);
    }
    entries = inEntries;
    sums = inSums;
    return in;
  }

  private int[] transpose(int[] inOffsets, int[] in, int[] outOffsets) {
    Transposer lists = new Transposer(outOffsets);
    for (int head = 0; head < nodeCount; head++) {
      lists.add(in, inOffsets[head], inOffsets[head + 1]);
      advance(inOffsets[head + 1] - inOffsets[head] + 1);
    }
    return lists.finish(this::advance);
  }

  private int degree(int node) {
    return offsets[node + 1] - offsets[node];
  }

  private void advance(long more) {
    work += more;
    if (work >= nextReport) {
      nextReport = work + WORK_PER_REPORT;
      progress.accept(Math.min(1, (double) work / allWork));
    }
  }
}
