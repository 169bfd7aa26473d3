package dev.grapevine.abris;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Triggering;
import dev.grapevine.engine.internal.walks.SomeLiveArc;
import dev.grapevine.engine.internal.walks.Starts;
import dev.grapevine.engine.internal.walks.WalkPlan;
import dev.grapevine.engine.sampling.Roots;
import java.io.Serializable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reverse walks from some nodes.
 *
 * @param forcesLiveArc whether each root gets a live arc in, and is drawn in proportion to its
 *     chance of having one (as in SKIS; Nguyen, Nguyen, Phan and Dinh, 2017)
 */
record Stratum(Diffusion diffusion, Roots roots, boolean forcesLiveArc) implements Serializable {
  /** Takes each node's chance of a live arc in, or null to draw the roots evenly. */
  static Stratum of(Diffusion diffusion, int[] nodes, double @Nullable [] chances) {
    return chances == null
        ? new Stratum(diffusion, Roots.among(nodes), false)
        : new Stratum(diffusion, Roots.weighted(nodes, chances), true);
  }

  /** How many nodes the samples stand for. There is nothing to draw if that is 0. */
  double total() {
    return roots.total();
  }

  /** Reverse reachable sets, root first. One that meets a sentinel keeps its root and that node. */
  Sampler sets(NodeSet sentinels) {
    return new Sets(this, sentinels);
  }

  /** Samples that raise the counter 0 if the seeds reach their root. */
  Sampler hits(NodeSet seeds) {
    return new Hits(this, seeds);
  }

  private WalkPlan plan(Graph graph, NodeSet stops, boolean wholeSets) {
    Triggering firstStep = forcesLiveArc ? SomeLiveArc.of(graph, diffusion) : null;
    Starts starts = new Starts((rng, index) -> roots.draw(rng), firstStep);
    return new WalkPlan(diffusion, starts, stops, wholeSets);
  }

  private record Sets(Stratum stratum, NodeSet sentinels) implements Sampler {
    @Override
    public Supplier<Drawer> prepare(Graph graph) {
      WalkPlan plan = stratum.plan(graph, sentinels, true);
      return () -> {
        int[] cut = new int[2];
        return plan.drawer(
            graph,
            (nodes, from, to, stop, sink) -> {
              if (stop == WalkPlan.NO_STOP) {
                sink.accept(nodes, from, to);
              } else {
                cut[0] = nodes[from];
                cut[1] = stop;
                sink.accept(cut, 0, cut[0] == stop ? 1 : 2);
              }
            });
      };
    }
  }

  private record Hits(Stratum stratum, NodeSet seeds) implements Sampler {
    @Override
    public Supplier<Drawer> prepare(Graph graph) {
      WalkPlan plan = stratum.plan(graph, seeds, false);
      return () -> plan.hits(graph, null);
    }
  }
}
