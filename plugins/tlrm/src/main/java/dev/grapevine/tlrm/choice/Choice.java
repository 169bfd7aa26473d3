package dev.grapevine.tlrm.choice;

import java.util.Optional;

/**
 * What an algorithm proposes in a round, with the plans that it is measured against.
 *
 * @param plain the best found with no regard for groups
 * @param fairest the one with the best worst share
 * @param upperSide what Algorithm 4 chose on the upper sets, if that is the algorithm
 */
public record Choice(Plan chosen, Plan plain, Plan fairest, Optional<Plan> upperSide) {
  public Choice(Plan chosen, Plan plain, Plan fairest) {
    this(chosen, plain, fairest, Optional.empty());
  }

  /** One of the family's algorithms. */
  @FunctionalInterface
  public interface Maker {
    Choice choose(Evidence evidence);
  }
}
