package dev.grapevine.engine.sampling;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Draws nodes independently, in proportion to their weight, in constant time (Vose's alias method).
 * The total weight is the scale that turns a fraction of samples into a value.
 */
public final class Roots implements Serializable {
  private final int count;
  private final double total;
  private final int @Nullable [] nodes;
  private final @Nullable Aliases aliases;

  private record Aliases(double[] keep, int[] other) implements Serializable {}

  private Roots(int count, double total, int @Nullable [] nodes, @Nullable Aliases aliases) {
    this.count = count;
    this.total = total;
    this.nodes = nodes;
    this.aliases = aliases;
  }

  /** Every node, with weight 1. */
  public static Roots all(Graph graph) {
    return new Roots(graph.nodeCount(), graph.nodeCount(), null, null);
  }

  /** These distinct nodes, with weight 1. */
  public static Roots among(int[] nodes) {
    return new Roots(nodes.length, nodes.length, nodes.clone(), null);
  }

  /** Every node, with a weight that is not negative. */
  public static Roots weighted(double[] weightByNode) {
    return weighted(IntStream.range(0, weightByNode.length).toArray(), weightByNode);
  }

  /** These distinct nodes, with their weights. */
  public static Roots weighted(int[] among, double[] weightByNode) {
    int[] nodes = Arrays.stream(among).filter(node -> weightByNode[node] > 0).toArray();
    double[] weights = Arrays.stream(nodes).mapToDouble(node -> weightByNode[node]).toArray();
    double total = Arrays.stream(weights).sum();
    boolean even = Arrays.stream(weights).allMatch(weight -> weight == weights[0]);
    return new Roots(nodes.length, total, nodes, even ? null : aliases(weights, total));
  }

  /** The sum of the weights. Where it is zero there is nothing to draw. */
  public double total() {
    return total;
  }

  /**
   * The weight of each node of the graph, up to rounding. It is positive wherever a draw can fall.
   */
  public double[] weights(int nodeCount) {
    double[] weights = new double[nodeCount];
    for (int slot = 0; slot < count; slot++) {
      double kept = aliases == null ? 1 : Math.min(aliases.keep()[slot], 1);
      weights[nodeAt(slot)] += Math.max(kept * total / count, Double.MIN_VALUE);
      if (aliases != null) {
        weights[nodeAt(aliases.other()[slot])] += (1 - kept) * total / count;
      }
    }
    return weights;
  }

  /** Whether these are the roots of {@link #all}. */
  public boolean isAll() {
    return nodes == null;
  }

  public int draw(Rng rng) {
    int slot = rng.nextInt(count);
    if (aliases != null && rng.nextDouble() >= aliases.keep()[slot]) {
      slot = aliases.other()[slot];
    }
    return nodeAt(slot);
  }

  private int nodeAt(int slot) {
    return nodes == null ? slot : nodes[slot];
  }

  private static Aliases aliases(double[] weights, double total) {
    double[] keep = new double[weights.length];
    int[] other = new int[weights.length];
    IntArrayList light = new IntArrayList();
    IntArrayList heavy = new IntArrayList();
    for (int slot = 0; slot < weights.length; slot++) {
      keep[slot] = weights[slot] / total * weights.length;
      other[slot] = slot;
      (keep[slot] < 1 ? light : heavy).add(slot);
    }
    while (!light.isEmpty() && !heavy.isEmpty()) {
      int taker = light.popInt();
      int giver = heavy.popInt();
      other[taker] = giver;
      keep[giver] -= 1 - keep[taker];
      (keep[giver] < 1 ? light : heavy).add(giver);
    }
    return new Aliases(keep, other);
  }
}
