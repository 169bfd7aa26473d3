package dev.grapevine.engine;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.internal.planning.Goal;
import dev.grapevine.engine.select.Constraint;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/** Puts a problem's costs and included nodes into a constraint, or says why they do not fit. */
record Refinement(Problem problem) {
  Constraint of(Constraint own) {
    checkOptions();
    int[] included = problem.get(Planning.INCLUDE).toArray();
    Constraint.Selection selection = own.start();
    for (int node : included) {
      if (!selection.canAdd(node)) {
        throw InputException.infeasible(Planning.INCLUDE, "%s", whyNot(own, node, included.length));
      }
      selection.add(node);
    }
    if (own.k() == 0 && !problem.has(Planning.K)) {
      throw InputException.infeasible(Common.EXCLUDE, "no node can be chosen; exclude fewer");
    }
    Constraint including = own.including(NodeSet.of(included));
    return problem.has(Planning.BUDGET) ? withCosts(including) : including;
  }

  private void checkOptions() {
    // A trial for a goal has a k too.
    if (problem.has(Planning.BUDGET) == (problem.has(Planning.K) || problem.has(Planning.GOAL))) {
      throw InputException.invalid(
          problem.has(Planning.BUDGET) ? Planning.BUDGET : Planning.K,
          "give exactly one of -k, --budget and --goal");
    }
    if (problem.has(Planning.BUDGET) && !problem.has(Planning.COSTS)) {
      throw InputException.invalid(
          Planning.BUDGET,
          "--budget needs --costs, a table of what each node costs; for a number of nodes, give -k");
    }
    if (problem.has(Planning.COSTS) && !problem.has(Planning.BUDGET)) {
      throw InputException.invalid(
          Planning.COSTS,
          "--costs needs --budget, which takes the place of %s",
          problem.has(Planning.K) ? "-k" : "--goal");
    }
    if (problem.has(Planning.GOAL) && problem.epsilon().isPresent()) {
      throw InputException.invalid(
          Planning.GOAL, "--goal takes no --epsilon; give --target-ratio in its place");
    }
  }

  private String whyNot(Constraint own, int node, int included) {
    String name = "node '" + problem.graph().names().name(node) + "'";
    if (problem.get(Common.EXCLUDE).contains(node)) {
      return name + " is in both --include and --exclude; take it out of one";
    }
    if (!own.allows(node)) {
      return name
          + " cannot be chosen: "
          + (own.parts() > 1
              ? "no quota allows it"
              : "it is a source of the rumor, a suspect, or a seed already")
          + "; take it out of --include";
    }
    if (included > problem.find(Planning.K).orElse(included)) {
      return String.format(
          Locale.ROOT,
          "--include names %,d nodes, but k is %d, and they count towards it; raise -k",
          included,
          problem.get(Planning.K));
    }
    return "with "
        + name
        + ", the nodes of --include break a quota or leave no room to meet one; include fewer";
  }

  private Constraint withCosts(Constraint own) {
    double budget = problem.get(Planning.BUDGET);
    double[] costs = problem.get(Planning.COSTS).column(0, 1);
    Constraint costing;
    try {
      costing = own.costing(costs, budget);
    } catch (IllegalArgumentException tooLow) {
      double included = Arrays.stream(own.included()).mapToDouble(node -> costs[node]).sum();
      throw InputException.infeasible(
          Planning.BUDGET,
          "--budget is %s, but %s; raise it",
          Goal.format(budget),
          included > budget
              ? "the nodes of --include alone cost " + Goal.format(included)
              : "the cheapest selection that meets the lower quotas costs more");
    }
    if (costing.k() == 0) {
      double cheapest =
          IntStream.range(0, costs.length)
              .filter(own::allows)
              .mapToDouble(node -> costs[node])
              .min()
              .orElseThrow();
      throw InputException.infeasible(
          Planning.BUDGET,
          "--budget is %s, but the cheapest node that can be chosen costs %s; raise it",
          Goal.format(budget),
          Goal.format(cheapest));
    }
    return costing;
  }
}
