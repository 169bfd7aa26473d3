package dev.grapevine.engine.internal.simulation;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.simulation.Adoptions;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * A message that leaves all its seeds at once, and crosses one arc a step. One thread reuses it.
 */
public final class Wavefront {
  /** Says whether an arc out of a node that has the message gives it to the arc's head. */
  @FunctionalInterface
  public interface World {
    boolean carries(int tail, int arc);
  }

  private final Run run;
  private final Adjacency out;
  private final boolean[] isReached;
  private final IntArrayList reached = new IntArrayList();

  public Wavefront(Run run, Graph graph) {
    this.run = run;
    out = graph.out();
    isReached = new boolean[graph.nodeCount()];
  }

  /** Logs each node as it is reached. The world is asked once for every arc out of those. */
  public void spread(int[] seeds, World world, Adoptions.Log log) {
    for (int seed : seeds) {
      reach(seed);
    }
    for (int step = 0, next = 0; next < reached.size(); step++) {
      for (int stepEnd = reached.size(); next < stepEnd; next++) {
        run.checkpoint();
        int node = reached.getInt(next);
        log.adopts(node, step);
        for (int arc = out.begin(node), end = out.end(node); arc < end; arc++) {
          if (world.carries(node, arc)) {
            reach(out.neighbor(arc));
          }
        }
      }
    }
    while (!reached.isEmpty()) {
      isReached[reached.popInt()] = false;
    }
  }

  private void reach(int node) {
    if (!isReached[node]) {
      isReached[node] = true;
      reached.add(node);
    }
  }
}
