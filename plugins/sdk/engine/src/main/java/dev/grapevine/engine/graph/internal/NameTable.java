package dev.grapevine.engine.graph.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.grapevine.api.graph.NodeNames;
import dev.grapevine.api.sampling.Rng;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Distinct texts, numbered from 0 and packed end to end as UTF-8. */
public final class NameTable implements NodeNames {
  private final byte[] text;
  private final int[] offsets;

  /** Built by the first search, since many solves name no node. */
  private volatile int @Nullable [] index;

  /**
   * Wraps arrays that no one changes afterwards.
   *
   * @param offsets where each name begins, and then the length of the text
   */
  public NameTable(byte[] text, int[] offsets) {
    this.text = text;
    this.offsets = offsets;
  }

  public byte[] text() {
    return text;
  }

  public int[] offsets() {
    return offsets;
  }

  public int size() {
    return offsets.length - 1;
  }

  /** The memory that it takes, with its index. */
  public long bytes() {
    return text.length + 4L * offsets.length + 4L * capacity(size());
  }

  @Override
  public String name(int node) {
    return new String(text, offsets[node], offsets[node + 1] - offsets[node], UTF_8);
  }

  @Override
  public int find(String name) {
    int[] slots = index;
    if (slots == null) {
      slots = index(text, offsets, size(), capacity(size()), new BitSet());
      index = slots;
    }
    byte[] key = name.getBytes(UTF_8);
    return slots[probe(slots, text, offsets, key)] - 1;
  }

  private static int capacity(int size) {
    return Integer.highestOneBit(Math.max(8, size + size / 2)) << 1;
  }

  /** An open-addressed table of each name's number plus one. */
  private static int[] index(byte[] text, int[] offsets, int size, int capacity, BitSet skipped) {
    int[] slots = new int[capacity];
    int mask = slots.length - 1;
    for (int name = skipped.nextClearBit(0); name < size; name = skipped.nextClearBit(name + 1)) {
      int slot = hash(text, offsets[name], offsets[name + 1]) & mask;
      while (slots[slot] != 0) {
        slot = (slot + 1) & mask;
      }
      slots[slot] = name + 1;
    }
    return slots;
  }

  /** The slot that holds the key, or the free one where it belongs. */
  private static int probe(int[] slots, byte[] text, int[] offsets, byte[] key) {
    int mask = slots.length - 1;
    int slot = hash(key, 0, key.length) & mask;
    while (slots[slot] != 0
        && !Arrays.equals(
            text, offsets[slots[slot] - 1], offsets[slots[slot]], key, 0, key.length)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private static int hash(byte[] key, int from, int to) {
    long hash = 0;
    for (int at = from; at < to; at++) {
      hash = Long.rotateLeft(hash + key[at] + 1, 5) * 0x9e3779b97f4a7c15L;
    }
    return (int) Rng.hash(hash, 0);
  }

  /** Numbers texts in the order they first come. */
  public static final class Builder {
    private byte[] text = new byte[64];
    private int[] offsets = new int[16];
    private int[] slots = new int[capacity(0)];
    private final BitSet skipped = new BitSet();
    private int size;
    private int indexed;

    /** The number of a name, which is the next one if the name is new. */
    public int add(String name) {
      byte[] key = name.getBytes(UTF_8);
      int slot = probe(slots, text, offsets, key);
      if (slots[slot] != 0) {
        return slots[slot] - 1;
      }
      slots[slot] = append(key) + 1;
      if (capacity(++indexed) > slots.length) {
        slots = index(text, offsets, size, capacity(indexed), skipped);
      }
      return size - 1;
    }

    /** Numbers a name that the caller knows to be new, and will not look for here. */
    public int append(String name) {
      skipped.set(size);
      return append(name.getBytes(UTF_8));
    }

    private int append(byte[] key) {
      int end = Math.addExact(offsets[size], key.length);
      if (end > text.length) {
        text = Arrays.copyOf(text, Math.max(end, text.length + text.length / 2));
      }
      if (size + 1 == offsets.length) {
        offsets = Arrays.copyOf(offsets, size + size / 2);
      }
      System.arraycopy(key, 0, text, offsets[size], key.length);
      offsets[size + 1] = end;
      return size++;
    }

    /** The number of a name, or -1. */
    public int find(String name) {
      byte[] key = name.getBytes(UTF_8);
      return slots[probe(slots, text, offsets, key)] - 1;
    }

    public String name(int number) {
      return new String(text, offsets[number], offsets[number + 1] - offsets[number], UTF_8);
    }

    public int size() {
      return size;
    }

    /** The length of all names together, in bytes. */
    public int textLength() {
      return offsets[size];
    }

    /** The memory that it takes now. */
    public long bytes() {
      return text.length + 4L * offsets.length + 4L * slots.length + size / Byte.SIZE;
    }

    /** The table whose name {@code i} is this one's {@code order[i]}, for a permutation. */
    public NameTable build(int[] order) {
      byte[] packed = new byte[textLength()];
      int[] starts = new int[size + 1];
      for (int name = 0; name < size; name++) {
        int length = offsets[order[name] + 1] - offsets[order[name]];
        System.arraycopy(text, offsets[order[name]], packed, starts[name], length);
        starts[name + 1] = starts[name] + length;
      }
      return new NameTable(packed, starts);
    }
  }
}
