package dev.grapevine.rcm.boost;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.sampling.Roots;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.Supplier;

/**
 * Scores a boosted set on whole worlds. A walk back from the root follows live arcs first, and then
 * also the boost-only arcs into boosted nodes, so both outcomes see the same coins.
 */
record GainSampler(Campaign campaign, NodeSet boosted) implements Sampler {
  /** The counter of roots that are corrected with no boost. */
  static final int ANYWAY = 0;

  /** The counter of roots that are corrected only with the boosts. */
  static final int GAINED = 1;

  static final int COUNTERS = 2;

  private static final int[] OUTCOMES = {ANYWAY, GAINED};
  private static final int MISSED = -1;

  @Override
  public Supplier<Drawer> prepare(Graph graph) {
    BoostArcs arcs = campaign.arcs(graph, () -> {});
    return () -> new Walk(arcs, boosted, graph.nodeCount());
  }

  private static final class Walk implements Drawer {
    private final Roots roots;
    private final NodeSet boosted;
    private final World world;
    private final boolean[] isSeen;
    private final IntArrayList seen = new IntArrayList();

    Walk(BoostArcs arcs, NodeSet boosted, int nodeCount) {
      roots = arcs.roots;
      this.boosted = boosted;
      world = new World(arcs);
      isSeen = new boolean[nodeCount];
    }

    @Override
    public void draw(Rng rng, int count, Sink sink) {
      for (int sample = 0; sample < count; sample++) {
        int outcome = walk(roots.draw(rng), rng, sink);
        while (!seen.isEmpty()) {
          isSeen[seen.popInt()] = false;
        }
        if (outcome == MISSED) {
          sink.acceptEmpty();
        } else {
          sink.accept(OUTCOMES, outcome, outcome + 1);
        }
      }
    }

    private int walk(int root, Rng rng, Sink sink) {
      world.clear();
      int nextLive = 0;
      int nextBoostOnly = 0;
      boolean seedsOneBoostAway = false;
      for (int node = root; ; ) {
        if (!isSeen[node]) {
          sink.checkpoint();
          isSeen[node] = true;
          seen.add(node);
          int before = world.boostOnlyCount;
          World.SeedArc seedArc = world.toss(node, rng);
          if (seedArc == World.SeedArc.LIVE) {
            return nextBoostOnly == 0 ? ANYWAY : GAINED;
          }
          if (boosted.contains(node)) {
            seedsOneBoostAway |= seedArc == World.SeedArc.BOOST_ONLY;
          } else {
            world.boostOnlyCount = before;
          }
        }
        if (nextLive < world.liveCount) {
          node = world.live[nextLive++];
        } else if (seedsOneBoostAway) {
          return GAINED;
        } else if (nextBoostOnly < world.boostOnlyCount) {
          node = world.boostOnly[nextBoostOnly++];
        } else {
          return MISSED;
        }
      }
    }
  }
}
