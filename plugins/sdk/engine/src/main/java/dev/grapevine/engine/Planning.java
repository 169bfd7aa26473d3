package dev.grapevine.engine;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.NodeTable;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.engine.internal.decorators.DescribedRun;
import dev.grapevine.engine.internal.planning.Goal;
import dev.grapevine.engine.internal.planning.GoalSearch;
import dev.grapevine.engine.internal.planning.PlannedAnswers;
import dev.grapevine.engine.select.Constraint;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The ways in which a planner can limit a selection: a number of nodes, a budget for their costs,
 * or a goal to reach, each with nodes to include and to exclude. A family lists {@link #PARAMETERS}
 * in place of {@link Common#K} and {@link Common#EXCLUDE}, and solves through this class:
 *
 * <pre>{@code
 * Constraint feasible = Planning.constraint(problem, NodeSet.EMPTY);
 * return Planning.solve(problem, run, feasible, totalWeight, this::solveUnder);
 * }</pre>
 */
public final class Planning {
  /** As {@link Common#K}, but a budget or a goal may take its place. */
  public static final Parameter<Integer> K =
      Parameter.integer("k", "How many nodes to choose")
          .atLeast(1)
          .orInstead("budget", "goal")
          .solveOnly();

  public static final Parameter<NodeSet> INCLUDE =
      Parameter.nodes("include", "Nodes that are already chosen; they count towards -k or --budget")
          .orElse(NodeSet.EMPTY)
          .solveOnly();

  public static final Parameter<NodeTable> COSTS =
      Parameter.nodeTable(
              "costs", "What each node costs, for --budget; 1 where it has no row", "cost")
          .atLeast(0);

  public static final Parameter<Double> BUDGET =
      Parameter.number("budget", "In place of -k: what the chosen nodes may cost together")
          .atLeast(0)
          .solveOnly();

  public static final Parameter<String> GOAL =
      Parameter.text(
              "goal", "In place of -k: choose as few nodes as reach this value, as in 250 or 40%")
          .solveOnly();

  /** All of these, and {@link Common#EXCLUDE}. */
  public static final List<Parameter<?>> PARAMETERS =
      List.of(K, INCLUDE, Common.EXCLUDE, COSTS, BUDGET, GOAL);

  /** A family's solve under a constraint. For a goal it is called for several sizes. */
  @FunctionalInterface
  public interface Solve {
    /** It must use this problem and this run, and bound every selection of up to k nodes. */
    Answer under(Problem problem, Run run, Constraint constraint);
  }

  /**
   * The metric {@code baseline}, of which a goal in percent is a part. An answer that is {@link
   * Answer#isOptimal optimal} is taken to win all of it.
   */
  @FunctionalInterface
  public interface Baseline {
    /**
     * Bounds it on samples of its own.
     *
     * @param margin about how far each end should lie from the estimate, as a part of that
     * @param risk the chance that the bounds may be wrong
     */
    Interval measure(double margin, double risk);
  }

  private Planning() {}

  /** A family's own parameters, followed by {@link #PARAMETERS}. */
  public static List<Parameter<?>> after(Parameter<?>... own) {
    return Stream.concat(Stream.of(own), PARAMETERS.stream()).toList();
  }

  /**
   * The feasible selections, which hold no barred node. For a goal they may have any size.
   *
   * @throws InputException if the options contradict each other, or leave no selection
   */
  public static Constraint constraint(Problem problem, NodeSet barred) {
    NodeSet excluded = problem.get(Common.EXCLUDE).union(barred);
    return refine(
        problem,
        problem.has(K)
            ? Common.budget(problem, barred)
            : Constraint.budget(problem.graph().nodeCount() - excluded.size(), excluded));
  }

  /**
   * Adds the costs and the included nodes to a family's own constraint, such as its quotas.
   *
   * @param own it allows {@link #K} nodes, or where that is not given as many as it can
   * @throws InputException as {@link #constraint} does
   */
  public static Constraint refine(Problem problem, Constraint own) {
    return new Refinement(problem).of(own);
  }

  /**
   * Solves for a family that has no baseline, and adds the metrics of the planner's options.
   *
   * @param total what it is worth to reach every node, of which a goal in percent is a part
   * @throws InputException if the goal is malformed, or no selection can be proved to reach it
   */
  public static Answer solve(
      Problem problem, Run run, Constraint feasible, double total, Solve solve) {
    UnaryOperator<Answer> describe = answer -> answer.withMetric("total", total);
    return solve(problem, run, feasible, describe, text -> Goal.ofTotal(text, total), solve);
  }

  /** The same for a family that has a baseline. */
  public static Answer solve(
      Problem problem, Run run, Constraint feasible, Baseline baseline, Solve solve) {
    return solve(
        problem,
        run,
        feasible,
        UnaryOperator.identity(),
        text -> Goal.ofBaseline(text, baseline),
        solve);
  }

  private static Answer solve(
      Problem problem,
      Run run,
      Constraint feasible,
      UnaryOperator<Answer> own,
      Function<String, Goal> goals,
      Solve solve) {
    if (problem.has(GOAL) && problem.has(K)) {
      throw InputException.invalid(GOAL, "--goal takes the place of -k; give only one of them");
    }
    problem.find(COSTS).ifPresent(table -> Common.column(run, COSTS, table, 1));
    UnaryOperator<Answer> describe =
        answer -> own.apply(PlannedAnswers.under(problem, feasible, answer));
    Run described = new DescribedRun(run, describe);
    return describe.apply(
        problem.has(GOAL)
            ? new GoalSearch(problem, described, feasible, goals.apply(problem.get(GOAL)), solve)
                .run()
            : solve.under(problem, described, feasible));
  }

  /** Adds the metric {@code spent} to an evaluation, if the problem has costs. */
  public static Answer evaluated(Problem problem, Run run, Answer answer) {
    return problem
        .find(COSTS)
        .map(table -> Common.column(run, COSTS, table, 1))
        .map(costs -> PlannedAnswers.withSpent(answer, node -> costs[node]))
        .orElse(answer);
  }
}
