package dev.grapevine.engine.internal.dual;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.select.Constraint;
import java.util.function.IntToDoubleFunction;

/**
 * Selections of items that cost at most a budget together.
 *
 * @param cost by item, above 0, and infinite for one that may not be chosen
 */
public record Knapsack(int items, IntToDoubleFunction cost, double budget) {
  /** At most k of the nodes that a plain budget allows. */
  public static Knapsack of(Graph graph, Constraint budget) {
    return new Knapsack(
        graph.nodeCount(), node -> budget.allows(node) ? 1 : Double.POSITIVE_INFINITY, budget.k());
  }
}
