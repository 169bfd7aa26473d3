package dev.grapevine.tlrm.choice;

import dev.grapevine.api.answer.Pick;
import java.util.List;

/**
 * Seeds with their true objective on the samples that chose them.
 *
 * @param shares by stratum
 * @param worst the least share of a group
 */
public record Plan(List<Pick> picks, double[] shares, double value, double worst) {
  public int[] seeds() {
    return picks.stream().mapToInt(Pick::node).toArray();
  }

  /** The same seeds with a better estimate of the shares. Their gains keep their proportions. */
  Plan correctedTo(double[] others, Stakes stakes) {
    double factor = value == 0 ? 0 : stakes.value(others) / value;
    return new Plan(
        picks.stream().map(pick -> Pick.seed(pick.node(), factor * pick.gain())).toList(),
        others,
        stakes.value(others),
        stakes.worst(others));
  }

  /** The one that avoids more loss, or else this. */
  public Plan orBetter(Plan other) {
    return other.value > value ? other : this;
  }

  /** The one with the higher worst share, or else this. */
  public Plan orFairer(Plan other) {
    return other.worst > worst ? other : this;
  }
}
