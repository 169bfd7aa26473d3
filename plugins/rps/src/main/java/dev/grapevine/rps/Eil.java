package dev.grapevine.rps;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.internal.victims.Rumor;
import dev.grapevine.engine.internal.victims.Weights;

/**
 * The race of eventual influence limitation. Both sides start together and move one arc a step. The
 * rumor crosses its live arcs and the truth all arcs, and a node keeps the first side to reach it.
 *
 * @param handicap by how many steps the truth must lead: 0 if it wins ties, and 1 if the rumor does
 */
record Eil(Graph graph, Rumor rumor, Weights weights, int handicap) {
  /** Adds the baseline, and the total weight if the nodes do not simply count 1 each. */
  Answer withBaseline(Answer answer, double baseline) {
    boolean counted = weights.isEven() && weights.total() == graph.nodeCount();
    return answer
        .withMetric("baseline", baseline)
        .withMetric("totalWeight", counted ? Double.NaN : weights.total());
  }
}
