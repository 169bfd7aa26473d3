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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The choosing strata, and the bound on the optimum that is fitted on them.
 *
 * <p>They start whole, because a giant cascade may cost more in disparity than it brings, and only
 * whole samples show that. If they grow large while the selection does start such a cascade, the
 * seeds that start it become {@link Sentinels}: new samples end at them, and say nothing of a
 * selection without them. So the best selection that avoids the cascade is found first, and stays a
 * rival in every later round.
 */
final class ChoosingSamples {
  /** A round whose samples would take more bytes than this looks for a sentinel first. */
  private static final long LARGE = 16 << 20;

  private final Run run;
  private final FairSpread model;
  private final Constraint budget;
  private final List<Proposal> rivals = new ArrayList<>();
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
          .ifPresent(
              sentinel -> {
                selector.anew().ifPresent(own -> addRival(own, sentinel));
                cutAt(sentinel);
              });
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

  /** For each sentinel, the best selection found that does not start its cascade. */
  List<Proposal> rivals() {
    return List.copyOf(rivals);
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

  private void addRival(Selector selector, int sentinel) {
    // Those nodes start the same cascade that are in much the same large samples.
    long[] entries = new long[model.graph().nodeCount()];
    for (SampleBlock block : pools.get(model.everyone()).blocks()) {
      run.checkpoint();
      for (int sample = 0; sample < block.size(); sample++) {
        for (int i = block.begin(sample); i < block.end(sample); i++) {
          entries[block.values()[i]] += block.end(sample) - block.begin(sample);
        }
      }
    }
    NodeSet barred =
        NodeSet.where(
            model.graph(), node -> !budget.allows(node) || 2 * entries[node] > entries[sentinel]);
    if (entries.length - barred.size() >= budget.k()) {
      Constraint avoiding = Constraint.budget(budget.k(), barred);
      int[] kept = Arrays.stream(sentinels).filter(avoiding::allows).toArray();
      try (Hypergraph hypergraph = new Hypergraph(run, model, avoiding, pools, kept)) {
        int[] seeds =
            IntStream.concat(Arrays.stream(kept), Arrays.stream(selector.select(hypergraph)))
                .distinct()
                .limit(budget.k())
                .toArray();
        rivals.add(Proposal.of(hypergraph, seeds));
      }
    }
  }

  private void cutAt(int sentinel) {
    sentinels = IntStream.concat(Arrays.stream(sentinels), IntStream.of(sentinel)).toArray();
    pools.forEach(Pool::close);
    bound.close();
    pools = model.strata().pools(run, "cut/" + sentinels.length, NodeSet.of(sentinels));
    bound = new OptimumBound(run, model, budget, sentinels);
  }
}
