package dev.grapevine.engine.internal.select;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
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

  /** The fewest nodes, and at least one, that hold the included ones and meet the lower quotas. */
  public static int fewest(Constraint constraint) {
    return Math.max(1, constraint.k() - of(constraint).unclaimed());
  }

  /** A constraint without costs, for another k that is no less than its {@link #fewest}. */
  public static Constraint atMost(Constraint constraint, Graph graph, int k) {
    return Constraint.quotas(
            k,
            IntStream.range(0, graph.nodeCount()).map(constraint::partOf).toArray(),
            IntStream.range(0, constraint.parts()).map(constraint::least).toArray(),
            IntStream.range(0, constraint.parts()).map(constraint::most).toArray())
        .including(NodeSet.of(constraint.included()));
  }

  /** Whether a selection is one node that is free to choose, so that counting finds the best. */
  public static boolean isOneNode(Constraint constraint) {
    return constraint.k() == 1 && constraint.included().length == 0;
  }

  /** What some nodes leave of the budget. */
  public static double left(Constraint constraint, int[] nodes) {
    return constraint.costLimit() - Arrays.stream(nodes).mapToDouble(constraint::cost).sum();
  }
}
