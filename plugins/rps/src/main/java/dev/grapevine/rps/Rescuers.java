package dev.grapevine.rps;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.internal.victims.Victim;
import dev.grapevine.engine.internal.victims.World;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.BitSet;

/**
 * Decides whether fixed seeds save a victim, with as little of the world as it can. It is the
 * search of {@link Saviours}, but goes only where a road from the seeds could arrive in time.
 */
final class Rescuers {
  private final Adjacency in;
  private final int handicap;
  private final Roads roads;
  private final IntArrayList path = new IntArrayList();
  private final IntArrayList found = new IntArrayList();
  private final BitSet isFound = new BitSet();

  /** Nodes whose own D is below what their successors allow: -D in the high half, then the node. */
  private final LongHeapPriorityQueue waiting = new LongHeapPriorityQueue();

  Rescuers(Graph graph, int handicap, Roads roads) {
    in = graph.in();
    this.handicap = handicap;
    this.roads = roads;
  }

  /** The number of a seed that saves the victim, or {@link Roads#NONE}. */
  int of(Victim victim) {
    if (roads.length(victim.root()) > victim.time() - handicap) {
      return Roads.NONE;
    }
    // A truth that gets ahead on the rumor's own path stays ahead, and a short road needs little
    // flood.
    victim.path(path);
    for (int step = 1; step < path.size(); step++) {
      int node = victim.world().node(path.getInt(step));
      int seed = byRoad(victim, node, step - handicap);
      if (seed != Roads.NONE) {
        return seed;
      }
    }
    victim.flood(Math.max(victim.time() - 2, 0));
    int seed = byDetour(victim);
    found.forEach((int node) -> isFound.clear(node));
    found.clear();
    waiting.clear();
    return seed;
  }

  private int byRoad(Victim victim, int node, int time) {
    if (!roads.reaches(node) || roads.length(node) > time) {
      return Roads.NONE;
    }
    victim.flood(Math.max(roads.length(node) + handicap - 2, 0));
    return roads.seedUnless(node, earlier -> deadline(victim, earlier) < roads.length(earlier));
  }

  private int byDetour(Victim victim) {
    find(victim.root());
    for (int time = victim.time() - handicap, next = 0; time >= 0; time--) {
      for (int end = found.size(); next < end; next++) {
        int node = found.getInt(next);
        waiting.enqueue((long) -Math.min(time, deadline(victim, node)) << Integer.SIZE | node);
      }
      while (!waiting.isEmpty() && waiting.firstLong() >> Integer.SIZE == -time) {
        int node = (int) waiting.dequeueLong();
        int seed = byRoad(victim, node, time);
        if (seed != Roads.NONE) {
          return seed;
        }
        for (int arc = in.begin(node), end = in.end(node); arc < end; arc++) {
          if (roads.length(in.neighbor(arc)) < time && !isFound.get(in.neighbor(arc))) {
            find(in.neighbor(arc));
          }
        }
      }
    }
    return Roads.NONE;
  }

  private void find(int node) {
    isFound.set(node);
    found.add(node);
  }

  /** The last step at which the truth wins a node, as far as the flood has got. */
  private int deadline(Victim victim, int node) {
    int place = victim.world().find(node);
    int arrival = place == World.NONE ? Victim.NEVER : victim.arrival(place);
    return arrival == 0 ? -1 : arrival - handicap;
  }
}
