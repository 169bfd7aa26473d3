package dev.grapevine.abris;

import java.util.Optional;

/** An algorithm's way of choosing on one round's samples. It may remember earlier rounds. */
@FunctionalInterface
interface Selector {
  /** Exactly k of the hypergraph's candidates. */
  int[] select(Hypergraph hypergraph);

  /** The most samples that it needs of a stratum, as far as it knows. */
  default double enough(int stratum) {
    return Double.POSITIVE_INFINITY;
  }

  /** A selector of the same kind that remembers nothing, if this one seeks the best objective. */
  default Optional<Selector> anew() {
    return Optional.empty();
  }
}
