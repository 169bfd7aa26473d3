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
  private final NodeSet sure;
  private final NodeSet unreachable;
  private transient @Nullable Graph secondChances;

  /**
   * For at most k boosts.
   *
   * @param seeds those that are given; if there are none, any node may be chosen as one
   */
  public Campaign(NodeSet seeds, NodeSet infected, NodeSet barred, Boost boost, int k) {
    this(seeds, infected, barred, boost, k, seeds, NodeSet.EMPTY);
  }

  private Campaign(
      NodeSet seeds,
      NodeSet infected,
      NodeSet barred,
      Boost boost,
      int k,
      NodeSet sure,
      NodeSet unreachable) {
    this.sure = sure;
    this.unreachable = unreachable;
    this.seeds = seeds;
    this.infected = infected;
    this.barred = barred;
    this.boost = boost;
    depth = k < LARGE_BUDGET ? k : Integer.MAX_VALUE;
  }

  /** The same campaign, whose searches skip what the graph alone settles. */
  Campaign knowing(Graph graph, NodeSet sure, NodeSet unreachable) {
    Campaign known = new Campaign(seeds, infected, barred, boost, depth, sure, unreachable);
    known.secondChances = secondChances(graph);
    return known;
  }

  /** The seeds, and any nodes that they are known to reach in every world. */
  public NodeSet sure() {
    return sure;
  }

  /** Nodes that are known to stay without the truth, whatever is boosted. */
  public NodeSet unreachable() {
    return unreachable;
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

  /** The {@link Boost#secondChances} of every allowed node. They are built on first use. */
  public synchronized Graph secondChances(Graph graph) {
    if (secondChances == null) {
      secondChances = boost.secondChances(graph, node -> !barred.contains(node));
    }
    return secondChances;
  }
}
