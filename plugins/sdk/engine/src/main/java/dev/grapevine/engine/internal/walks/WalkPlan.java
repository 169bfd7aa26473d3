package dev.grapevine.engine.internal.walks;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.coverage.CoverageModel;
import dev.grapevine.engine.diffusion.Diffusion;
import org.jspecify.annotations.Nullable;

/**
 * What to walk, and what to keep of each walk.
 *
 * @param stops a walk ends as soon as it is known that one of these reaches its root
 * @param wholeSets whether the nodes of a walk are wanted, or only its root
 * @param longest a walk of more nodes is taken to have met a stop node, which is safe only for a
 *     bound from above
 */
public record WalkPlan(
    Diffusion diffusion, Starts starts, NodeSet stops, boolean wholeSets, int longest) {
  /** The length of walks that are never given up. */
  public static final int ENDLESS = Integer.MAX_VALUE;

  /** Stands for the stop node of a walk that met none. */
  public static final int NO_STOP = -1;

  public WalkPlan(Diffusion diffusion, Starts starts, NodeSet stops, boolean wholeSets) {
    this(diffusion, starts, stops, wholeSets, ENDLESS);
  }

  /** Turns a finished walk, with its root first, into a sample. */
  @FunctionalInterface
  public interface Delivery {
    void deliver(int[] nodes, int from, int to, int stop, Sampler.Sink sink);
  }

  /** Draws the sets of a {@link CoverageModel}, cut short at the stop nodes. */
  public Sampler.Drawer sets(Graph graph) {
    int[] cut = {0, CoverageModel.CUT};
    return drawer(
        graph,
        (nodes, from, to, stop, sink) -> {
          if (stop == NO_STOP) {
            sink.accept(nodes, from, to);
          } else {
            cut[0] = stop;
            sink.accept(cut, 0, cut.length);
          }
        });
  }

  /** Raises the counter 0 for a root that is reached, and 1 + g for each of its groups g. */
  public Sampler.Drawer hits(Graph graph, @Nullable Groups groups) {
    int[] counters = new int[groups == null ? 1 : 1 + groups.count()];
    return drawer(
        graph,
        (nodes, from, to, stop, sink) -> {
          int size = stop == NO_STOP ? 0 : 1;
          for (int i = 0; size > 0 && groups != null && i < groups.countOf(nodes[from]); i++) {
            counters[size++] = 1 + groups.groupOf(nodes[from], i);
          }
          sink.accept(counters, 0, size);
        });
  }

  /** The faster of the two ways to walk on this graph. Both give the same distribution. */
  public Sampler.Drawer drawer(Graph graph, Delivery delivery) {
    return diffusion == Diffusion.IC
            && !stops.isEmpty()
            && longest == ENDLESS
            && MeetingWalks.suit(graph)
        ? new MeetingWalks(graph, this, delivery)
        : new ReverseWalks(graph, this, delivery);
  }
}
