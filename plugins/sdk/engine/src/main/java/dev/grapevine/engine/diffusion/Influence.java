package dev.grapevine.engine.diffusion;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.coverage.CoverageModel;
import dev.grapevine.engine.internal.walks.Starts;
import dev.grapevine.engine.internal.walks.WalkPlan;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.select.Constraint;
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
    return new Sets(diffusion, roots, sentinels, false);
  }

  /**
   * Sets that all have their root first. One that meets a sentinel keeps only its root and that
   * node, so they measure just the selections that hold every sentinel, and bound no optimum.
   */
  public Sampler rootedSets(NodeSet sentinels) {
    return sentinels.isEmpty() ? sets(sentinels) : new Sets(diffusion, roots, sentinels, true);
  }

  @Override
  public Sampler hits(NodeSet seeds) {
    return new Hits(diffusion, roots, seeds, null);
  }

  @Override
  public boolean complete(
      Run run, Graph graph, Constraint constraint, Constraint.Selection selection) {
    return new Completion(run, graph, diffusion, roots.weights(graph.nodeCount()), selection)
        .spend(constraint);
  }

  /**
   * As {@link #hits}, and a reached root also raises the counter 1 + g for each of its groups g.
   */
  public Sampler hitsByGroup(NodeSet seeds, Groups groups) {
    return new Hits(diffusion, roots, seeds, groups);
  }

  private record Sets(Diffusion diffusion, Roots roots, NodeSet sentinels, boolean rooted)
      implements Sampler {
    @Override
    public Supplier<Drawer> prepare(Graph graph) {
      WalkPlan plan = new WalkPlan(diffusion, Starts.at(roots), sentinels, true);
      return () -> rooted ? plan.drawer(graph, keepingRoot()) : plan.sets(graph);
    }

    private static WalkPlan.Delivery keepingRoot() {
      int[] ends = new int[2];
      return (nodes, from, to, stop, sink) -> {
        if (stop == WalkPlan.NO_STOP) {
          sink.accept(nodes, from, to);
        } else {
          ends[0] = nodes[from];
          ends[1] = stop;
          sink.accept(ends, 0, ends[0] == stop ? 1 : 2);
        }
      };
    }
  }

  private record Hits(Diffusion diffusion, Roots roots, NodeSet seeds, @Nullable Groups groups)
      implements Sampler {
    @Override
    public Supplier<Drawer> prepare(Graph graph) {
      WalkPlan plan = new WalkPlan(diffusion, Starts.at(roots), seeds, false);
      return () -> plan.hits(graph, groups);
    }
  }
}
