package dev.grapevine.rcm.model;

import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.Planning;
import java.util.List;

/** The family's parameters. */
public final class Options {
  public static final Parameter<String> PROBLEM =
      Parameter.choice("problem", "What to choose", "boost", "seeds", "min-seeds", "joint")
          .orElse("boost");

  /** As {@link Planning#K}, but two of the problems do without it. */
  public static final Parameter<Integer> K =
      Parameter.integer("k", "For boost and seeds: how many nodes to choose")
          .atLeast(1)
          .solveOnly();

  public static final Parameter<NodeSet> INFECTED =
      Parameter.nodes("infected", "The nodes that believe the rumor; by default everyone");

  public static final Parameter<NodeSet> SEEDS =
      Parameter.nodes("seeds", "The nodes where the truth starts").withRole(Pick.SEED);

  public static final Parameter<Integer> SEED_COUNT =
      Parameter.integer("seed-count", "For boost: choose this many seeds first, if none are given")
          .atLeast(1)
          .solveOnly();

  public static final Parameter<NodeSet> BOOSTED =
      Parameter.nodes("boosted", "The boosted nodes to score").withRole(Pick.BOOST).evaluateOnly();

  public static final Parameter<Double> BOOST_POWER =
      Parameter.number("boost-power", "An arc into a boosted node has 1 - (1 - p)^this")
          .orElse(2.0)
          .atLeast(1);

  public static final Parameter<float[]> BOOST_COLUMN =
      Parameter.arcColumn(
              "boost-column", "The graph's column of boosted probabilities", "boosted", "4")
          .atLeast(0)
          .atMost(1);

  public static final Parameter<Double> FRACTION =
      Parameter.number("fraction", "For min-seeds: the part of the infected to correct, in (0, 1]")
          .solveOnly();

  public static final Parameter<Double> BUDGET =
      Parameter.number(
              "budget",
              "What the chosen nodes may cost together: for joint, or with --costs in place of -k")
          .atLeast(0)
          .solveOnly();

  public static final Parameter<Double> SEED_COST =
      Parameter.number("seed-cost", "For joint: the cost of a seed").orElse(1.0).solveOnly();

  public static final Parameter<Double> BOOST_COST =
      Parameter.number("boost-cost", "For joint: the cost of a boost").orElse(0.1).solveOnly();

  public static final List<Parameter<?>> ALL =
      List.of(
          PROBLEM,
          K,
          INFECTED,
          Common.RUMOR,
          SEEDS,
          SEED_COUNT,
          BOOSTED,
          BOOST_POWER,
          BOOST_COLUMN,
          FRACTION,
          BUDGET,
          SEED_COST,
          BOOST_COST,
          Planning.INCLUDE,
          Common.EXCLUDE,
          Planning.COSTS,
          Planning.GOAL);

  private Options() {}
}
