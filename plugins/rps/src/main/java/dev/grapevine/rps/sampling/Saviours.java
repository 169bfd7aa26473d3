package dev.grapevine.rps.sampling;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.rps.model.Marks;
import dev.grapevine.rps.model.Roads;
import dev.grapevine.rps.model.Rumor;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the seeds that would save a root in one world, in place of the paper's Algorithm 2.
 *
 * <p>Let D(x) be the last step at which the truth still wins x from the unopposed rumor. The truth
 * saves the root if it holds x by step T(x), where T(root) = D(root) and T(x) = min(D(x), the
 * largest T(y) - 1 over arcs from x to y). So x is a saviour exactly when T(x) &ge; 0. Nodes are
 * settled by decreasing T, in time linear in the arcs into the saviours. The paper keeps the
 * smallest slack over the paths through a node, not the largest, and so loses saviours.
 */
final class Saviours {
  static final int NONE = -1;

  private final Adjacency in;
  private final int handicap;
  private final World world;
  private final Flood flood;
  private final Marks isFound;
  private final int[] found;
  private int size;

  /** Nodes whose own D is below what their successors allow: -D in the high half, then the node. */
  private final LongHeapPriorityQueue waiting = new LongHeapPriorityQueue();

  Saviours(Graph graph, Rumor rumor, World world) {
    in = graph.in();
    handicap = rumor.handicap();
    this.world = world;
    flood = new Flood(graph, rumor.sources(), world);
    isFound = new Marks(graph.nodeCount());
    found = new int[graph.nodeCount() + 1];
  }

  /**
   * Hands a sink the saviours of a root that the rumor takes at step {@code arrival}. A search that
   * finds {@code limit} nodes, or floods as many arcs, gives only those nearest to the root.
   */
  void list(int root, int arrival, int limit, Sampler.Sink sink) {
    flood.restart();
    int known = flood.advance(arrival - 2, limit);
    search(root, known + 2 - handicap, limit, null);
    sink.accept(found, 0, size);
  }

  /** Makes a test of whether the seeds of some roads save a root. */
  Rescuers among(Roads roads) {
    return new Rescuers(roads);
  }

  /** Settles a root for fixed seeds, with as little of the world as it can. */
  final class Rescuers {
    private final Roads roads;
    private final IntPredicate blockedByWalk;
    private final IntPredicate blockedByFlood;

    private Rescuers(Roads roads) {
      this.roads = roads;
      blockedByWalk = node -> world.arrival(node, roads.length(node) + handicap - 1) != Rumor.NEVER;
      blockedByFlood = node -> deadline(node) < roads.length(node);
    }

    /** A seed that saves a root which the rumor takes at step {@code arrival}, or {@link #NONE}. */
    int of(int root, int arrival) {
      int deadline = arrival - handicap;
      int soonest = roads.length(root);
      if (soonest > deadline) {
        return NONE;
      }
      int seed = roads.seedUnless(root, blockedByWalk);
      if (seed != NONE) {
        return seed;
      }
      // Most detours are short, and a search with an early deadline needs little of the flood.
      flood.restart();
      for (long detour = 1, by = 0; seed == NONE && by < deadline; detour *= 2) {
        by = Math.min(soonest + detour, deadline);
        flood.advance((int) by + handicap - 2, Long.MAX_VALUE);
        seed = search(root, (int) by, Integer.MAX_VALUE, this);
      }
      return seed;
    }
  }

  /** Settles nodes from T(root) = {@code by} down. With rescuers, it ends at the first of them. */
  private int search(int root, int by, int limit, @Nullable Rescuers rescuers) {
    isFound.clear();
    flood.markSources(isFound);
    waiting.clear();
    size = isFound.add(root);
    found[0] = root;
    int last = rescuers == null ? 1 : 0;
    for (int time = by, next = 0; time >= last && size < limit; time--) {
      int levelEnd = size;
      for (; next < levelEnd && size < limit; next++) {
        world.checkpoint(next);
        int node = found[next];
        int deadline = deadline(node);
        if (deadline < time) {
          waiting.enqueue((long) -deadline << 32 | node);
        } else {
          int seed = settle(node, time, rescuers);
          if (seed != NONE) {
            return seed;
          }
        }
      }
      while (!waiting.isEmpty() && waiting.firstLong() >> 32 == -time) {
        int seed = settle((int) waiting.dequeueLong(), time, rescuers);
        if (seed != NONE) {
          return seed;
        }
      }
    }
    return NONE;
  }

  /** Follows the arcs into a node whose T is {@code time}, unless its road decides the search. */
  private int settle(int node, int time, @Nullable Rescuers rescuers) {
    if (rescuers != null) {
      if (rescuers.roads.length(node) > time) {
        return NONE;
      }
      int seed = rescuers.roads.seedUnless(node, rescuers.blockedByFlood);
      if (seed != NONE) {
        return seed;
      }
    }
    int count = size;
    for (int arc = in.begin(node), end = in.end(node); arc < end; arc++) {
      int tail = in.neighbor(arc);
      found[count] = tail;
      count += isFound.add(tail);
    }
    size = count;
    return NONE;
  }

  private int deadline(int node) {
    return flood.arrival(node) - handicap;
  }
}
