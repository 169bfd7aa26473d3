package dev.grapevine.rcm.boost;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.rcm.model.Boost;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** All that the samples of a boosting problem depend on, besides the graph. */
final class Campaign implements Serializable {
  /** A path with this many boosts is so rare that larger budgets share their samples. */
  private static final int LARGE_BUDGET = 8;

  final NodeSet seeds;
  final NodeSet infected;
  final NodeSet barred;
  final Boost boost;

  /** The most boost-only arcs on a path that matters. */
  final int depth;

  private transient @Nullable BoostArcs arcs;

  Campaign(NodeSet seeds, NodeSet infected, NodeSet barred, Boost boost, int k) {
    this.seeds = seeds;
    this.infected = infected;
    this.barred = barred;
    this.boost = boost;
    depth = k < LARGE_BUDGET ? k : Integer.MAX_VALUE;
  }

  /** The tables for the one graph of this campaign, built on first use. */
  synchronized BoostArcs arcs(Graph graph, Runnable checkpoint) {
    if (arcs == null) {
      arcs = new BoostArcs(graph, this, checkpoint);
    }
    return arcs;
  }
}
