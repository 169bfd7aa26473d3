package dev.grapevine.testkit;

import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.NodeTable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Cuts a case whose selections have any size down to what a planner's options allow. */
record PlannerCases(ExactCase any) {
  /** Uneven, so that gain for cost misleads. One node is free, and one fits only alone. */
  private static final double[] COSTS = {2.9, 0.1, 1.3, 0, 0.7, 1.9, 4, 1.1, 0.2};

  private static final double BUDGET = 3;

  /** With an included node, with costs, and with both. */
  List<ExactCase> constrained(boolean exactSize) {
    int k = Math.max(2, smallestSize() + 1);
    int weakest = weakest(choices -> choices.size() == k);
    int affordable = weakest(choices -> cost(choices) <= BUDGET && !choices.isEmpty());
    double[] costs =
        IntStream.range(0, any.instance().graph().nodeCount())
            .mapToDouble(PlannerCases::cost)
            .toArray();
    Instance costing =
        any.instance().without("k").with("costs", new NodeTable(costs)).with("budget", BUDGET);
    return List.of(
        where(
            "include",
            any.instance().with("k", k).with("include", NodeSet.of(weakest)),
            choices ->
                (exactSize ? choices.size() == k : choices.size() <= k) && holds(choices, weakest)),
        where("costs", costing, choices -> cost(choices) <= BUDGET),
        where(
            "costs and include",
            costing.with("include", NodeSet.of(affordable)),
            choices -> cost(choices) <= BUDGET && holds(choices, affordable)));
  }

  /**
   * Goals that lie well between the best values of two sizes, each with the fewest that reach it.
   */
  Map<Double, Integer> goals() {
    Map<Double, Integer> goals = new TreeMap<>();
    double before = 0;
    for (int size = Math.max(1, smallestSize()); goals.size() < 2 && size <= 4; size++) {
      int most = size;
      double best = where("", any.instance(), choices -> choices.size() <= most).optimum();
      if (best > 1.15 * before) {
        goals.put((before + best) / 2, size);
      }
      before = Math.max(before, best);
    }
    return goals;
  }

  private int smallestSize() {
    return any.values().keySet().stream().mapToInt(Set::size).min().orElseThrow();
  }

  /** The node that costs the best of some selections the most, if it must be among them. */
  private int weakest(Predicate<Set<ExactCase.Choice>> feasible) {
    Map<Integer, Double> bestWith = new TreeMap<>();
    any.values()
        .forEach(
            (choices, value) -> {
              if (feasible.test(choices)) {
                choices.forEach(choice -> bestWith.merge(choice.node(), value, Math::max));
              }
            });
    bestWith.values().removeIf(value -> value <= 0);
    return Collections.min(bestWith.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  private ExactCase where(
      String name, Instance instance, Predicate<Set<ExactCase.Choice>> feasible) {
    Map<Set<ExactCase.Choice>, Double> values = new LinkedHashMap<>(any.values());
    values.keySet().removeIf(feasible.negate());
    return new ExactCase(any.name() + ", " + name, instance, values);
  }

  private static boolean holds(Set<ExactCase.Choice> choices, int node) {
    return choices.stream().anyMatch(choice -> choice.node() == node);
  }

  private static double cost(int node) {
    return COSTS[node % COSTS.length];
  }

  /** In tenths, which add up exactly. */
  private static double cost(Set<ExactCase.Choice> choices) {
    return choices.stream().mapToLong(choice -> Math.round(10 * cost(choice.node()))).sum() / 10.0;
  }
}
