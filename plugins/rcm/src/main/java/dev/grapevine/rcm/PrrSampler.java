package dev.grapevine.rcm;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.internal.victims.Labels;
import dev.grapevine.engine.internal.victims.World;
import dev.grapevine.engine.sampling.BlockWriter;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.rcm.model.Campaign;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.Supplier;

/**
 * Draws k-PRR graphs (Lin, Chen and Lui, 2017; Algorithm 1 of Zhang, Yang and Du, 2021), as {@link
 * PrrGraph} stores them. A sample is empty if its root is corrected with no boost, or with none.
 *
 * <p>The search goes back from the root, level by level in the number of boosts. It never goes on
 * from a node that the seeds reach over live arcs, which spares it the bulk of a large cascade.
 * With every node boosted, even a weighted cascade would cover much of the graph. So beyond the
 * first level and the first few nodes, it follows only the boosts that a bound is likely to credit.
 *
 * <p>Where the campaign has no seeds, each node also has an arc from the seeds, whose label is the
 * number of nodes plus its own.
 *
 * @param favored the nodes whose boosts are followed far; they do not change which worlds are drawn
 */
record PrrSampler(Campaign campaign, Roots roots, NodeSet favored) implements Sampler {
  private static final int EXPLORED = 32;
  private static final int EXPLORED_IF_FAVORED = 192;
  private static final int TRIALS = 128;

  @Override
  public Supplier<Drawer> prepare(Graph graph) {
    return () -> new Explorer(graph, this);
  }

  /** The mean {@link World#work} of a few draws, which are the same for every request. */
  double trialWork(Run run, Graph graph) {
    Explorer explorer = new Explorer(graph, this);
    explorer.draw(
        Rng.of(0, "trial graphs", 0), TRIALS, new BlockWriter(run::checkpoint, bytes -> {}));
    return (double) explorer.world.work() / TRIALS;
  }

  private static final class Explorer implements Drawer {
    private static final int UNNUMBERED = -1;

    private final PrrSampler sampler;
    private final LiveSearch search;
    private final World world;
    private final int depth;
    private final Compressor compressor = new Compressor();

    /** The places that lead to the root, by level. */
    private final IntArrayList queue = new IntArrayList();

    private final Labels numbers = new Labels(UNNUMBERED);
    private final IntArrayList sample = new IntArrayList();
    private int nodeCount;
    private boolean hasSource;

    Explorer(Graph graph, PrrSampler sampler) {
      this.sampler = sampler;
      search = new LiveSearch(graph, sampler.campaign());
      world = search.world();
      depth = sampler.campaign().depth();
    }

    @Override
    public void draw(Rng rng, int count, Sink sink) {
      world.checkWith(sink::checkpoint);
      for (int drawn = 0; drawn < count; drawn++) {
        search.start(rng.nextLong());
        int root = world.place(sampler.roots().draw(rng));
        if (!search.isReached(root) && explore(root)) {
          sink.accept(compressor.compress(sample, depth));
        } else {
          sink.acceptEmpty();
        }
      }
    }

    /** Writes the sample, and says whether the truth may have a way into it. */
    private boolean explore(int root) {
      PrrGraph.begin(sample);
      queue.clear();
      numbers.clear();
      nodeCount = PrrGraph.FIXED_NODES;
      hasSource = false;
      number(root, true);
      for (int level = 0, first = 0; first < queue.size(); level++) {
        int end = first;
        for (; end < queue.size(); end++) {
          addLiveArcs(queue.getInt(end));
        }
        for (; first < end; first++) {
          addBoostOnlyArcs(queue.getInt(first), level);
        }
      }
      PrrGraph.finish(sample, nodeCount);
      return hasSource;
    }

    private void addLiveArcs(int place) {
      int head = numbers.get(place);
      if (sampler.campaign().seeds().isEmpty()) {
        addSource(PrrGraph.SEEDS, head, world.graph().nodeCount() + world.node(place));
      }
      for (int arc = world.firstIn(place); arc != World.NONE; arc = world.nextIn(arc)) {
        addArc(number(world.tail(arc), head == PrrGraph.ROOT), head, PrrGraph.LIVE);
      }
    }

    private void addBoostOnlyArcs(int place, int level) {
      int head = numbers.get(place);
      int node = world.node(place);
      int limit =
          level == 0
              ? Integer.MAX_VALUE
              : sampler.favored().contains(node) ? EXPLORED_IF_FAVORED : EXPLORED;
      boolean fromSeeds = false;
      boolean unexplored = false;
      IntArrayList tails = search.boostOnlyTails(place);
      for (int i = 0; i < tails.size() && !fromSeeds; i++) {
        boolean looked = search.size() < limit || search.isSettled(tails.getInt(i));
        fromSeeds = looked && search.isReached(tails.getInt(i));
        unexplored |= !looked;
      }
      // Beside an arc from the seeds, the others need the same boost and add nothing.
      if (fromSeeds || unexplored) {
        addSource(fromSeeds ? PrrGraph.SEEDS : PrrGraph.UNEXPLORED, head, node);
      } else if (level + 1 < depth) {
        for (int i = 0; i < tails.size(); i++) {
          addArc(number(tails.getInt(i), false), head, node);
        }
      }
    }

    private void addSource(int tail, int head, int label) {
      hasSource = true;
      PrrGraph.addArc(sample, tail, head, label);
    }

    private void addArc(int tail, int head, int label) {
      if (tail != PrrGraph.ROOT) {
        PrrGraph.addArc(sample, tail, head, label);
      }
    }

    /** A settled place's number in the sample. A new one joins the queue. */
    private int number(int place, boolean isPartOfRoot) {
      if (numbers.get(place) == UNNUMBERED) {
        numbers.set(place, isPartOfRoot ? PrrGraph.ROOT : nodeCount++);
        queue.add(place);
      }
      return numbers.get(place);
    }
  }
}
