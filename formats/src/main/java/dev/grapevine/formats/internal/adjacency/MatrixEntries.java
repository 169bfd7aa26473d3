package dev.grapevine.formats.internal.adjacency;

import dev.grapevine.formats.internal.graph.GraphDraft;
import it.unimi.dsi.fastutil.HashCommon;

/** Adds the entries of an adjacency matrix to a draft: row i, column j is the arc from i to j. */
public final class MatrixEntries {
  private final GraphDraft draft;

  /** The hashes of the entries less those of their mirror images, which cancel under symmetry. */
  private long asymmetry;

  public MatrixEntries(GraphDraft draft) {
    this.draft = draft;
  }

  /** Adds an entry, unless it is zero or NaN. */
  public void add(int tail, int head, double value, long line) {
    if (value == 0 || Double.isNaN(value)) {
      return;
    }
    int entry = draft.add(tail, head, false);
    // A matrix of zeros and ones says where the arcs are, and has no weights.
    if (value != 1 && tail != head) {
      draft.set(entry, "weight", value, line);
    }
    asymmetry += hash(tail, head, value) - hash(head, tail, value);
  }

  public void finish() {
    draft.defaultWeightToOne();
    if (asymmetry == 0) {
      draft.markListedBothWays();
    }
  }

  private static long hash(int from, int to, double value) {
    return HashCommon.murmurHash3(
        HashCommon.murmurHash3((long) from << 32 | to) + Double.doubleToLongBits(value));
  }
}
