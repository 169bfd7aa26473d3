package dev.grapevine.rcm.boost;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.sampling.Roots;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * Draws k-PRR graphs (Lin, Chen and Lui, 2017; Algorithm 1 of Zhang, Yang and Du, 2021), as {@link
 * PrrGraph} stores them. A sample is empty if its root is corrected with no boost, or with none.
 *
 * <p>The search goes back from the root, level by level in the number of boosts. It never goes on
 * from a node that the seeds reach over live arcs, which spares it the bulk of a large cascade.
 *
 * @param explored beyond the first level, no new tail is looked at once this many nodes are drawn;
 *     with every node boosted, even a weighted cascade would cover much of the graph
 */
record PrrSampler(Campaign campaign, int explored) implements Sampler {
  @Override
  public Supplier<Drawer> prepare(Graph graph) {
    BoostArcs arcs = campaign.arcs(graph, () -> {});
    return () -> new Explorer(arcs, graph.nodeCount(), campaign.depth, explored);
  }

  private static final class Explorer implements Drawer {
    private final Roots roots;
    private final LiveSearch search;
    private final World world;
    private final int depth;
    private final int explored;
    private final Compressor compressor = new Compressor();

    /** The nodes that lead to the root, by level. The mark of each is its number in the sample. */
    private final List<LiveSearch.Visit> queue = new ArrayList<>();

    private final IntArrayList sample = new IntArrayList();
    private int nodeCount;
    private boolean hasSource;

    Explorer(BoostArcs arcs, int graphNodes, int depth, int explored) {
      roots = arcs.roots;
      search = new LiveSearch(arcs, graphNodes);
      world = search.world;
      this.depth = depth;
      this.explored = explored;
    }

    @Override
    public void draw(Rng rng, int count, Sink sink) {
      for (int drawn = 0; drawn < count; drawn++) {
        search.clear();
        int root = roots.draw(rng);
        if (!search.isReached(root, rng, sink) && explore(root, rng, sink)) {
          sink.accept(compressor.compress(sample, depth));
        } else {
          sink.acceptEmpty();
        }
      }
    }

    /** Writes the sample, and says whether the truth may have a way into it. */
    private boolean explore(int root, Rng rng, Sink sink) {
      PrrGraph.begin(sample);
      queue.clear();
      nodeCount = PrrGraph.FIXED_NODES;
      hasSource = false;
      number(root, true);
      for (int level = 0, first = 0; first < queue.size(); level++) {
        int end = first;
        for (; end < queue.size(); end++) {
          sink.checkpoint();
          addLiveArcs(queue.get(end));
        }
        for (; first < end; first++) {
          sink.checkpoint();
          addBoostOnlyArcs(queue.get(first), level, rng, sink);
        }
      }
      PrrGraph.finish(sample, nodeCount);
      return hasSource;
    }

    private void addLiveArcs(LiveSearch.Visit head) {
      for (int i = head.liveFrom; i < head.liveTo; i++) {
        int tail = number(world.live[i], head.mark == PrrGraph.ROOT);
        if (tail != PrrGraph.ROOT) {
          PrrGraph.addArc(sample, tail, head.mark, PrrGraph.LIVE);
        }
      }
    }

    private void addBoostOnlyArcs(LiveSearch.Visit head, int level, Rng rng, Sink sink) {
      boolean fromSeeds = head.seedsOneBoostAway;
      boolean unexplored = false;
      for (int i = head.boostOnlyFrom; i < head.boostOnlyTo && !fromSeeds; i++) {
        int tail = world.boostOnly[i];
        if (level == 0 || search.size() < explored || search.isSettled(tail)) {
          fromSeeds = search.isReached(tail, rng, sink);
        } else {
          unexplored = true;
        }
      }
      if (fromSeeds || unexplored) {
        hasSource = true;
        PrrGraph.addArc(
            sample, fromSeeds ? PrrGraph.SEEDS : PrrGraph.UNEXPLORED, head.mark, head.node);
      }
      // Beside an arc from the seeds, the others need the same boost and add nothing.
      if (fromSeeds || level + 1 == depth) {
        return;
      }
      for (int i = head.boostOnlyFrom; i < head.boostOnlyTo; i++) {
        if (search.isSettled(world.boostOnly[i])) {
          int tail = number(world.boostOnly[i], false);
          if (tail != PrrGraph.ROOT) {
            PrrGraph.addArc(sample, tail, head.mark, head.node);
          }
        }
      }
    }

    /** A settled node's number in the sample. A new one joins the queue. */
    private int number(int node, boolean isPartOfRoot) {
      LiveSearch.Visit visit = search.visit(node);
      if (visit.mark < 0) {
        visit.mark = isPartOfRoot ? PrrGraph.ROOT : nodeCount++;
        queue.add(visit);
      }
      return visit.mark;
    }
  }
}
