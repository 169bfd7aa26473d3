package dev.grapevine.formats.internal.graph;

import dev.grapevine.api.sampling.Rng;
import java.util.Arrays;

/**
 * Finds the node of a numeric id. Ids that are small beside the number of nodes index an array, and
 * the rest are hashed, so a huge id costs no more than a small one.
 */
final class NumberIndex {
  /** The array has at most this many slots for each node. */
  private static final int DENSITY = 16;

  /** Each id's node plus one. */
  private int[] dense = new int[1 << 12];

  /** Pairs of an id and its node plus one, side by side so that a search is one cache miss. */
  private long[] table = new long[1 << 6];

  private int size;
  private int hashed;

  /** The node, or -1. */
  int get(long id) {
    return (id >= 0 && id < dense.length ? dense[(int) id] : (int) table[probe(id) + 1]) - 1;
  }

  /**
   * Looks once for each id, with no branch on what it finds, so that the cache misses overlap. It
   * gives -1 for an id that is new, and for some that are not.
   */
  void glance(long[] ids, int[] nodes, int count) {
    for (int index = 0; index < count; index++) {
      long id = ids[index];
      if (id >= 0 && id < dense.length) {
        nodes[index] = dense[(int) id] - 1;
      } else {
        int slot = home(id);
        long difference = table[slot] ^ id;
        nodes[index] = (int) ((table[slot + 1] - 1) | ((difference | -difference) >> 63));
      }
    }
  }

  /** Adds an id that is new. */
  void put(long id, int node) {
    size++;
    if (id >= dense.length && id < Math.min(1 << 30, (long) size * DENSITY / 2)) {
      dense = Arrays.copyOf(dense, 2 * Integer.highestOneBit((int) id));
      rehash(table.length);
    }
    place(id, node + 1);
    if (4L * hashed > table.length) {
      rehash(2 * table.length);
    }
  }

  /** The most memory that it takes while it grows. */
  long peakBytes() {
    return 8L * dense.length + 24L * table.length;
  }

  private void place(long id, int value) {
    if (id >= 0 && id < dense.length) {
      dense[(int) id] = value;
    } else {
      int slot = probe(id);
      table[slot] = id;
      table[slot + 1] = value;
      hashed++;
    }
  }

  private void rehash(int length) {
    long[] old = table;
    table = new long[length];
    hashed = 0;
    for (int slot = 0; slot < old.length; slot += 2) {
      if (old[slot + 1] != 0) {
        place(old[slot], (int) old[slot + 1]);
      }
    }
  }

  private int probe(long id) {
    int slot = home(id);
    while (table[slot + 1] != 0 && table[slot] != id) {
      slot = (slot + 2) & (table.length - 1);
    }
    return slot;
  }

  private int home(long id) {
    return (int) Rng.hash(id, 0) & (table.length - 2);
  }
}
