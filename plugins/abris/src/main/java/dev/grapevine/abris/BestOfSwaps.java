package dev.grapevine.abris;

import dev.grapevine.engine.sampling.Grid;
import dev.grapevine.api.graph.NodeSet;
import java.util.function.Supplier;
import dev.grapevine.engine.groups.GroupCoverage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * The algorithm {@code auto}: {@link Swaps} from several starts, on an objective that hardens until
 * it is as sharp as the samples allow. The starts are ABRIS-G, plain greedy and the last round's
 * answer. On a large hypergraph, only that answer is taken further.
 */
final class BestOfSwaps implements Selector {
  /** The softness that a new start gets first, as a part of the share of all nodes. */
  private static final double FIRST_SOFTNESS = 0.1;

  private static final double HARDENING = 3;

  /** The last softness, in standard errors of a share. */
  private static final double LAST_SOFTNESS = 0.5;

  /** Fresh starts are tried on a hypergraph up to this size. */
  private static final long SMALL = 1 << 23;

  /** Shares are measured again on a hypergraph past this size, with so many times its samples. */
  private static final long MEASURED = 1 << 20;

  private static final int MEASURE_FACTOR = 8;

  private int[] last = {};

  @Override
  public int[] select(Hypergraph hypergraph) {
    FairSpread model = hypergraph.model;
    double draws = (double) hypergraph.draws(model.everyone());
    double share = Math.max(hypergraph.shares(hypergraph.widest())[model.everyone()], 1 / draws);
    SoftObjective sharp = new SoftObjective(model, LAST_SOFTNESS * Math.sqrt(share / draws));
    List<Supplier<GroupCoverage>> starts = new ArrayList<>();
    if (last.length == 0 || hypergraph.size() <= SMALL) {
      starts.add(() -> harden(hypergraph, AbrisG.greedy(hypergraph), FIRST_SOFTNESS * share, sharp));
      starts.add(() -> harden(hypergraph, hypergraph.cover(hypergraph.widest()), FIRST_SOFTNESS * share, sharp));
    }
    if (last.length > 0) {
      starts.add(() -> harden(hypergraph, hypergraph.cover(last), sharp.softness(), sharp));
    }
    GroupCoverage[] ends = new GroupCoverage[starts.size()];
    hypergraph.run.parallel(ends.length, () -> i -> ends[i] = starts.get(i).get());
    GroupCoverage best = Collections.max(Arrays.asList(ends), Comparator.comparingDouble(end -> sharp.value(end.shares())));
    if (hypergraph.size() > MEASURED && model.penalty() > 0) {
      rebalance(hypergraph, best, sharp);
    }
    last = best.nodes();
    return last;
  }

  private static GroupCoverage harden(Hypergraph hypergraph, GroupCoverage coverage, double firstSoftness, SoftObjective sharp) {
    for (double softness = firstSoftness; softness > sharp.softness(); softness /= HARDENING) {
      Swaps.improve(hypergraph, coverage, new SoftObjective(hypergraph.model, softness));
    }
    Swaps.improve(hypergraph, coverage, sharp);
    return coverage;
  }

  /**
   * Swaps level the shares on the samples, so the samples' errors become a real gap. Measuring one
   * selection is cheap, as nothing is stored and a walk ends at the first seed. The errors found
   * hold for nearby selections too, so a few more swaps close most of that gap.
   */
  private static void rebalance(Hypergraph hypergraph, GroupCoverage coverage, SoftObjective sharp) {
    FairSpread model = hypergraph.model;
    long draws = Grid.atLeast((double) MEASURE_FACTOR * hypergraph.draws(model.everyone()));
    double[] errors = model.strata().shares(hypergraph.run, "measure/" + draws, NodeSet.of(coverage.nodes()), draws);
    Arrays.setAll(errors, stratum -> errors[stratum] - coverage.share(stratum));
    Swaps.improve(hypergraph, coverage, sharp, errors);
  }
}
