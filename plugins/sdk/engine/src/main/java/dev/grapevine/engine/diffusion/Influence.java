package dev.grapevine.engine.diffusion;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.coverage.CoverageModel;
import dev.grapevine.engine.sampling.Roots;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The expected weight of the nodes that seeds reach, as coverage of reverse reachable sets (Borgs,
 * Brautbar, Chayes and Lucier, 2014): a set of seeds reaches a root exactly when it holds one of
 * the nodes with a live path to it. A sample costs time in proportion to its live arcs.
 */
public record Influence(Diffusion diffusion, Roots roots) implements CoverageModel {
  @Override
  public double scale() {
    return roots.total();
  }

  /** {@inheritDoc} A sample that is not cut short has its root first. */
  @Override
  public Sampler sets(NodeSet sentinels) {
    return new Sets(diffusion, roots, sentinels);
  }

  @Override
  public Sampler hits(NodeSet seeds) {
    return new Hits(diffusion, roots, seeds, null);
  }

  /**
   * As {@link #hits}, and a reached root also raises the counter 1 + g for each of its groups g.
   */
  public Sampler hitsByGroup(NodeSet seeds, Groups groups) {
    return new Hits(diffusion, roots, seeds, groups);
  }

  private record Sets(Diffusion diffusion, Roots roots, NodeSet sentinels) implements Sampler {
    @Override
    public Supplier<Drawer> prepare(Graph graph) {
      return () -> {
        int[] cut = {0, CoverageModel.CUT};
        return new ReverseWalks(
            graph, diffusion, roots, sentinels, (walks, sink) -> deliver(walks, cut, sink));
      };
    }

    private static void deliver(Visits walks, int[] cut, Sink sink) {
      int[] nodes = walks.sortByWalk();
      for (int walk = 0, from = 0; walk < walks.width(); from = walks.end(walk++)) {
        cut[0] = walks.stoppedAt(walk);
        if (cut[0] == Visits.RUNNING) {
          sink.accept(nodes, from, walks.end(walk));
        } else {
          sink.accept(cut, 0, cut.length);
        }
      }
    }
  }

  private record Hits(Diffusion diffusion, Roots roots, NodeSet seeds, @Nullable Groups groups)
      implements Sampler {
    @Override
    public Supplier<Drawer> prepare(Graph graph) {
      return () -> {
        int[] counters = new int[groups == null ? 1 : 1 + groups.count()];
        return new ReverseWalks(
            graph, diffusion, roots, seeds, (walks, sink) -> deliver(walks, counters, sink));
      };
    }

    private void deliver(Visits walks, int[] counters, Sink sink) {
      for (int walk = 0; walk < walks.width(); walk++) {
        int size = walks.stoppedAt(walk) == Visits.RUNNING ? 0 : 1;
        for (int i = 0; groups != null && size > 0 && i < groups.countOf(walks.node(walk)); i++) {
          counters[size++] = 1 + groups.groupOf(walks.node(walk), i);
        }
        sink.accept(counters, 0, size);
      }
    }
  }
}
