package dev.grapevine.tlrm.world;

import java.util.Arrays;
import java.util.Objects;

/**
 * A queue of small events by time, each with 64 bits of payload. Events of the same time and item
 * leave it as one, with their payloads joined.
 */
final class Agenda {
  private static final int ITEM_BITS = 28;
  private static final int ITEMS = 1 << ITEM_BITS;

  /** Later than anything that happens, and still a valid time. */
  static final long NEVER = 1L << 33;

  private long[] keys = new long[64];
  private long[] payloads = new long[keys.length];
  private int size;
  private long taken;

  void clear() {
    size = 0;
  }

  boolean isEmpty() {
    return size == 0;
  }

  void add(long time, int item, long payload) {
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, 2 * size);
      payloads = Arrays.copyOf(payloads, 2 * size);
    }
    long key = time << ITEM_BITS | Objects.checkIndex(item, ITEMS);
    int slot = size++;
    for (int parent = (slot - 1) >> 1; slot > 0 && keys[parent] > key; parent = (slot - 1) >> 1) {
      keys[slot] = keys[parent];
      payloads[slot] = payloads[parent];
      slot = parent;
    }
    keys[slot] = key;
    payloads[slot] = payload;
  }

  /** Removes the earliest event, which {@link #time} and {@link #item} then describe. */
  long take() {
    taken = keys[0];
    long joined = 0;
    do {
      joined |= payloads[0];
      removeFirst();
    } while (size > 0 && keys[0] == taken);
    return joined;
  }

  long time() {
    return taken >> ITEM_BITS;
  }

  int item() {
    return (int) taken & (ITEMS - 1);
  }

  private void removeFirst() {
    long key = keys[--size];
    int slot = 0;
    for (int child; (child = 2 * slot + 1) < size; slot = child) {
      child += keys[child + 1] < keys[child] ? 1 : 0;
      if (keys[child] >= key) {
        break;
      }
      keys[slot] = keys[child];
      payloads[slot] = payloads[child];
    }
    keys[slot] = key;
    payloads[slot] = payloads[size];
  }
}
