package dev.grapevine.server.internal.graphs;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Adjacency.ProbabilityBy;
import dev.grapevine.engine.graph.internal.Neighbors;
import dev.grapevine.server.internal.storage.CheckedReader;
import java.nio.IntBuffer;

/** Neighbors that stay in their stored file, which the system keeps in memory as far as it can. */
final class MappedNeighbors implements Neighbors {
  private static final int PAGE_MASK = (1 << CheckedReader.PAGE_BITS) - 1;

  private final IntBuffer[] pages;

  MappedNeighbors(IntBuffer[] pages) {
    this.pages = pages;
  }

  @Override
  public int applyAsInt(int arc) {
    return pages[arc >>> CheckedReader.PAGE_BITS].get(arc & PAGE_MASK);
  }

  @Override
  public long heapBytes() {
    return 0;
  }

  @Override
  public Adjacency adjacency(int[] offsets, ProbabilityBy by, float[] probabilities) {
    return Adjacency.reading(offsets, this, by, probabilities);
  }
}
