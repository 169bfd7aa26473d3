package dev.grapevine.engine.internal.spread;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Triggering;
import dev.grapevine.engine.internal.walks.Passes;
import dev.grapevine.engine.internal.walks.Starts;
import dev.grapevine.engine.internal.walks.WalkPlan;
import dev.grapevine.engine.sampling.Roots;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Draws the sets of a {@link Spread}, or their hits, as a {@link WalkPlan} says.
 *
 * @param split where there is one, it takes the place of the roots
 */
record SpreadSampler(
    Diffusion diffusion,
    Roots roots,
    @Nullable Split split,
    NodeSet stops,
    boolean wholeSets,
    int longest,
    @Nullable Groups groups)
    implements Sampler {
  @Override
  public Supplier<Drawer> prepare(Graph graph) {
    LiveRoots live = split == null ? null : split.roots(graph);
    Triggering firstStep = split == null ? null : split.arcs(graph);
    double filled = split == null ? 1 : split.roots(graph).total() / split.scale();
    boolean inPasses = wholeSets && (live == null ? roots.isAll() : filled == 1);
    if (inPasses) {
      return () -> new InPasses(this, graph, live, firstStep);
    }
    Starts starts =
        live == null
            ? Starts.at(roots)
            : new Starts((rng, index) -> live.at(rng.nextDouble()), firstStep);
    return () -> filled == 1 ? walks(graph, starts) : padded(walks(graph, starts), filled);
  }

  private Drawer walks(Graph graph, Starts starts) {
    WalkPlan plan = new WalkPlan(diffusion, starts, stops, wholeSets, longest);
    return wholeSets ? plan.sets(graph) : plan.hits(graph, groups);
  }

  /** Only counts over whole blocks are read, so the empty samples may all come first. */
  private static Drawer padded(Drawer walks, double filled) {
    return (rng, count, sink) -> {
      int drawn = 0;
      for (int sample = 0; sample < count; sample++) {
        if (rng.nextDouble() < filled) {
          drawn++;
        } else {
          sink.acceptEmpty();
        }
      }
      walks.draw(rng, drawn, sink);
    };
  }

  /** Deals the nodes as roots, or as many equal stretches of the weight of the live roots. */
  private static final class InPasses implements Passes.Drawer {
    private final Passes passes;
    private final Drawer walks;
    private int[] dealt = IntArrays.EMPTY_ARRAY;

    InPasses(
        SpreadSampler sampler,
        Graph graph,
        @Nullable LiveRoots live,
        @Nullable Triggering firstStep) {
      int count = graph.nodeCount();
      passes = new Passes(count);
      Starts.Root root =
          (rng, index) ->
              live == null ? dealt[index] : live.at((dealt[index] + rng.nextDouble()) / count);
      walks = sampler.walks(graph, new Starts(root, firstStep));
    }

    @Override
    public void moveTo(long poolKey, long first) {
      passes.moveTo(poolKey, first);
    }

    @Override
    public void draw(Rng rng, int count, Sink sink) {
      dealt = IntArrays.grow(dealt, count, 0);
      for (int index = 0; index < count; index++) {
        dealt[index] = passes.next();
      }
      walks.draw(rng, count, sink);
    }
  }
}
