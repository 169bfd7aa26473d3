package dev.grapevine.rcm;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.internal.victims.Labels;
import dev.grapevine.engine.internal.victims.World;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.rcm.model.Campaign;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.function.Supplier;

/**
 * Scores a list of boosts on random roots, with a search that is never cut short. A sample is the
 * position of the boost from which on the root is corrected. It is the list's length if the root
 * needs no boost, and empty if all of them are not enough.
 */
@SuppressWarnings("ArrayRecordComponent")
record GainSampler(Campaign campaign, Roots roots, int[] boosts) implements Sampler {
  private static final int NEVER = -1;

  int counters() {
    return boosts.length + 1;
  }

  @Override
  public Supplier<Drawer> prepare(Graph graph) {
    int[] positionAbove = new int[graph.nodeCount()];
    for (int i = 0; i < boosts.length; i++) {
      positionAbove[boosts[i]] = i + 1;
    }
    return () -> new Scorer(graph, this, positionAbove);
  }

  private static final class Scorer implements Drawer {
    private final GainSampler sampler;
    private final int[] positionAbove;
    private final LiveSearch search;
    private final World world;
    private final Labels leadsToRoot = new Labels(0);
    private final IntArrayList stack = new IntArrayList();

    /** The boosted places that lead to the root: the position, and in the low half the place. */
    private final LongHeapPriorityQueue waiting = new LongHeapPriorityQueue();

    Scorer(Graph graph, GainSampler sampler, int[] positionAbove) {
      this.sampler = sampler;
      this.positionAbove = positionAbove;
      search = new LiveSearch(graph, sampler.campaign());
      world = search.world();
    }

    @Override
    public void draw(Rng rng, int count, Sink sink) {
      world.checkWith(sink::checkpoint);
      int[] sample = new int[1];
      for (int drawn = 0; drawn < count; drawn++) {
        search.start(rng.nextLong());
        int root = world.place(sampler.roots().draw(rng));
        sample[0] = search.isReached(root) ? sampler.boosts().length : decidingBoost(root);
        sink.accept(sample, 0, sample[0] == NEVER ? 0 : 1);
      }
    }

    /** Turns on the boosts that the search back meets, the earliest first. */
    private int decidingBoost(int root) {
      leadsToRoot.clear();
      waiting.clear();
      spreadBack(root);
      int latest = 0;
      while (!waiting.isEmpty()) {
        long next = waiting.dequeueLong();
        latest = Math.max(latest, (int) (next >>> Integer.SIZE));
        IntArrayList tails = search.boostOnlyTails((int) next);
        for (int i = 0; i < tails.size(); i++) {
          if (search.isReached(tails.getInt(i))) {
            return latest;
          }
          spreadBack(tails.getInt(i));
        }
      }
      return NEVER;
    }

    /** Takes in all that has a live path to a place which the seeds do not reach. */
    private void spreadBack(int start) {
      for (stack.add(start); !stack.isEmpty(); ) {
        int place = stack.popInt();
        if (leadsToRoot.get(place) == 0) {
          leadsToRoot.set(place, 1);
          long position = positionAbove[world.node(place)] - 1L;
          if (position >= 0) {
            waiting.enqueue(position << Integer.SIZE | place);
          }
          for (int arc = world.firstIn(place); arc != World.NONE; arc = world.nextIn(arc)) {
            stack.add(world.tail(arc));
          }
        }
      }
    }
  }
}
