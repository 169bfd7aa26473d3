package dev.grapevine.rcm.model;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** What all selections of one problem have in common, and all that its samples depend on. */
public final class Campaign implements Serializable {
  /** A path with this many boosts is so rare that larger budgets share their samples. */
  private static final int LARGE_BUDGET = 8;

  private final NodeSet seeds;
  private final NodeSet infected;
  private final NodeSet barred;
  private final Boost boost;
  private final int depth;
  private transient @Nullable Graph boosted;

  /**
   * For at most k boosts.
   *
   * @param seeds those that are given; if there are none, any node may be chosen as one
   */
  public Campaign(NodeSet seeds, NodeSet infected, NodeSet barred, Boost boost, int k) {
    this.seeds = seeds;
    this.infected = infected;
    this.barred = barred;
    this.boost = boost;
    depth = k < LARGE_BUDGET ? k : Integer.MAX_VALUE;
  }

  public NodeSet seeds() {
    return seeds;
  }

  public NodeSet infected() {
    return infected;
  }

  /** The nodes that may be neither seeded nor boosted. */
  public NodeSet barred() {
    return barred;
  }

  /** The most items on a path that matters. */
  public int depth() {
    return depth;
  }

  /** The one graph of this campaign with every allowed node boosted. It is built on first use. */
  public synchronized Graph boosted(Graph graph) {
    if (boosted == null) {
      boosted = boost.applyTo(graph, node -> !barred.contains(node));
    }
    return boosted;
  }
}
