package dev.grapevine.abris;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.Sentinels;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.sampling.Grid;
import dev.grapevine.engine.select.Constraint;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The choosing strata, and the bound on the optimum that is fitted on them.
 *
 * <p>They start whole, because a giant cascade may cost more in disparity than it brings, and only
 * whole samples show that. If they grow large while the selection does start such a cascade, the
 * seeds that start it become {@link Sentinels}: they stay for good, and new samples end at them.
 */
final class ChoosingSamples {
  /** A round whose samples would take more bytes than this looks for a sentinel first. */
  private static final long LARGE = 16 << 20;

  private final Run run;
  private final FairSpread model;
  private final Constraint budget;
  private int[] sentinels = {};
  private List<Pool> pools;
  private OptimumBound bound;

  ChoosingSamples(Run run, FairSpread model, Constraint budget) {
    this.run = run;
    this.model = model;
    this.budget = budget;
    pools = model.strata().pools(run, "choose", NodeSet.EMPTY);
    bound = new OptimumBound(run, model, budget, sentinels);
  }

  /** Grows the strata for a round, and indexes them with the last selection as candidates. */
  Hypergraph grow(Round round, Selector selector, int[] last) {
    if (bytesPerDraw() * round.size() > LARGE) {
      Sentinels.another(run, model.graph(), pools.get(model.everyone()), last, sentinels.length)
          .ifPresent(this::cutAt);
    }
    for (int stratum = 0; stratum < pools.size(); stratum++) {
      pools
          .get(stratum)
          .growTo(Grid.atLeast(Math.min((double) round.size(), selector.enough(stratum))));
    }
    return new Hypergraph(run, model, budget, pools, last);
  }

  /** The seeds, led by the sentinels: the samples say nothing of a selection without those. */
  int[] withSentinels(int[] seeds) {
    return IntStream.concat(Arrays.stream(sentinels), Arrays.stream(seeds))
        .distinct()
        .limit(seeds.length)
        .toArray();
  }

  Candidate.Bound optimum(Round round, int[] candidates) {
    return bound.at(round, pools, candidates);
  }

  /** What one more sample of every stratum takes, as far as those so far show. */
  private double bytesPerDraw() {
    return pools.stream()
        .mapToDouble(
            pool ->
                pool.blocks().stream().mapToDouble(SampleBlock::bytes).sum()
                    / Math.max(1, pool.draws()))
        .sum();
  }

  private void cutAt(int sentinel) {
    sentinels = IntStream.concat(Arrays.stream(sentinels), IntStream.of(sentinel)).toArray();
    pools.forEach(Pool::close);
    bound.close();
    pools = model.strata().pools(run, "cut/" + sentinels.length, NodeSet.of(sentinels));
    bound = new OptimumBound(run, model, budget, sentinels);
  }
}
