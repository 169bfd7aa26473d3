package dev.grapevine.engine.graph.internal;

import java.util.ArrayDeque;
import java.util.Queue;

/** Arcs in the order they arrive, in chunks, so that growing never copies them all. */
public final class ArcList {
  static final int CHUNK = 1 << 14;

  /** A head is complemented where the entry stands for both directions. */
  record Chunk(ArcEnds tails, ArcEnds heads) {}

  private final Queue<Chunk> chunks = new ArrayDeque<>();
  private final int[] tails = new int[CHUNK];
  private final int[] heads = new int[CHUNK];
  private long packedBytes;
  private int used;
  private int size;
  private int edges;
  private boolean drained;

  /** Adds an entry: one arc, or an edge that stands for an arc each way. */
  public void add(int tail, int head, boolean bothWays) {
    requireUndrained();
    tails[used] = tail;
    heads[used] = bothWays ? ~head : head;
    size++;
    edges += bothWays ? 1 : 0;
    if (++used == CHUNK) {
      pack();
    }
  }

  /** The number of entries. */
  public int size() {
    return size;
  }

  /** The number of arcs that the entries stand for, loops and repeats included. */
  public long arcCount() {
    return (long) size + edges;
  }

  /** Whether there are entries, and all of them are edges. */
  public boolean isUndirected() {
    return size > 0 && edges == size;
  }

  /** The memory that the entries take. */
  public long bytes() {
    return packedBytes + 8L * used;
  }

  /** Hands over the chunks, so that the caller can free each one when it is done with it. */
  Queue<Chunk> drain() {
    requireUndrained();
    drained = true;
    if (used > 0) {
      pack();
    }
    return chunks;
  }

  private void pack() {
    Chunk chunk = new Chunk(new ArcEnds(tails, used), new ArcEnds(heads, used));
    chunks.add(chunk);
    packedBytes += chunk.tails().bytes() + chunk.heads().bytes();
    used = 0;
  }

  private void requireUndrained() {
    if (drained) {
      throw new IllegalStateException("these arcs are already part of a graph");
    }
  }
}
