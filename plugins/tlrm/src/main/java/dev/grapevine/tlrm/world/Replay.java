package dev.grapevine.tlrm.world;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.diffusion.KeyedWorlds;
import dev.grapevine.tlrm.model.Tcic;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Builds the world that a key names, by walking back over its live arcs. */
final class Replay {
  private static final int CHECKPOINT_MASK = (1 << 12) - 1;

  /** Keys the delays and tie ranks apart from the coins, which are keyed by node. */
  private static final int TIMING = -2;

  private final World world;
  private final Adjacency in;
  private final KeyedWorlds coins;
  private final Delays delays;
  private final Rng timing = Rng.of(0, "timing", 0);
  private final IntArrayList live = new IntArrayList();

  /** One more than each node's local number, or 0. */
  private final int[] slot;

  Replay(Graph graph, Tcic tcic, World world) {
    this.world = world;
    in = graph.in();
    coins = new KeyedWorlds(graph);
    delays = new Delays(tcic.truthDelay());
    slot = new int[graph.nodeCount()];
    for (int source : tcic.sources().toArray()) {
      slot[source] = World.SOURCE + 1;
    }
  }

  /** Builds the part of the world that leads to a root. */
  void behind(int root, long key, Runnable checkpoint) {
    world.clear();
    slot[root] = world.addNode(root) + 1;
    expand(key, checkpoint);
  }

  /** Builds all of the world. */
  void whole(long key, Runnable checkpoint) {
    world.clear();
    for (int node = 0; node < slot.length; node++) {
      if (slot[node] == 0) {
        slot[node] = world.addNode(node) + 1;
      }
    }
    expand(key, checkpoint);
  }

  private void expand(long key, Runnable checkpoint) {
    timing.restartAt(Rng.hash(key, TIMING));
    for (int next = World.ROOT; next < world.size; next++) {
      coins.liveArcs(key, world.node[next], live);
      addArcs();
      world.close(next);
      if ((next & CHECKPOINT_MASK) == 0) {
        checkpoint.run();
      }
    }
    for (int local = World.ROOT; local < world.size; local++) {
      slot[world.node[local]] = 0;
    }
    world.link();
  }

  /** Adds the live arcs in a random order, which is their rank in a tie. */
  private void addArcs() {
    int[] arcs = live.elements();
    for (int left = live.size(); left > 0; left--) {
      int drawn = left == 1 ? 0 : timing.nextInt(left);
      int tail = in.neighbor(arcs[drawn]);
      arcs[drawn] = arcs[left - 1];
      if (slot[tail] == 0) {
        slot[tail] = world.addNode(tail) + 1;
      }
      world.addArc(slot[tail] - 1, delays.draw(timing));
    }
  }
}
