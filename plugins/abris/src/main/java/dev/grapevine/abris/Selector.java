package dev.grapevine.abris;

import java.util.Optional;

/** An algorithm's way of choosing on one round's samples. It may remember earlier rounds. */
@FunctionalInterface
interface Selector {
  /** Exactly k of the hypergraph's slots, or with costs any that the budget buys. */
  int[] select(Hypergraph hypergraph);

  /**
   * How many samples it wants of a stratum in a round of this size.
   *
   * @param importance how much the stratum matters to the objective, about 1 on average
   */
  default double enough(int stratum, long size, double importance) {
    return size * importance;
  }

  /** A selector of the same kind that remembers nothing, if this one seeks the best objective. */
  default Optional<Selector> anew() {
    return Optional.empty();
  }
}
