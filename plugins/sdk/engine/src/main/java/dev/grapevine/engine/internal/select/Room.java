package dev.grapevine.engine.internal.select;

import dev.grapevine.engine.select.Constraint;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What a {@link Constraint} leaves to choose, beside its included nodes.
 *
 * @param least by part, as {@code most} is
 * @param unclaimed how many nodes may be chosen beyond the lower quotas
 * @param budget what they may all cost
 */
public record Room(int[] least, int[] most, int unclaimed, double budget) {
  public static Room of(Constraint constraint) {
    int[] least = IntStream.range(0, constraint.parts()).map(constraint::least).toArray();
    int[] most = IntStream.range(0, constraint.parts()).map(constraint::most).toArray();
    int[] included = constraint.included();
    for (int node : included) {
      int part = constraint.partOf(node);
      least[part] = Math.max(0, least[part] - 1);
      most[part]--;
    }
    return new Room(
        least,
        most,
        constraint.k() - included.length - Arrays.stream(least).sum(),
        Math.max(0, left(constraint, included)));
  }

  /** What some nodes leave of the budget. */
  public static double left(Constraint constraint, int[] nodes) {
    return constraint.costLimit() - Arrays.stream(nodes).mapToDouble(constraint::cost).sum();
  }
}
