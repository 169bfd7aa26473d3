package dev.grapevine.engine;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.parameter.NodeTable;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.select.Constraint;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** Parameters that mean the same in every family that lists them. */
public final class Common {
  public static final Parameter<Integer> K =
      Parameter.integer("k", "The budget: how many nodes to choose")
          .atLeast(1)
          .required()
          .solveOnly();

  public static final Parameter<NodeSet> EXCLUDE =
      Parameter.nodes("exclude", "Nodes that may not be chosen").orElse(NodeSet.EMPTY).solveOnly();

  public static final Parameter<NodeSet> SEEDS =
      Parameter.nodes("seeds", "The seeds to score").withRole(Pick.SEED).required().evaluateOnly();

  public static final Parameter<String> MODEL =
      Parameter.choice("model", "Independent cascade or linear threshold", "ic", "lt").orElse("ic");

  public static final Parameter<NodeTable> WEIGHTS =
      Parameter.nodeTable("weights", "How much each node counts; 1 where it has no row", "weight")
          .atLeast(0);

  /** A family that has no other way to name sources lists {@code RUMOR.required()}. */
  public static final Parameter<NodeSet> RUMOR =
      Parameter.nodes("rumor", "The nodes where the rumor starts; they are never chosen");

  public static final Parameter<Groups> GROUPS =
      Parameter.groups("groups", "The groups that each node belongs to");

  private Common() {}

  /**
   * The diffusion that {@link #MODEL} names.
   *
   * @throws InputException if the graph's weights do not suit it
   */
  public static Diffusion diffusion(Problem problem) {
    Diffusion diffusion = Diffusion.valueOf(problem.get(MODEL).toUpperCase(Locale.ROOT));
    diffusion.check(problem.graph());
    return diffusion;
  }

  /**
   * Each node's weight, if {@link #WEIGHTS} was given. It notes how many nodes took the default.
   */
  public static Optional<double[]> weights(Problem problem, Run run) {
    return problem.find(WEIGHTS).map(table -> column(run, WEIGHTS, table, 1));
  }

  /** A table's first column, with {@code fallback} and a note for the nodes that it lacks. */
  public static double[] column(
      Run run, Parameter<NodeTable> parameter, NodeTable table, double fallback) {
    if (table.missing(0) > 0) {
      run.note(
          String.format(
              Locale.ROOT,
              "--%s has no value for %,d of the nodes; they get %s.",
              parameter.name(),
              table.missing(0),
              BigDecimal.valueOf(fallback).stripTrailingZeros().toPlainString()));
    }
    double[] values = table.column(0, fallback);
    if (!Double.isFinite(Arrays.stream(values).sum())) {
      throw InputException.invalid(
          parameter,
          "the values of --%s are too large to add up; scale them down",
          parameter.name());
    }
    return values;
  }

  /**
   * The {@link #SEEDS} of a campaign against a rumor.
   *
   * @throws InputException if one of them is among the rumor's sources
   */
  public static int[] seedsAgainst(Problem problem, NodeSet sources) {
    int[] seeds = problem.get(SEEDS).toArray();
    for (int seed : seeds) {
      if (sources.contains(seed)) {
        throw InputException.invalid(
            SEEDS,
            "node '%s' is a source of the rumor, so it cannot be a seed; take it out of --seeds",
            problem.graph().names().name(seed));
      }
    }
    return seeds;
  }

  /**
   * At most {@link #K} nodes, none of them barred or in {@link #EXCLUDE}.
   *
   * @throws InputException if k is above the number of candidates
   */
  public static Constraint budget(Problem problem, NodeSet barred) {
    NodeSet excluded = problem.get(EXCLUDE).union(barred);
    int k = problem.get(K);
    int candidates = problem.graph().nodeCount() - excluded.size();
    if (k > candidates) {
      throw InputException.infeasible(
          K, "k is %d, but only %d nodes can be chosen; lower -k", k, candidates);
    }
    return Constraint.budget(k, excluded);
  }
}
