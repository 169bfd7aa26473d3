package dev.grapevine.abris;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.coverage.MaxCoverage;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.sampling.Grid;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.select.Constraint;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the optimum, which the paper does not.
 *
 * <p>Under any {@link Tariff} the objective is at most a weighted spread, and that is bounded as in
 * influence maximization: by the dual on a pool whose roots are drawn in proportion to the weights.
 * The tariff is fitted on the choosing strata alone, and until it is final each round gets a new
 * pool. So the roots' weights are fixed before their samples, and each size has just one pool.
 * Samples that are cut at a sentinel count as hit, so the bound holds for sets without it too.
 */
final class OptimumBound implements AutoCloseable {
  private final Run run;
  private final FairSpread model;
  private final Constraint budget;
  private final int[] sentinels;
  private final TariffFit fit;
  private @Nullable Bounding bounding;

  private record Bounding(double scale, Pool pool, MaxCoverage coverage) {}

  OptimumBound(Run run, FairSpread model, Constraint budget, int[] sentinels) {
    this.run = run;
    this.model = model;
    this.budget = budget;
    this.sentinels = sentinels;
    fit = new TariffFit(run, model, budget);
  }

  /** Spends the round's risk on one pool, whose size follows from the round's alone. */
  Candidate.Bound at(Round round, List<Pool> strata, int[] candidates) {
    if (bounding == null || !fit.isFinal()) {
      close();
      bounding = open(fit.on(strata, candidates), "bound/" + round.size());
    }
    // One pool faces all the groups here, so it grows with their number.
    long size = Grid.atLeast(round.size() * Math.max(1, model.everyone() / 4.0));
    Cover cover = bounding.coverage().cover(bounding.pool().growTo(size), sentinels);
    return new Round(size, round.risk()).bound(cover.bound(), bounding.scale());
  }

  @Override
  public void close() {
    if (bounding != null) {
      bounding.pool().close();
    }
  }

  private Bounding open(Tariff tariff, String name) {
    int nodes = model.graph().nodeCount();
    Roots roots = Roots.weighted(IntStream.range(0, nodes).mapToDouble(tariff::weight).toArray());
    Pool pool = run.pool(new Influence(model.diffusion(), roots).sets(NodeSet.of(sentinels)), name);
    return new Bounding(roots.total(), pool, new MaxCoverage(run, nodes, budget));
  }
}
