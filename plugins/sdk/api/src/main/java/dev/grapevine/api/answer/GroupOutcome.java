package dev.grapevine.api.answer;

import java.util.Map;
import java.util.OptionalDouble;

/**
 * How one group of nodes fares. These are estimates, outside the certificate.
 *
 * @param base what is at stake in the group: its size, or its loss with no campaign
 * @param value the part of the base that the selection wins
 * @param selected how many of its nodes were chosen
 * @param metrics the family's own figures for the group
 */
public record GroupOutcome(
    String name, double base, double value, int selected, Map<String, Double> metrics) {

  public GroupOutcome {
    metrics = Map.copyOf(metrics);
  }

  /** The value over the base, unless nothing is at stake. */
  public OptionalDouble share() {
    return base > 0 ? OptionalDouble.of(value / base) : OptionalDouble.empty();
  }
}
