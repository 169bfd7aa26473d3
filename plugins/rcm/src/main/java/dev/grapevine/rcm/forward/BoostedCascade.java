package dev.grapevine.rcm.forward;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.rcm.model.Campaign;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The truth spreading forwards in the world of a key, with boosts that can be turned on as it goes.
 * An arc's coin falls the same way whenever it is looked at. One thread reuses it.
 */
final class BoostedCascade {
  /** Takes an arc that did not carry the truth into a node that does not have it. */
  @FunctionalInterface
  interface Misses {
    void accept(int head, float plain, float boosted);
  }

  private static final byte REACHED = 1;
  private static final byte BOOSTED = 2;

  /** Boost-only arcs into a watched node are noticed, and leave it waiting for its boost. */
  private static final byte WATCHED = 4;

  private static final byte WAITING = 8;

  private final Run run;
  private final Adjacency out;
  private final Adjacency secondChances;
  private final NodeSet infected;
  private final byte[] state;
  private final IntArrayList queue = new IntArrayList();

  /** Pairs of a node and its state before a change. */
  private final IntArrayList changes = new IntArrayList();

  private long key;
  private long arcsSeen;

  BoostedCascade(Run run, Graph graph, Campaign campaign) {
    this.run = run;
    out = graph.out();
    secondChances = campaign.secondChances(graph).out();
    infected = campaign.infected();
    state = new byte[graph.nodeCount()];
  }

  /** Starts a world in which no node is reached, boosted or watched. */
  void start(long key) {
    this.key = key;
    undoTo(0);
  }

  /** A moment to go back to. */
  int mark() {
    return changes.size();
  }

  void undoTo(int mark) {
    while (changes.size() > mark) {
      int before = changes.popInt();
      state[changes.popInt()] = (byte) before;
    }
  }

  /** How many arcs all worlds so far have looked at. It stands in for a clock. */
  long arcsSeen() {
    return arcsSeen;
  }

  boolean isReached(int node) {
    return (state[node] & REACHED) != 0;
  }

  /** Says, before the truth spreads, that the node may be boosted later. */
  void watch(int node) {
    set(node, WATCHED);
  }

  /** Boosts a node that is watched or that the truth has not met, and counts what that corrects. */
  int boost(int node) {
    set(node, (byte) (BOOSTED | WATCHED));
    return (state[node] & WAITING) == 0 ? 0 : seed(node, null);
  }

  /** Gives a node the truth, and counts the nodes that are newly corrected. */
  int seed(int start, @Nullable Misses misses) {
    int corrected = 0;
    queue.clear();
    reach(start);
    for (int next = 0; next < queue.size(); next++) {
      run.checkpoint();
      int node = queue.getInt(next);
      corrected += infected.contains(node) ? 1 : 0;
      arcsSeen += 1 + out.degree(node);
      for (int arc = out.begin(node), end = out.end(node); arc < end; arc++) {
        int head = out.neighbor(arc);
        double coin = Rng.unit(Rng.hash(key, arc));
        float plain = out.probability(node, arc);
        if (coin < plain) {
          reach(head);
        } else if ((state[head] & (WATCHED | REACHED)) == WATCHED
            && coin < boosted(plain, node, arc)) {
          set(head, WAITING);
          if ((state[head] & BOOSTED) != 0) {
            reach(head);
          }
        } else if (misses != null && !isReached(head)) {
          misses.accept(head, plain, boosted(plain, node, arc));
        }
      }
    }
    return corrected;
  }

  private float boosted(float plain, int tail, int arc) {
    return plain + (1 - plain) * secondChances.probability(tail, arc);
  }

  private void reach(int node) {
    if (!isReached(node)) {
      set(node, REACHED);
      queue.add(node);
    }
  }

  private void set(int node, byte flags) {
    changes.add(node);
    changes.add(state[node]);
    state[node] |= flags;
  }
}
