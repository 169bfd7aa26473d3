package dev.grapevine.engine.diffusion;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.internal.walks.BallTable;
import dev.grapevine.engine.internal.walks.ReverseWalks;
import dev.grapevine.engine.internal.walks.Starts;
import dev.grapevine.engine.internal.walks.WalkPlan;
import dev.grapevine.engine.sampling.Roots;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Worlds of live arcs that a key of 64 random bits names, for one thread.
 *
 * <p>A sampler that needs the subgraph behind a root, but only if some sources reach it, lets the
 * batched {@link ReverseWalks} reject the other roots, and then looks at the very same coins again.
 * A stored key can also stand in for a stored subgraph.
 */
public final class KeyedWorlds {
  /** Makes a sample of a root that the sources reach in a world. */
  @FunctionalInterface
  public interface Reached {
    /** Hands exactly one sample to the sink. */
    void deliver(int root, long key, Sampler.Sink sink);
  }

  private final Adjacency in;
  private final Triggering triggering;
  private final @Nullable BallTable table;
  private final Rng coins = ReverseWalks.coins();

  /** Worlds of independent cascade. */
  public KeyedWorlds(Graph graph) {
    this(graph, Diffusion.IC);
  }

  public KeyedWorlds(Graph graph, Diffusion diffusion) {
    in = graph.in();
    triggering = diffusion.on(graph);
    table = BallTable.of(diffusion, graph).orElse(null);
  }

  /** Draws a root and a world for each sample, which is empty unless a source reaches the root. */
  public static Sampler.Drawer drawer(Graph graph, Roots roots, NodeSet sources, Reached reached) {
    return drawer(graph, Diffusion.IC, roots, sources, reached);
  }

  /** The same under either model. */
  public static Sampler.Drawer drawer(
      Graph graph, Diffusion diffusion, Roots roots, NodeSet sources, Reached reached) {
    return new Sifter(graph, new WalkPlan(diffusion, Starts.at(roots), sources, false), reached)
        .walks;
  }

  /** Replaces a list with the live arcs into a node, each once, as positions in the graph's. */
  public void liveArcs(long key, int node, IntArrayList arcs) {
    arcs.clear();
    long bits = Rng.hash(key, node);
    coins.restartAt(bits);
    if (table == null) {
      triggering.drawLive(node, coins, arcs);
      return;
    }
    int begin = in.begin(node);
    int degree = in.degree(node);
    int count = table.count(degree, bits >>> 1);
    if (count < BallTable.COMMON && degree < ReverseWalks.SMALL_DEGREE) {
      long where = BallTable.places(bits);
      for (int ball = 0; ball < count; ball++) {
        addOnce(begin + BallTable.arc(where * degree), arcs);
        where = BallTable.rest(where * degree);
      }
      return;
    }
    count = count < BallTable.COMMON ? count : table.rareCount(degree, bits >>> 1);
    if (count < 0) {
      triggering.drawLive(node, coins, arcs);
    }
    for (int ball = 0; ball < count; ball++) {
      addOnce(begin + coins.nextInt(degree), arcs);
    }
  }

  private static void addOnce(int arc, IntArrayList arcs) {
    if (!arcs.contains(arc)) {
      arcs.add(arc);
    }
  }

  private static final class Sifter implements WalkPlan.Delivery {
    private final ReverseWalks walks;
    private final Reached reached;

    Sifter(Graph graph, WalkPlan plan, Reached reached) {
      this.reached = reached;
      walks = new ReverseWalks(graph, plan, this);
    }

    @Override
    public void deliver(int[] nodes, int from, int to, int stop, Sampler.Sink sink) {
      if (stop == WalkPlan.NO_STOP) {
        sink.acceptEmpty();
      } else {
        reached.deliver(nodes[from], walks.deliveredKey(), sink);
      }
    }
  }
}
