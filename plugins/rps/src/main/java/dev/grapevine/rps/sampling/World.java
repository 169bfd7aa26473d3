package dev.grapevine.rps.sampling;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.diffusion.Triggering;
import dev.grapevine.rps.model.Marks;
import dev.grapevine.rps.model.Rumor;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * One random world of the rumor, revealed as it is looked at. A node's live arcs are drawn once and
 * kept, so searches backwards and forwards see the same coins. One thread reuses it.
 */
final class World {
  private final Adjacency in;
  private final Rumor rumor;
  private final Triggering triggering;

  /** For each revealed node, how many live arcs lead into it and then their tails. */
  private final IntArrayList tails = new IntArrayList();

  private final int[] firstTail;
  private final Marks revealed;
  private final IntArrayList arcs = new IntArrayList();

  private final Marks seen;
  private final IntArrayList queue = new IntArrayList();

  /** For each place in the queue, the place of the next node on the way to the first. */
  private final IntArrayList onward = new IntArrayList();

  private Rng rng = Rng.of(0, "", 0);
  private Runnable checkpoint = () -> {};
  private long sourceCoins;
  private int forcedSource;

  World(Graph graph, Rumor rumor) {
    in = graph.in();
    this.rumor = rumor;
    triggering = rumor.model().on(graph);
    firstTail = new int[graph.nodeCount()];
    revealed = new Marks(graph.nodeCount());
    seen = new Marks(graph.nodeCount());
  }

  /** Names the randomness of the next worlds, and what their long searches call now and then. */
  void drawFrom(Rng rng, Runnable checkpoint) {
    this.rng = rng;
    this.checkpoint = checkpoint;
  }

  /** Starts a new world, of which nothing is known. */
  void renew() {
    revealed.clear();
    tails.clear();
    sourceCoins = rng.nextLong();
    forcedSource = -1;
  }

  /** Lets a search end the solve, if that was told to stop, at every so many of its steps. */
  void checkpoint(int step) {
    if (step % 256 == 255) {
      checkpoint.run();
    }
  }

  boolean isSource(int node) {
    return node == forcedSource || rumor.sources().starts(node, sourceCoins);
  }

  /** Conditions this world on one node being a source. */
  void forceSource(int node) {
    forcedSource = node;
  }

  /** Conditions this world on an arc into the node being live, unless the node is revealed. */
  boolean forceLive(int node, int arc) {
    if (revealed.contains(node)) {
      return false;
    }
    arcs.clear();
    rumor.model().drawGiven(triggering, node, arc, rng, arcs);
    revealArcs(node);
    return true;
  }

  /** Takes the tails of a node's live arcs from someone who drew them for this world. */
  void reveal(int node, int[] liveTails, int from, int to) {
    revealed.add(node);
    tails.add(to - from);
    firstTail[node] = tails.size();
    for (int i = from; i < to; i++) {
      tails.add(liveTails[i]);
    }
    if (to - from > 1) {
      IntArrays.quickSort(tails.elements(), firstTail[node], tails.size());
    }
  }

  boolean isLive(int tail, int head) {
    int first = firstTail(head);
    int[] all = tails.elements();
    return Arrays.binarySearch(all, first, first + all[first - 1], tail) >= 0;
  }

  /** When the rumor reaches a node if no one opposes it, or NEVER if later than {@code latest}. */
  int arrival(int node, int latest) {
    seen.clear();
    queue.clear();
    onward.clear();
    visit(node, -1);
    if (isSource(node)) {
      return 0;
    }
    for (int time = 1, next = 0; time <= latest && next < queue.size(); time++) {
      for (int levelEnd = queue.size(); next < levelEnd; next++) {
        checkpoint(next);
        int first = firstTail(queue.getInt(next));
        for (int i = first, end = first + tails.getInt(first - 1); i < end; i++) {
          int tail = tails.getInt(i);
          if (visit(tail, next) && isSource(tail)) {
            return time;
          }
        }
      }
    }
    return Rumor.NEVER;
  }

  /**
   * The fastest path that the last {@link #arrival} found, from its source on. Tails are kept in
   * order, so which of several paths that is depends on the world alone.
   */
  void fastestPath(IntArrayList path) {
    path.clear();
    for (int place = queue.size() - 1; place >= 0; place = onward.getInt(place)) {
      path.add(queue.getInt(place));
    }
  }

  private boolean visit(int node, int from) {
    if (seen.add(node) == 0) {
      return false;
    }
    queue.add(node);
    onward.add(from);
    return true;
  }

  private int firstTail(int node) {
    if (!revealed.contains(node)) {
      arcs.clear();
      triggering.drawLive(node, rng, arcs);
      revealArcs(node);
    }
    return firstTail[node];
  }

  private void revealArcs(int node) {
    int[] live = arcs.elements();
    for (int i = 0; i < arcs.size(); i++) {
      live[i] = in.neighbor(live[i]);
    }
    reveal(node, live, 0, arcs.size());
  }
}
