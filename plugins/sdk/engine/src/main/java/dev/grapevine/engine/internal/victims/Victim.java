package dev.grapevine.engine.internal.victims;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * A node that the unopposed rumor takes in a {@link World}, with the two breadth-first searches
 * that prove it: one back from the node, and one on from the sources. Either can be taken further,
 * so a family looks only as far as it needs. One thread reuses it.
 */
public final class Victim {
  /** The place of the victim. */
  public static final int ROOT = 0;

  /** The number of steps where there is no path, or none was found so far. */
  public static final int NEVER = Integer.MAX_VALUE;

  private static final int PREFETCHED = 64;

  private final World world;
  private final Adjacency out;
  private final long arcsOutOfSources;
  private int time;

  /** A place on a fastest path at which the two searches met. */
  private int meeting;

  private final IntArrayList behind = new IntArrayList();
  private final Labels toRoot = new Labels(NEVER);
  private final Labels onward = new Labels(World.NONE);
  private int nextBehind;
  private int prefetchedBehind;

  private final IntArrayList flooded = new IntArrayList();
  private final Labels arrival = new Labels(NEVER);
  private final Labels infector = new Labels(World.NONE);
  private int nextFlooded;
  private int floodTime;
  private long arcsOutOfFront;

  Victim(Graph graph, Rumor rumor) {
    world = new World(graph, rumor);
    out = graph.out();
    arcsOutOfSources = Arrays.stream(rumor.sources()).mapToLong(out::degree).sum();
  }

  public World world() {
    return world;
  }

  /** The victim's node in the graph. */
  public int root() {
    return world.node(ROOT);
  }

  /** The step at which the rumor takes it. */
  public int time() {
    return time;
  }

  /**
   * Replaces a list with the places of a fastest path, so that the rumor takes entry i at step i.
   */
  public void path(IntArrayList places) {
    places.size(time + 1);
    int step = time - toRoot.get(meeting);
    for (int place = meeting, i = step; i >= 0; place = infector.get(place)) {
      places.set(i--, place);
    }
    for (int place = meeting, i = step; i <= time; place = onward.get(place)) {
      places.set(i++, place);
    }
  }

  /**
   * Takes the search back further, until it has drawn the arcs into this many places.
   *
   * @return whether the world now holds every live path into the root
   */
  public boolean explore(int places) {
    while (nextBehind < behind.size() && nextBehind < places) {
      stepBack();
    }
    return nextBehind == behind.size();
  }

  /** How many places the search back has drawn the arcs into. */
  public int explored() {
    return nextBehind;
  }

  /**
   * Spreads the rumor up to a step.
   *
   * @return the places that it has taken so far, in order. No one may change the list.
   */
  public IntArrayList flood(int until) {
    while (floodTime < until && arcsOutOfFront > 0) {
      floodOneStep();
    }
    return flooded;
  }

  /** When the rumor takes a place, if the {@link #flood} has got there, or else {@link #NEVER}. */
  public int arrival(int place) {
    return world.isSource(place) ? 0 : arrival.get(place);
  }

  /** Starts a world around a root, which may or may not be a victim. */
  void start(long key, int root) {
    world.start(key);
    world.place(root);
    behind.clear();
    toRoot.clear();
    onward.clear();
    flooded.clear();
    arrival.clear();
    infector.clear();
    behind.add(ROOT);
    toRoot.set(ROOT, 0);
    nextBehind = 0;
    prefetchedBehind = 0;
    nextFlooded = 0;
    floodTime = -1;
    arcsOutOfFront = arcsOutOfSources;
    meeting = World.NONE;
  }

  /**
   * Says whether the rumor takes the root. The cheaper search goes on by one step until they meet,
   * which in a giant cascade of g nodes is after about the square root of g.
   */
  boolean searchFromBothEnds() {
    while (meeting == World.NONE && nextBehind < behind.size() && arcsOutOfFront > 0) {
      if (4L * (behind.size() - nextBehind) <= arcsOutOfFront) {
        for (int end = behind.size(); nextBehind < end && meeting == World.NONE; ) {
          stepBack();
        }
      } else {
        floodOneStep();
      }
    }
    return meeting != World.NONE && !world.isSource(ROOT);
  }

  /**
   * Forces a path, and says whether it is the world's <em>first</em> path to its root: the one that
   * the search back finds. A victim has exactly one first path, whichever arcs were forced.
   *
   * @param nodes from the root back to a source
   */
  boolean isFirstPath(long key, IntArrayList nodes) {
    start(key, nodes.getInt(0));
    int source = nodes.size() - 1;
    for (int place = 0; place <= source; place++) {
      if (world.place(nodes.getInt(place)) != place || (place < source && world.isSource(place))) {
        return false;
      }
    }
    world.forceSource(source);
    for (int place = 0; place < source; place++) {
      world.forceLive(place + 1, place);
    }
    for (int place = 1; place <= source; place++) {
      while (onward.get(place) == World.NONE && meeting == World.NONE) {
        stepBack();
      }
      if (onward.get(place) != place - 1) {
        return false;
      }
    }
    return meeting == source;
  }

  /** Forces an arc out of a source, and says whether the first path to the root starts with it. */
  boolean isFirstStep(int tail, int head) {
    int from = world.place(tail);
    int to = world.place(head);
    if (from == ROOT || world.isSource(ROOT) || world.isSource(to)) {
      return false;
    }
    world.forceSource(from);
    world.forceLive(from, to);
    while (meeting == World.NONE && nextBehind < behind.size()) {
      stepBack();
    }
    return meeting == from && onward.get(from) == to;
  }

  /** Counts the places that the search back has found, by their steps to the root. */
  void countDepths(long[] atDepth) {
    behind.forEach((int place) -> atDepth[Math.min(toRoot.get(place), atDepth.length - 1)]++);
  }

  private void stepBack() {
    if (nextBehind == prefetchedBehind) {
      prefetchedBehind = Math.min(behind.size(), nextBehind + PREFETCHED);
      world.prefetch(behind, nextBehind, prefetchedBehind);
    }
    int place = behind.getInt(nextBehind++);
    for (int arc = world.drawIn(place); arc != World.NONE; arc = world.nextIn(arc)) {
      int tail = world.tail(arc);
      if (toRoot.get(tail) == NEVER) {
        toRoot.set(tail, toRoot.get(place) + 1);
        onward.set(tail, place);
        behind.add(tail);
        meetAt(tail);
      }
    }
  }

  private void floodOneStep() {
    arcsOutOfFront = 0;
    if (++floodTime == 0) {
      for (int node : world.rumor().sources()) {
        int place = world.place(node);
        if (world.isSource(place)) {
          take(place, World.NONE);
        }
      }
      return;
    }
    for (int end = flooded.size(); nextFlooded < end; nextFlooded++) {
      int place = flooded.getInt(nextFlooded);
      for (int arc = world.drawOut(place); arc != World.NONE; arc = world.nextOut(arc)) {
        if (arrival.get(world.head(arc)) == NEVER) {
          take(world.head(arc), place);
        }
      }
    }
  }

  private void take(int place, int from) {
    arrival.set(place, floodTime);
    infector.set(place, from);
    flooded.add(place);
    arcsOutOfFront += out.degree(world.node(place));
    meetAt(place);
  }

  /** Both searches advance by whole steps until they meet, so the first meeting is a fastest. */
  private void meetAt(int place) {
    if (meeting == World.NONE && toRoot.get(place) != NEVER && arrival(place) != NEVER) {
      meeting = place;
      time = arrival(place) + toRoot.get(place);
    }
  }
}
