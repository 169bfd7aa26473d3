package dev.grapevine.testkit.internal;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.testkit.Instance;
import dev.grapevine.testkit.Worlds;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** What becomes of a given selection on a tiny graph, added up over all its worlds. */
public final class ExactOutcomes {
  /** The step of a node that does not adopt. */
  public static final int NEVER = Integer.MAX_VALUE;

  private final String name;
  private final Instance instance;
  private final double[] weights;

  /** Without the selection and with it, each node's chance to adopt at each step. */
  private final double[][][] chances;

  private final Map<Double, Double> outcomes = new TreeMap<>();

  /** Starts with no world, for an instance that names the selection. Nodes weigh 1 by default. */
  public ExactOutcomes(String name, Instance instance, double... weights) {
    this.name = name;
    this.instance = instance;
    int nodes = instance.graph().nodeCount();
    this.weights =
        weights.length > 0
            ? weights.clone()
            : IntStream.range(0, nodes).mapToDouble(n -> 1).toArray();
    chances = new double[2][nodes][nodes];
  }

  /** Adds every world of a message that no one has without the seeds. */
  public ExactOutcomes spreading(Diffusion diffusion, NodeSet seeds) {
    return spreading(diffusion, seeds, this::weightOf);
  }

  /** The same, where a world's outcome follows in another way from the steps of its nodes. */
  public ExactOutcomes spreading(
      Diffusion diffusion, NodeSet seeds, ToDoubleFunction<int[]> outcome) {
    Graph graph = instance.graph();
    Worlds.forEach(
        graph,
        diffusion,
        (live, probability) -> {
          int[] with = steps(arc -> live[arc], seeds, node -> true);
          add(
              probability,
              steps(arc -> false, NodeSet.EMPTY, node -> true),
              with,
              outcome.applyAsDouble(with));
        });
    return this;
  }

  /** Adds a world in which the rumor takes these nodes, one arc a step. */
  public void addRumor(
      double probability, boolean[] live, NodeSet sources, IntPredicate lostWithSelection) {
    int[] without = steps(arc -> live[arc], sources, node -> true);
    int[] with = steps(arc -> live[arc], sources, lostWithSelection);
    for (int source : sources.toArray()) {
      without[source] = NEVER;
      with[source] = NEVER;
    }
    add(probability, without, with, weightOf(without) - weightOf(with));
  }

  /** Adds a world, by the step at which each node adopts. */
  public void add(double probability, int[] without, int[] with, double outcome) {
    int[][] sides = {without, with};
    for (int side = 0; side < 2; side++) {
      for (int node = 0; node < weights.length; node++) {
        if (sides[side][node] != NEVER) {
          chances[side][node][sides[side][node]] += probability;
        }
      }
    }
    outcomes.merge(outcome, probability, Double::sum);
  }

  /** Each node's distance from the starts, over live arcs in and through open nodes. */
  public int[] steps(IntPredicate isLive, NodeSet starts, IntPredicate isOpen) {
    Adjacency in = instance.graph().in();
    int[] steps = new int[weights.length];
    Arrays.setAll(steps, node -> starts.contains(node) ? 0 : NEVER);
    for (int step = 1; step < steps.length; step++) {
      for (int node = 0; node < steps.length; node++) {
        for (int arc = in.begin(node); arc < in.end(node); arc++) {
          if (isLive.test(arc) && isOpen.test(node) && steps[in.neighbor(arc)] == step - 1) {
            steps[node] = Math.min(steps[node], step);
          }
        }
      }
    }
    return steps;
  }

  /** The weight of the nodes that adopt. */
  public double weightOf(int[] steps) {
    return IntStream.range(0, steps.length)
        .mapToDouble(node -> steps[node] == NEVER ? 0 : weights[node])
        .sum();
  }

  String name() {
    return name;
  }

  Instance instance() {
    return instance;
  }

  double weight(int node) {
    return weights[node];
  }

  /** The chance that a node has adopted by a step, on side 0 without the selection or 1 with it. */
  double chance(int side, int node, int step) {
    return Arrays.stream(chances[side][node]).limit(step + 1L).sum();
  }

  double percentile(double part) {
    double below = 0;
    for (Map.Entry<Double, Double> outcome : outcomes.entrySet()) {
      below += outcome.getValue();
      if (below >= part) {
        return outcome.getKey();
      }
    }
    throw new IllegalStateException("the worlds' chances add up to " + below);
  }
}
