package dev.grapevine.tlrm.model;

import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.parameter.NodeTable;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.Planning;
import java.util.List;

/** The parameters of the family. */
public final class Options {
  /** Keeps the times in a world far from overflow. */
  private static final int MOST_STEPS = 1000;

  public static final Parameter<NodeSet> RUMOR = Common.RUMOR.required();

  static final Parameter<Double> TRUTH_DELAY =
      Parameter.number(
              "truth-delay", "The mean steps that the truth takes on an arc; the rumor takes 1")
          .atLeast(1)
          .atMost(MOST_STEPS)
          .orElse(6.0);

  static final Parameter<float[]> DELAY_COLUMN =
      Parameter.arcColumn("delay-column", "The graph's column with each arc's own truth delay")
          .atLeast(1)
          .atMost(MOST_STEPS);

  static final Parameter<Boolean> FIXED_DELAYS =
      Parameter.flag(
          "fixed-delays",
          "The truth takes exactly its delay on an arc, and not a geometric number of steps");

  static final Parameter<Integer> WINDOW =
      Parameter.integer("window", "The steps that a node waits after its first message to decide")
          .atLeast(0)
          .atMost(MOST_STEPS)
          .orElse(0);

  static final Parameter<NodeTable> WINDOWS =
      Parameter.nodeTable(
              "windows", "Each node's own window; --window where it has no row", "window")
          .atLeast(0)
          .atMost(MOST_STEPS);

  static final Parameter<NodeTable> WEIGHTS =
      Parameter.nodeTable(
              "weights", "What each node loses to the rumor; 1 where it has no row", "weight")
          .atLeast(0);

  static final Parameter<NodeTable> ACTIVITY =
      Parameter.nodeTable(
              "activity",
              "Counts such as posts, whose logarithms are the losses; 0 where a node has no row",
              "count")
          .atLeast(0);

  static final Parameter<String> WEIGHTING =
      Parameter.choice(
              "weighting",
              "Losses with no file: all 1, lower for lurkers, or drawn from 0.1, 0.5 and 0.8",
              "uniform",
              "lurker",
              "random")
          .orElse("uniform");

  public static final Parameter<Groups> GROUPS = Common.GROUPS.disjoint();

  public static final Parameter<Double> ALPHA =
      Parameter.number(
              "alpha",
              "With groups, the part of the best worst share that every group must get; 0 is off")
          .atLeast(0)
          .atMost(1)
          .orElse(0.8)
          .solveOnly();

  public static final Parameter<Double> BALANCE =
      Parameter.number("balance", "The chance that joint-greedy runs fws-rm and not wsrm")
          .atLeast(0)
          .atMost(1)
          .orElse(0.5)
          .solveOnly();

  public static final Parameter<Boolean> DIAGNOSE =
      Parameter.flag("diagnose", "Explain costly groups by their harmonic centralities");

  public static final List<Parameter<?>> ALL =
      Planning.after(
          RUMOR,
          WEIGHTS,
          ACTIVITY,
          WEIGHTING,
          GROUPS,
          ALPHA,
          TRUTH_DELAY,
          DELAY_COLUMN,
          FIXED_DELAYS,
          WINDOW,
          WINDOWS,
          BALANCE,
          DIAGNOSE,
          Common.SEEDS);

  private Options() {}
}
