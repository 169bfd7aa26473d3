package dev.grapevine.abris;

import java.util.function.Supplier;
import dev.grapevine.engine.groups.GroupCoverage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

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

  private int[] last = {};

  @Override
  public int[] select(Hypergraph hypergraph) {
    FairSpread model = hypergraph.model;
    double draws = (double) hypergraph.draws(model.everyone());
    double share = Math.max(hypergraph.shares(hypergraph.widest())[model.everyone()], 1 / draws);
    SoftObjective judge = new SoftObjective(model, LAST_SOFTNESS * Math.sqrt(share / draws));
    List<Supplier<int[]>> starts = new ArrayList<>();
    if (last.length == 0 || hypergraph.size() <= SMALL) {
      starts.add(() -> improve(hypergraph, AbrisG.greedy(hypergraph), FIRST_SOFTNESS * share, judge));
      starts.add(() -> improve(hypergraph, hypergraph.cover(hypergraph.widest()), FIRST_SOFTNESS * share, judge));
    }
    if (last.length > 0) {
      starts.add(() -> improve(hypergraph, hypergraph.cover(last), judge.softness(), judge));
    }
    int[][] ends = new int[starts.size()][];
    hypergraph.run.parallel(ends.length, () -> i -> ends[i] = starts.get(i).get());
    last = Collections.max(Arrays.asList(ends), Comparator.comparingDouble(end -> judge.value(hypergraph.shares(end))));
    return last;
  }

  private static int[] improve(Hypergraph hypergraph, GroupCoverage coverage, double firstSoftness, SoftObjective judge) {
    for (double softness = firstSoftness; softness > judge.softness(); softness /= HARDENING) {
      Swaps.improve(hypergraph, coverage, new SoftObjective(hypergraph.model, softness));
    }
    Swaps.improve(hypergraph, coverage, judge);
    return coverage.nodes();
  }
}
