package dev.grapevine.engine.internal.dual;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.internal.select.Room;
import dev.grapevine.engine.select.Constraint;
import java.util.function.IntToDoubleFunction;

/**
 * Selections of items that cost at most a budget together.
 *
 * @param cost by item: 0 for one that every selection may as well hold, and infinite for one that
 *     may not be chosen
 */
public record Knapsack(int items, IntToDoubleFunction cost, double budget) {
  /** What a constraint allows beside its included nodes, which are free. It ignores quotas. */
  public static Knapsack of(Graph graph, Constraint constraint) {
    NodeSet included = NodeSet.of(constraint.included());
    return new Knapsack(
        graph.nodeCount(),
        node ->
            included.contains(node)
                ? 0
                : constraint.allows(node) ? constraint.cost(node) : Double.POSITIVE_INFINITY,
        Room.of(constraint).budget());
  }
}
