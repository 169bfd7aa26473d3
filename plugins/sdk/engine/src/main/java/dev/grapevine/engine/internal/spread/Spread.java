package dev.grapevine.engine.internal.spread;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.coverage.CoverageModel;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.internal.coverage.ExactPart;
import dev.grapevine.engine.internal.walks.SomeLiveArc;
import dev.grapevine.engine.internal.walks.WalkPlan;
import dev.grapevine.engine.select.Constraint;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The expected weight that seeds reach: the sum of their {@link #exact} amounts, plus {@link
 * #scale} times the chance that they meet a reverse reachable set.
 *
 * <p>Under small probabilities nearly every set is its root alone, which only that root can win. So
 * that case is counted exactly, and only roots with a live arc in are drawn (as in SKIS; Nguyen,
 * Nguyen, Phan and Dinh, 2017). Where most roots have a live arc, the sets are {@link Influence}'s
 * and nothing is exact.
 */
public final class Spread implements CoverageModel, ExactPart.Model {
  /** The split repays its tables if it leaves less than this part of the weight to be sampled. */
  private static final double MOST_LIVE = 0.4;

  /** Weights beyond this are not split, as their parts could overflow or vanish. */
  private static final double EXTREME = 1e100;

  private static final int PROBES = 512;

  private static final long BYTES_PER_NODE = 10;

  private final Graph graph;
  private final Influence influence;
  private final double @Nullable [] weights;
  private final @Nullable Split split;

  private Spread(Run run, Graph graph, Influence influence) {
    this.graph = graph;
    this.influence = influence;
    weights = influence.roots().isAll() ? null : influence.roots().weights(graph.nodeCount());
    if (total() > 1 / EXTREME && total() < EXTREME && liveShare() < MOST_LIVE) {
      run.reserve(BYTES_PER_NODE * graph.nodeCount());
      split = new Split(graph, diffusion(), weights, total());
    } else {
      split = null;
    }
  }

  /** The same objective as an influence has, split where that pays. */
  public static Spread of(Run run, Graph graph, Influence influence) {
    return new Spread(run, graph, influence);
  }

  /** The weight of all nodes. */
  public double total() {
    return influence.scale();
  }

  public double weight(int node) {
    return weights == null ? 1 : weights[node];
  }

  /** Whether some of the objective is counted exactly. */
  public boolean isSplit() {
    return split != null;
  }

  /** What a seed adds beside the sets that it hits: its own weight where no arc into it is live. */
  public double exact(int node) {
    return split == null ? 0 : weight(node) * (1 - split.arcs(graph).chance(node));
  }

  @Override
  public double scale() {
    return split == null ? total() : split.scale();
  }

  /** {@inheritDoc} A sample that is not cut short has its root first. */
  @Override
  public Sampler sets(NodeSet sentinels) {
    return sets(sentinels, WalkPlan.ENDLESS);
  }

  /** Sets that are also cut short past a length, as if they had met the first sentinel. */
  Sampler sets(NodeSet sentinels, int longest) {
    return new SpreadSampler(diffusion(), influence.roots(), split, sentinels, true, longest, null);
  }

  @Override
  public Sampler hits(NodeSet seeds) {
    return new SpreadSampler(
        diffusion(), influence.roots(), split, seeds, false, WalkPlan.ENDLESS, null);
  }

  /** As {@link #hits}, and a reached root also raises the counter 1 + g for each of its groups. */
  public Sampler hitsByGroup(NodeSet seeds, Groups groups) {
    return new SpreadSampler(
        diffusion(), influence.roots(), split, seeds, false, WalkPlan.ENDLESS, groups);
  }

  @Override
  public boolean complete(
      Run run, Graph graph, Constraint constraint, Constraint.Selection selection) {
    return influence.complete(run, graph, constraint, selection);
  }

  @Override
  public Optional<ExactPart> exactPart() {
    if (split == null) {
      return Optional.empty();
    }
    SomeLiveArc arcs = split.arcs(graph);
    double perWeight = 1 / split.scale();
    return Optional.of(
        (node, draws) ->
            (int) Math.ceil(weight(node) * (1 - arcs.chance(node)) * perWeight * draws));
  }

  /** How many of the samples that a pick of greedy gains were drawn, and not counted exactly. */
  double sampled(Pick pick, long draws) {
    return Math.max(0, pick.gain() - exact(pick.node()) / scale() * draws);
  }

  /** The most of them that being the luckiest of all nodes can explain. */
  double luck(Pick pick, long draws) {
    double luckiest = 2 * Math.log(graph.nodeCount() + 1.0);
    return 1 + Math.sqrt(luckiest * sampled(pick, draws));
  }

  Graph graph() {
    return graph;
  }

  Diffusion diffusion() {
    return influence.diffusion();
  }

  /** By a fixed probe, so that the samplers depend on the problem alone. */
  private double liveShare() {
    Rng rng = Rng.of(0, "live share", 0);
    double sum = 0;
    long arcs = 0;
    int probes = 0;
    for (; probes < PROBES && arcs <= graph.arcCount() + (long) PROBES; probes++) {
      int root = influence.roots().draw(rng);
      sum += SomeLiveArc.chance(graph.in(), diffusion(), root);
      arcs += graph.in().degree(root);
    }
    return sum / probes;
  }
}
