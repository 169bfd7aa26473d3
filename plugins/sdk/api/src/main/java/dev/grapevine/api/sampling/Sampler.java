package dev.grapevine.api.sampling;

import dev.grapevine.api.graph.Graph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.Serializable;
import java.util.function.Supplier;

/**
 * The recipe for independent, identically distributed samples. A sample is a list of ints that
 * means what the plugin likes: a set of nodes, a packed subgraph, or the counters to raise.
 *
 * <p>Write it as a record of exactly the values that the draws depend on, besides the graph. Its
 * serialized form is its cache key, and is what travels to a cluster.
 */
public interface Sampler extends Serializable {
  /** Builds the tables that all threads share. Each thread then asks for a drawer of its own. */
  Supplier<Drawer> prepare(Graph graph);

  /** Draws samples on one thread. It may keep scratch space, but no memory of earlier calls. */
  @FunctionalInterface
  interface Drawer {
    /** Hands exactly {@code count} samples to the sink, empty ones too, using only this rng. */
    void draw(Rng rng, int count, Sink sink);
  }

  /** Takes finished samples. Its methods end the solve, by throwing, when it is told to stop. */
  interface Sink {
    /** Copies one sample from {@code values[from]} up to, but without, {@code values[to]}. */
    void accept(int[] values, int from, int to);

    /** Copies one sample. */
    default void accept(IntArrayList values) {
      accept(values.elements(), 0, values.size());
    }

    /** Counts an empty sample. */
    default void acceptEmpty() {
      accept(IntArrays.EMPTY_ARRAY, 0, 0);
    }

    /** Call this now and then within a sample that may take more than a few milliseconds. */
    void checkpoint();
  }
}
