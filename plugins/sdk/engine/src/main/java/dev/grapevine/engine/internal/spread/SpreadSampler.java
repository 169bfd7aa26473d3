package dev.grapevine.engine.internal.spread;

import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.graph.NodeSet;
import org.jspecify.annotations.Nullable;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.internal.walks.Starts;
import java.util.function.Supplier;
import dev.grapevine.engine.internal.walks.WalkPlan;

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
    Starts starts = split == null ? Starts.at(roots) : split.roots(graph);
    double filled = split == null ? 1 : split.roots(graph).total() / split.scale();
    WalkPlan plan = new WalkPlan(diffusion, starts, stops, wholeSets, longest);
    return () -> {
      Drawer walks = wholeSets ? plan.sets(graph) : plan.hits(graph, groups);
      return filled == 1 ? walks : padded(walks, filled);
    };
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
}
