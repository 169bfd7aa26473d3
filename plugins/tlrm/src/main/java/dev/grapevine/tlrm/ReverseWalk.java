package dev.grapevine.tlrm;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Triggering;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;

/**
 * Draws worlds by walking back over live arcs. Most walks meet no source, so delays and tie ranks
 * are left to {@link #complete}, and a walk costs no more than a reverse reachable set.
 */
final class ReverseWalk {
  private static final int CHECKPOINT_MASK = (1 << 12) - 1;

  private final World world;
  private final Adjacency in;
  private final Triggering triggering;
  private final Delays delays;
  private final IntArrayList live = new IntArrayList();

  /** One more than each node's local number, or 0. */
  private final int[] slot;

  ReverseWalk(Graph graph, Tcic tcic, Delays delays, World world) {
    this.world = world;
    this.delays = delays;
    in = graph.in();
    triggering = Diffusion.IC.on(graph);
    slot = new int[graph.nodeCount()];
    for (int source : tcic.sources().toArray()) {
      slot[source] = World.SOURCE + 1;
    }
  }

  /** Draws the live arcs that lead to a root, and says whether the rumor reaches it. */
  boolean from(int root, Rng rng, Sampler.Sink sink) {
    world.clear();
    slot[root] = world.addNode(root) + 1;
    return expand(rng, sink);
  }

  /** Draws all live arcs, and says whether the rumor leaves its sources. */
  boolean everywhere(Rng rng, Sampler.Sink sink) {
    world.clear();
    for (int node = 0; node < slot.length; node++) {
      if (slot[node] == 0) {
        slot[node] = world.addNode(node) + 1;
      }
    }
    return expand(rng, sink);
  }

  /** Draws the tie ranks and the delays, which makes the world ready to play. */
  void complete(Rng rng) {
    for (int node = World.ROOT; node < world.size; node++) {
      int first = world.begin[node];
      for (int arc = world.begin[node + 1] - 1; arc > first; arc--) {
        IntArrays.swap(world.tail, arc, first + rng.nextInt(arc - first + 1));
      }
    }
    for (int arc = 0; arc < world.arcs; arc++) {
      world.delay[arc] = delays.draw(rng);
    }
    world.link();
  }

  private boolean expand(Rng rng, Sampler.Sink sink) {
    boolean metSource = false;
    for (int next = World.ROOT; next < world.size; next++) {
      live.clear();
      triggering.drawLive(world.node[next], rng, live);
      for (int i = 0; i < live.size(); i++) {
        int tail = in.neighbor(live.getInt(i));
        if (slot[tail] == 0) {
          slot[tail] = world.addNode(tail) + 1;
        }
        metSource |= slot[tail] == World.SOURCE + 1;
        world.addArc(slot[tail] - 1);
      }
      world.close(next);
      if ((next & CHECKPOINT_MASK) == 0) {
        sink.checkpoint();
      }
    }
    for (int local = World.ROOT; local < world.size; local++) {
      slot[world.node[local]] = 0;
    }
    return metSource;
  }
}
