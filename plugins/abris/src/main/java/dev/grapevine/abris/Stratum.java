package dev.grapevine.abris;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Triggering;
import dev.grapevine.engine.internal.walks.SomeLiveArc;
import dev.grapevine.engine.internal.walks.Starts;
import dev.grapevine.engine.internal.walks.WalkPlan;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reverse walks from some nodes. Roots are drawn evenly, or else in proportion to their chance of a
 * live arc in, and then get one (as in SKIS; Nguyen, Nguyen, Phan and Dinh, 2017).
 *
 * <p>A block takes one root from each of equal stretches of the nodes. Its samples are independent
 * but not alike, which a {@link SignedBet} allows. They vary less, and read memory in order.
 *
 * @param upTo where roots get a live arc, the sum of the chances up to and with each node
 */
record Stratum(Diffusion diffusion, int[] nodes, double @Nullable [] upTo) implements Serializable {
  static Stratum of(Diffusion diffusion, int[] nodes, @Nullable SomeLiveArc live) {
    if (live == null) {
      return new Stratum(diffusion, nodes, null);
    }
    int[] drawn = Arrays.stream(nodes).filter(node -> live.chance(node) > 0).toArray();
    double[] upTo = new double[drawn.length];
    for (int i = 0; i < drawn.length; i++) {
      upTo[i] = (i == 0 ? 0 : upTo[i - 1]) + live.chance(drawn[i]);
    }
    return new Stratum(diffusion, drawn, upTo);
  }

  /** How many nodes the samples stand for. There is nothing to draw if that is 0. */
  double total() {
    return upTo == null || nodes.length == 0 ? nodes.length : upTo[nodes.length - 1];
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
    Triggering firstStep = upTo == null ? null : SomeLiveArc.of(graph, diffusion);
    Starts starts =
        new Starts() {
          @Override
          public int root(Rng rng, int index, int count) {
            return nodeAt((index + rng.nextDouble()) / count * total());
          }

          @Override
          public @Nullable Triggering firstStep() {
            return firstStep;
          }
        };
    return new WalkPlan(diffusion, starts, stops, wholeSets);
  }

  private int nodeAt(double point) {
    int found = upTo == null ? (int) point : Arrays.binarySearch(upTo, point);
    return nodes[Math.min(found < 0 ? ~found : found, nodes.length - 1)];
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
