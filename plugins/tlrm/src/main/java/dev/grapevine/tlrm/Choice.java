package dev.grapevine.tlrm;

import dev.grapevine.engine.coverage.Cover;

/**
 * What an algorithm proposes in a round, with the plans that it is measured against.
 *
 * @param plain the best found with no regard for groups
 * @param fairest the one with the best worst share
 */
record Choice(Plan chosen, Plan plain, Plan fairest) {
  /** One of the family's algorithms. */
  @FunctionalInterface
  interface Maker {
    /**
     * Chooses on the worlds of a round of this size.
     *
     * @param upper greedy and the dual on the upper sets of the main pool
     */
    Choice choose(Evidence evidence, Cover upper, long size);
  }
}
