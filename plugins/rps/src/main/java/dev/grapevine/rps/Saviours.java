package dev.grapevine.rps;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.internal.victims.Victim;
import dev.grapevine.engine.internal.victims.World;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Finds the seeds that would save a victim, in place of the paper's Algorithm 2.
 *
 * <p>Let D(x) be the last step at which the truth still wins x from the unopposed rumor. The truth
 * saves the root if it holds x by step T(x), where T(root) = D(root) and T(x) = min(D(x), the
 * largest T(y) - 1 over arcs from x to y). So x is a saviour exactly when T(x) &ge; 0. The paper
 * keeps the smallest slack over the paths through a node, not the largest, and so loses saviours.
 *
 * <p>Nodes are settled by decreasing T. A late victim has much of the graph as saviours, and mostly
 * the same ones as the next. So 64 victims share one search, each in a <em>lane</em>: one bit of a
 * word for each node.
 */
final class Saviours {
  /** Takes the saviours of up to 64 victims: some nodes, and the lanes in which each is one. */
  @FunctionalInterface
  interface Lanes {
    void accept(int width, int[] nodes, long[] lanes, int count);
  }

  /**
   * What the search needs of a victim.
   *
   * @param taken pairs of a node and its D, the root first; D is negative for a source
   */
  private record Waiting(int[] taken) {
    int deadline() {
      return taken[1];
    }
  }

  private static final int MOST_WAITING_INTS = 1 << 20;
  private static final int LANE_BITS = 6;

  private final Adjacency in;
  private final int handicap;
  private final List<Waiting> waiting = new ArrayList<>();
  private int waitingInts;

  /** For each node, the lanes in which it was found, and beside them those found in this step. */
  private final long[] state;

  /** For each node, the lanes in which its D is still below the step. */
  private final long[] held;

  private final IntArrayList found = new IntArrayList();
  private final LongArrayList lanes = new LongArrayList();
  private final LongArrayList releases = new LongArrayList();
  private IntArrayList level = new IntArrayList();
  private IntArrayList next = new IntArrayList();

  Saviours(Graph graph, int handicap) {
    in = graph.in();
    this.handicap = handicap;
    state = new long[2 * graph.nodeCount()];
    held = new long[graph.nodeCount()];
  }

  /** Notes a victim for the next {@link #search}, and says whether that is due. */
  boolean add(Victim victim) {
    World world = victim.world();
    IntArrayList taken = IntArrayList.of(victim.root(), victim.time() - handicap);
    // A node that the rumor takes later than this has a D above any T that it could get.
    int until = Math.max(victim.time() - 2, 0);
    for (int place : victim.flood(until)) {
      int arrival = victim.arrival(place);
      if (arrival <= until) {
        taken.add(world.node(place));
        taken.add(arrival == 0 ? -1 : arrival - handicap);
      }
    }
    waiting.add(new Waiting(taken.toIntArray()));
    waitingInts += taken.size();
    return waitingInts > MOST_WAITING_INTS;
  }

  /** Finds the saviours of all victims noted. Those of about the same time share a search. */
  void search(Runnable checkpoint, Lanes sink) {
    waiting.sort(Comparator.comparingInt(victim -> -victim.deadline()));
    for (int first = 0; first < waiting.size(); first += Long.SIZE) {
      List<Waiting> batch = waiting.subList(first, Math.min(first + Long.SIZE, waiting.size()));
      hold(batch);
      for (int time = batch.get(0).deadline(); time >= 0; time--) {
        release(time);
        step(time, checkpoint);
      }
      deliver(batch, sink);
    }
    waiting.clear();
    waitingInts = 0;
  }

  /** Finds each root, and holds it and the rumor's nodes back until their D. */
  private void hold(List<Waiting> batch) {
    found.clear();
    for (int lane = 0; lane < batch.size(); lane++) {
      int[] taken = batch.get(lane).taken();
      if (state[2 * taken[0]] == 0) {
        found.add(taken[0]);
      }
      state[2 * taken[0]] |= 1L << lane;
      for (int i = 0; i < taken.length; i += 2) {
        held[taken[i]] |= 1L << lane;
        if (taken[i + 1] >= 0) {
          releases.add(((long) taken[i + 1] << LANE_BITS | lane) << Integer.SIZE | taken[i]);
        }
      }
    }
    LongArrays.unstableSort(releases.elements(), 0, releases.size());
  }

  private void release(int time) {
    while (!releases.isEmpty() && releases.topLong() >>> (Integer.SIZE + LANE_BITS) == time) {
      long release = releases.popLong();
      int node = (int) release;
      long lane = 1L << (release >>> Integer.SIZE);
      held[node] &= ~lane;
      if ((state[2 * node] & lane) != 0) {
        if (state[2 * node + 1] == 0) {
          next.add(node);
        }
        state[2 * node + 1] |= lane;
      }
    }
  }

  /** Follows the arcs into the nodes whose T is {@code time}. */
  private void step(int time, Runnable checkpoint) {
    IntArrayList settled = next;
    next = level;
    level = settled;
    next.clear();
    lanes.size(level.size());
    for (int i = 0; i < level.size(); i++) {
      int node = level.getInt(i);
      lanes.set(i, state[2 * node + 1] & ~held[node]);
      state[2 * node + 1] = 0;
    }
    for (int i = 0; i < level.size() && time > 0; i++) {
      if (i % 1024 == 0) {
        checkpoint.run();
      }
      follow(level.getInt(i), lanes.getLong(i));
    }
  }

  private void follow(int node, long open) {
    for (int arc = in.begin(node), end = open == 0 ? arc : in.end(node); arc < end; arc++) {
      int tail = in.neighbor(arc);
      long known = state[2 * tail];
      long fresh = state[2 * tail + 1];
      state[2 * tail] = known | open;
      state[2 * tail + 1] = fresh | (open & ~known);
      if (fresh == 0 && (open & ~known) != 0) {
        next.add(tail);
        if (known == 0) {
          found.add(tail);
        }
      }
    }
  }

  /** Only sources are still held, and they save no one. */
  private void deliver(List<Waiting> batch, Lanes sink) {
    lanes.size(found.size());
    for (int i = 0; i < found.size(); i++) {
      int node = found.getInt(i);
      lanes.set(i, state[2 * node] & ~held[node]);
      state[2 * node] = 0;
    }
    for (Waiting victim : batch) {
      for (int i = 0; i < victim.taken().length; i += 2) {
        held[victim.taken()[i]] = 0;
      }
    }
    sink.accept(batch.size(), found.elements(), lanes.elements(), found.size());
  }
}
