package dev.grapevine.tlrm.world;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;

/**
 * Stores only the part of a world that can matter, whatever the seeds are.
 *
 * <p>A node that the rumor reaches decides at the latest when the truth would, had it come from the
 * sources. Going back from there, each node gets a deadline after which its message is too late for
 * everyone downstream. Nodes and arcs that miss their deadline even at time 0 are dropped.
 */
final class Pruner {
  private final World world;
  private final int window;
  private final Agenda agenda = new Agenda();
  private final IntArrayList stored = new IntArrayList();
  private long[] latest = LongArrays.EMPTY_ARRAY;
  private long[] deadline = LongArrays.EMPTY_ARRAY;
  private int[] renumbered = IntArrays.EMPTY_ARRAY;

  Pruner(World world, int window) {
    this.world = world;
    this.window = window;
  }

  /**
   * The stored form of the world, in a list that the next call reuses.
   *
   * @param targets it keeps the fate of this many nodes from the root on, if the rumor reaches them
   */
  IntArrayList store(int targets) {
    latest = LongArrays.grow(latest, world.size, 0);
    deadline = LongArrays.grow(deadline, world.size, 0);
    renumbered = IntArrays.grow(renumbered, world.size, 0);
    findLatest();
    findDeadlines(targets);
    for (int node = World.ROOT, kept = World.ROOT; node < world.size; node++) {
      renumbered[node] = kept;
      kept += deadline[node] >= 0 ? 1 : 0;
    }
    stored.clear();
    for (int node = World.ROOT; node < world.size; node++) {
      if (deadline[node] >= 0) {
        stored.add(world.node[node]);
        for (int arc = world.begin[node]; arc < world.begin[node + 1]; arc++) {
          if (deadline[node] >= fastest(arc)) {
            stored.add(~renumbered[world.tail[arc]]);
            stored.add(~world.delay[arc]);
          }
        }
      }
    }
    return stored;
  }

  private void findLatest() {
    Arrays.fill(latest, 0, world.size, Agenda.NEVER);
    latest[World.SOURCE] = 0;
    agenda.add(0, World.SOURCE, 0);
    while (!agenda.isEmpty()) {
      agenda.take();
      int node = agenda.item();
      if (agenda.time() > latest[node]) {
        continue;
      }
      for (int arc = world.firstOut[node]; arc != World.NO_ARC; arc = world.nextOut[arc]) {
        long time = latest[node] + (node == World.SOURCE ? 1 : world.delay[arc]) + window;
        if (time < latest[world.head[arc]]) {
          latest[world.head[arc]] = time;
          agenda.add(time, world.head[arc], 0);
        }
      }
    }
  }

  private void findDeadlines(int targets) {
    Arrays.fill(deadline, 0, world.size, -1);
    for (int node = World.ROOT; node < World.ROOT + targets; node++) {
      if (latest[node] < Agenda.NEVER) {
        extend(node, latest[node]);
      }
    }
    while (!agenda.isEmpty()) {
      agenda.take();
      int node = agenda.item();
      if (-agenda.time() < deadline[node]) {
        continue;
      }
      for (int arc = world.begin[node]; arc < world.begin[node + 1]; arc++) {
        int tail = world.tail[arc];
        extend(tail, Math.min(latest[tail], deadline[node] - fastest(arc)));
      }
    }
  }

  private void extend(int node, long time) {
    if (time > deadline[node]) {
      deadline[node] = time;
      agenda.add(-time, node, 0);
    }
  }

  private int fastest(int arc) {
    return latest[world.tail[arc]] < Agenda.NEVER ? 1 : world.delay[arc];
  }
}
