package dev.grapevine.rps.sampling;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.rps.model.Marks;
import dev.grapevine.rps.model.Rumor;
import dev.grapevine.rps.model.Sources;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** The paper's forward labelling: when the unopposed rumor reaches each node, as far as asked. */
final class Flood {
  private final Adjacency out;
  private final Sources sources;
  private final World world;
  private final Marks isReached;
  private final int[] arrival;
  private final IntArrayList reached = new IntArrayList();
  private int next;
  private int time;
  private long arcsSeen;

  Flood(Graph graph, Sources sources, World world) {
    out = graph.out();
    this.sources = sources;
    this.world = world;
    isReached = new Marks(graph.nodeCount());
    arrival = new int[graph.nodeCount()];
  }

  /** Starts at time 0 in the present world. */
  void restart() {
    isReached.clear();
    reached.clear();
    next = 0;
    time = 0;
    arcsSeen = 0;
    for (int i = 0; i < sources.count(); i++) {
      if (world.isSource(sources.node(i))) {
        reach(sources.node(i));
      }
    }
  }

  /**
   * Advances to a time, but starts no step once it has looked at {@code mostArcs} arcs.
   *
   * @return the time up to which all arrivals are known, which is at most {@code until}
   */
  int advance(int until, long mostArcs) {
    while (time < until && next < reached.size()) {
      if (arcsSeen >= mostArcs) {
        return time;
      }
      time++;
      for (int levelEnd = reached.size(); next < levelEnd; next++) {
        world.checkpoint(next);
        spreadFrom(reached.getInt(next));
      }
    }
    return until;
  }

  /** When the rumor reached the node, or {@link Rumor#NEVER} if it has not so far. */
  int arrival(int node) {
    return isReached.contains(node) ? arrival[node] : Rumor.NEVER;
  }

  /** Adds the sources of this world to a set. */
  void markSources(Marks marks) {
    for (int i = 0; i < reached.size() && arrival[reached.getInt(i)] == 0; i++) {
      marks.add(reached.getInt(i));
    }
  }

  private void spreadFrom(int node) {
    arcsSeen += out.degree(node);
    for (int arc = out.begin(node), end = out.end(node); arc < end; arc++) {
      int head = out.neighbor(arc);
      if (!isReached.contains(head) && world.isLive(node, head)) {
        reach(head);
      }
    }
  }

  private void reach(int node) {
    isReached.add(node);
    arrival[node] = time;
    reached.add(node);
  }
}
