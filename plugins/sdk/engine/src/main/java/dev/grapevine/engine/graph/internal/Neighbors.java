package dev.grapevine.engine.graph.internal;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Adjacency.ProbabilityBy;
import java.util.function.IntUnaryOperator;

/** The node at the other end of each arc, in the heap or outside it. */
public interface Neighbors extends IntUnaryOperator {
  /** Wraps an array that no one changes afterwards. */
  static Neighbors of(int[] array) {
    return new Neighbors() {
      @Override
      public int applyAsInt(int arc) {
        return array[arc];
      }

      @Override
      public long heapBytes() {
        return 4L * array.length;
      }

      @Override
      public Adjacency adjacency(int[] offsets, ProbabilityBy by, float[] probabilities) {
        return new Adjacency(offsets, array, by, probabilities);
      }
    };
  }

  long heapBytes();

  /** The view that solvers read. */
  Adjacency adjacency(int[] offsets, ProbabilityBy by, float[] probabilities);
}
