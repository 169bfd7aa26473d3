package dev.grapevine.abris;

import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.SampleBlock;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Turns one stratum's samples into {@link Hyperedges}, in one pass on one thread. */
final class EdgeMerger {
  /** The edge of a sample that holds no candidate. */
  static final int NONE = -1;

  /** Larger sets seldom come twice. */
  private static final int LARGEST_MERGED = 12;

  /** The table forgets an edge when another takes its place, which only leaves twins unmerged. */
  private static final int LARGEST_TABLE = 1 << 16;

  /** The edge of each sample, in order. */
  final int[] edgeOf;

  private final Cells cells;
  private final int[] slotOf;
  private final long[] keys;
  private final int[] latest;
  private final int[] seenIn;
  private final IntArrayList offsets = IntArrayList.of(0);
  private final IntArrayList cell = new IntArrayList();
  private final DoubleArrayList weight = new DoubleArrayList();
  private final List<Run.Reservation> memory = new ArrayList<>();
  private int[] slots = IntArrays.EMPTY_ARRAY;
  private int length;

  /**
   * Merges the samples.
   *
   * @param slotOf each node's slot, or a negative number
   */
  EdgeMerger(Run run, Cells cells, int[] slotOf, int slotCount, List<SampleBlock> blocks) {
    this.cells = cells;
    this.slotOf = slotOf;
    int samples = blocks.stream().mapToInt(SampleBlock::size).sum();
    memory.add(run.reserve((long) Integer.BYTES * samples));
    edgeOf = new int[samples];
    latest = new int[Math.min(LARGEST_TABLE, 2 * Integer.highestOneBit(samples + 1))];
    keys = new long[latest.length];
    seenIn = new int[slotCount];
    int next = 0;
    for (SampleBlock block : blocks) {
      run.checkpoint();
      makeRoom(run, (long) length + block.values().length);
      for (int sample = 0; sample < block.size(); sample++, next++) {
        edgeOf[next] = add(block.values(), block.begin(sample), block.end(sample), next + 1);
      }
    }
  }

  /** The edges, whose memory the caller must claim. */
  Hyperedges finish() {
    memory.forEach(Run.Reservation::close);
    return new Hyperedges(
        new SampleBlock(cell.size(), offsets.toIntArray(), Arrays.copyOf(slots, length)),
        cell.toIntArray(),
        weight.toDoubleArray());
  }

  private void makeRoom(Run run, long needed) {
    if (needed >= slots.length) {
      long capacity = needed + needed / 2 + 1;
      // An edge's other figures take about as much as its slots.
      memory.add(
          run.reserve(
              capacity < Integer.MAX_VALUE - 8
                  ? 3L * Integer.BYTES * (capacity - slots.length)
                  : Long.MAX_VALUE));
      slots = Arrays.copyOf(slots, (int) capacity);
    }
  }

  private int add(int[] nodes, int from, int to, int stamp) {
    int end = length;
    for (int i = from; i < to; i++) {
      int slot = slotOf[nodes[i]];
      slots[end] = slot;
      end += ~slot >>> 31;
    }
    if (end == length) {
      return NONE;
    }
    int own = cells.of(nodes[from]);
    if (end - length <= LARGEST_MERGED) {
      long key = Rng.hash(1, own);
      for (int i = length; i < end; i++) {
        key += Rng.hash(0, slots[i]);
        seenIn[slots[i]] = stamp;
      }
      int place = (int) key & (latest.length - 1);
      int twin = latest[place];
      if (keys[place] == key && isSame(twin, own, end - length, stamp)) {
        weight.elements()[twin]++;
        return twin;
      }
      keys[place] = key;
      latest[place] = cell.size();
    }
    length = end;
    offsets.add(end);
    cell.add(own);
    weight.add(1);
    return cell.size() - 1;
  }

  private boolean isSame(int edge, int ownCell, int size, int stamp) {
    if (edge >= cell.size() || cell.getInt(edge) != ownCell) {
      return false;
    }
    int begin = offsets.getInt(edge);
    boolean same = offsets.getInt(edge + 1) - begin == size;
    for (int i = begin; same && i < begin + size; i++) {
      same = seenIn[slots[i]] == stamp;
    }
    return same;
  }
}
