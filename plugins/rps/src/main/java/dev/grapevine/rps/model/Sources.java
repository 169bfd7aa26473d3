package dev.grapevine.rps.model;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The nodes that may start the rumor, each independently and with a chance of its own. */
public final class Sources implements Serializable {
  private final NodeSet possible;
  private final NodeSet certain;
  private final int[] nodes;
  private final double[] chances;

  /** From each node's chance of being a source. */
  public Sources(Graph graph, IntToDoubleFunction chance) {
    possible = NodeSet.where(graph, node -> chance.applyAsDouble(node) > 0);
    certain = NodeSet.where(graph, node -> chance.applyAsDouble(node) == 1);
    nodes = possible.toArray();
    chances = Arrays.stream(nodes).mapToDouble(chance).toArray();
  }

  public NodeSet possible() {
    return possible;
  }

  public NodeSet certain() {
    return certain;
  }

  /** How many possible sources there are. */
  public int count() {
    return nodes.length;
  }

  /** The possible sources, by increasing node. */
  public int node(int index) {
    return nodes[index];
  }

  public double chance(int node) {
    return possible.contains(node) ? chances[Arrays.binarySearch(nodes, node)] : 0;
  }

  /** Whether the node is a source in the world of these random bits. */
  public boolean starts(int node, long world) {
    // Negative indexes keep these coins apart from those that a race tosses for arcs and nodes.
    return possible.contains(node)
        && (certain.contains(node) || Rng.unit(Rng.hash(world, -2L - node)) < chance(node));
  }
}
