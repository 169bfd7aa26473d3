package dev.grapevine.tlrm.world;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;

/**
 * Plays rumor against truth in one world, for up to 64 sets of seeds at once: each is a lane, one
 * bit of a word. Lanes share their events wherever they agree, so many cost little more than one.
 */
final class Race {
  /** Arrivals are at even moments of the agenda, and come before the decisions of their time. */
  private static final int DECISION = 1;

  private final World world;
  private final int window;
  private final Agenda agenda = new Agenda();
  private final IntArrayList seeds = new IntArrayList();
  private long[] opened = LongArrays.EMPTY_ARRAY;
  private long[] decided = LongArrays.EMPTY_ARRAY;
  private long[] truthful = LongArrays.EMPTY_ARRAY;
  private long[] arrived = LongArrays.EMPTY_ARRAY;
  private long[] time = LongArrays.EMPTY_ARRAY;
  private int[] winner = IntArrays.EMPTY_ARRAY;

  Race(World world, int window) {
    this.world = world;
    this.window = window;
  }

  /** The first {@code count} lanes, from 1 to 64. */
  static long lanes(int count) {
    return -1L >>> -count;
  }

  /** Starts again on the present world, with no seeds. */
  void reset() {
    if (opened.length < world.size) {
      opened = new long[world.node.length];
      decided = new long[opened.length];
      truthful = new long[opened.length];
      time = new long[opened.length];
      winner = new int[opened.length];
    }
    arrived = LongArrays.grow(arrived, world.arcs, 0);
    for (int node = 0; node < world.size; node++) {
      opened[node] = 0;
      decided[node] = 0;
      truthful[node] = 0;
    }
    Arrays.fill(arrived, 0, world.arcs, 0);
    agenda.clear();
    seeds.clear();
  }

  void seed(int node, long lanes) {
    seeds.add(node);
    opened[node] |= lanes;
    decided[node] |= lanes;
    truthful[node] |= lanes;
  }

  /** Plays until the root has decided, and returns the lanes in which it adopts the truth. */
  long playToRoot(long lanes) {
    start(lanes);
    while ((lanes & ~decided[World.ROOT]) != 0 && !agenda.isEmpty()) {
      step();
    }
    return truthful[World.ROOT] & lanes;
  }

  void playToEnd(long lanes) {
    start(lanes);
    while (!agenda.isEmpty()) {
      step();
    }
  }

  /** The lanes in which a node has adopted the truth. */
  long truthful(int node) {
    return truthful[node];
  }

  /** The lanes in which a node has adopted the rumor. */
  long misled(int node) {
    return decided[node] & ~truthful[node];
  }

  /** When a misled node decided, in a race of one lane. */
  long time(int node) {
    return time[node];
  }

  /** The arc whose message a misled node followed, in a race of one lane. */
  int winner(int node) {
    return winner[node];
  }

  private void start(long lanes) {
    send(World.SOURCE, lanes, 0);
    for (int i = 0; i < seeds.size(); i++) {
      send(seeds.getInt(i), lanes & truthful[seeds.getInt(i)], 0);
    }
  }

  private void step() {
    long lanes = agenda.take();
    long now = agenda.time() >> 1;
    if ((agenda.time() & DECISION) == 0) {
      arrive(agenda.item(), lanes, now);
    } else {
      decide(agenda.item(), lanes, now);
    }
  }

  private void arrive(int arc, long lanes, long now) {
    int node = world.head[arc];
    long first = lanes & ~opened[node];
    arrived[arc] |= lanes;
    if (first != 0) {
      opened[node] |= first;
      agenda.add(2 * (now + window) + DECISION, node, first);
    }
  }

  private void decide(int node, long lanes, long now) {
    long open = lanes;
    int arc = world.begin[node] - 1;
    while (open != 0) {
      arc++;
      truthful[node] |= open & arrived[arc] & truthful[world.tail[arc]];
      open &= ~arrived[arc];
    }
    decided[node] |= lanes;
    time[node] = now;
    winner[node] = arc;
    send(node, lanes, now);
  }

  private void send(int node, long lanes, long now) {
    long truth = truthful[node];
    for (int arc = world.firstOut[node]; arc != World.NO_ARC; arc = world.nextOut[arc]) {
      long listening = lanes & ~decided[world.head[arc]];
      post(arc, listening & ~truth, now + 1);
      post(arc, listening & truth, now + world.delay[arc]);
    }
  }

  private void post(int arc, long lanes, long arrival) {
    if (lanes == 0) {
      return;
    }
    int node = world.head[arc];
    if (world.begin[node + 1] - world.begin[node] == 1) {
      // Nothing can overtake a node's only message.
      arrive(arc, lanes, arrival);
    } else {
      agenda.add(2 * arrival, arc, lanes);
    }
  }
}
