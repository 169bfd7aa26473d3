package dev.grapevine.engine.internal.walks;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;

/**
 * The nodes that a batch of walks has visited, in the order of their visits.
 *
 * <p>Marks live in one small hash table and not in an array over the nodes, so they stay in the
 * processor's cache on any graph. Each walk has a serial number, and the marks of earlier numbers
 * count as free slots, so the table is never cleared.
 */
final class Visits {
  static final int WIDEST = 1024;

  private static final int SMALLEST_TABLE_BITS = 15;
  private static final long GOLDEN = 0x9e3779b97f4a7c15L;

  private final int[] stoppedAt = new int[WIDEST];
  private final int[] ends = new int[WIDEST + 1];

  /** Each visit is a node above its walk. */
  private long[] visits = new long[2 * WIDEST];

  /** Each mark is a node above its walk's serial number. */
  private long[] marks = new long[1 << SMALLEST_TABLE_BITS];

  private int[] sorted = IntArrays.EMPTY_ARRAY;
  private int tableBits;
  private int firstSerial = 1;
  private int width;
  private int size;

  static long pack(int high, int walk) {
    return (long) high << 32 | walk;
  }

  /** Forgets all visits, and starts this many walks. */
  void restart(int walks) {
    firstSerial += width;
    if (firstSerial > Integer.MAX_VALUE / 2) {
      Arrays.fill(marks, 0);
      firstSerial = 1;
    }
    width = walks;
    size = 0;
    tableBits = SMALLEST_TABLE_BITS;
    Arrays.fill(stoppedAt, 0, width, WalkPlan.NO_STOP);
  }

  int width() {
    return width;
  }

  int size() {
    return size;
  }

  /** The node of a visit. The first visits are the walks' roots. */
  int node(int visit) {
    return (int) (visits[visit] >>> 32);
  }

  int walk(int visit) {
    return (int) visits[visit];
  }

  int stoppedAt(int walk) {
    return stoppedAt[walk];
  }

  /** Ends a walk at a node, unless it has ended already. */
  void stop(int walk, int node) {
    if (stoppedAt[walk] == WalkPlan.NO_STOP) {
      stoppedAt[walk] = node;
    }
  }

  /** Appends those of the packed visits that are new to their walks. */
  void addNew(long[] packed, int count) {
    makeRoom(size + count);
    int added = size;
    for (int i = 0; i < count; i++) {
      visits[added] = packed[i];
      added += mark(packed[i]);
    }
    size = added;
  }

  /** The nodes, walk after walk; {@link #end} then says where each walk ends. */
  int[] sortByWalk() {
    sorted = IntArrays.grow(sorted, size, 0);
    Arrays.fill(ends, 0, width + 1, 0);
    for (int visit = 0; visit < size; visit++) {
      ends[walk(visit) + 1]++;
    }
    for (int walk = 1; walk < width; walk++) {
      ends[walk] += ends[walk - 1];
    }
    for (int visit = 0; visit < size; visit++) {
      sorted[ends[walk(visit)]++] = node(visit);
    }
    return sorted;
  }

  int end(int walk) {
    return ends[walk];
  }

  /** Marks a visit, and returns 1 if it is new and 0 if not. Only a collision takes a branch. */
  private int mark(long visit) {
    long mark = visit + firstSerial;
    int slot = (int) ((mark * GOLDEN) >>> -tableBits);
    while (true) {
      long found = marks[slot];
      long difference = found ^ mark;
      int other = (int) ((difference | -difference) >>> 63);
      int current = ~((int) found - firstSerial) >>> 31;
      if ((other & current) == 0) {
        marks[slot] = mark;
        return other;
      }
      slot = (slot + 1) & ((1 << tableBits) - 1);
    }
  }

  private void makeRoom(int needed) {
    visits = LongArrays.grow(visits, needed + 1);
    // A sparse table seldom collides, but a huge one would cost more memory than it saves time.
    long slots = (long) needed * (needed < 1 << 18 ? 4 : 2);
    if (slots > 1 << tableBits) {
      tableBits = Long.SIZE - Long.numberOfLeadingZeros(slots);
      marks = marks.length >= 1 << tableBits ? marks : new long[1 << tableBits];
      firstSerial += width;
      for (int visit = 0; visit < size; visit++) {
        mark(visits[visit]);
      }
    }
  }
}
