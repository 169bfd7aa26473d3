package dev.grapevine.tlrm.choice;

/**
 * What an algorithm proposes in a round, with the plans that it is measured against.
 *
 * @param plain the best found with no regard for groups
 * @param fairest the one with the best worst share
 */
public record Choice(Plan chosen, Plan plain, Plan fairest) {
  /** One of the family's algorithms. */
  @FunctionalInterface
  public interface Maker {
    Choice choose(Evidence evidence);
  }
}
