package dev.grapevine.rcm.model;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** The nodes that a growing set of seeds reaches in every world: over arcs of probability 1. */
public final class CertainReach {
  private final Adjacency out;
  private final Runnable checkpoint;
  private final boolean[] isReached;
  private final IntArrayList reached = new IntArrayList();

  public CertainReach(Graph graph, Runnable checkpoint) {
    out = graph.out();
    this.checkpoint = checkpoint;
    isReached = new boolean[graph.nodeCount()];
  }

  /** Adds a seed, and returns how many of the counted nodes it is the first to reach. */
  public int add(int seed, NodeSet counted) {
    int count = 0;
    int next = reached.size();
    for (visit(seed); next < reached.size(); next++) {
      checkpoint.run();
      int node = reached.getInt(next);
      count += counted.contains(node) ? 1 : 0;
      for (int arc = out.begin(node); arc < out.end(node); arc++) {
        if (out.probability(node, arc) == 1) {
          visit(out.neighbor(arc));
        }
      }
    }
    return count;
  }

  /** What {@link #add} would return. */
  public int gain(int seed, NodeSet counted) {
    int before = reached.size();
    int count = add(seed, counted);
    while (reached.size() > before) {
      isReached[reached.popInt()] = false;
    }
    return count;
  }

  public boolean contains(int node) {
    return isReached[node];
  }

  private void visit(int node) {
    if (!isReached[node]) {
      isReached[node] = true;
      reached.add(node);
    }
  }
}
