package dev.grapevine.abris;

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
 * answer. On a large hypergraph, only the best of them is taken further.
 */
final class BestOfSwaps implements Selector {
  /** The softness that a new start gets first, as a part of the share of all nodes. */
  private static final double FIRST_SOFTNESS = 0.1;

  private static final double HARDENING = 3;

  /** The last softness, in standard errors of a share. */
  private static final double LAST_SOFTNESS = 0.5;

  /** Every start is improved on a hypergraph up to this size. */
  private static final long SMALL = 1 << 23;

  private int[] last = {};

  /** Seeds and their soft objective, with the softness at which to improve them first. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Start(int[] seeds, double value, double softness) {}

  @Override
  public int[] select(Hypergraph hypergraph) {
    FairSpread model = hypergraph.model;
    GroupCoverage lagging = AbrisG.greedy(hypergraph);
    double draws = (double) hypergraph.draws(model.everyone());
    double share = Math.max(lagging.share(model.everyone()), 1 / draws);
    SoftObjective judge = new SoftObjective(model, LAST_SOFTNESS * Math.sqrt(share / draws));
    List<Start> all = new ArrayList<>();
    all.add(start(lagging, judge, FIRST_SOFTNESS * share));
    all.add(start(hypergraph.cover(hypergraph.widest()), judge, FIRST_SOFTNESS * share));
    if (last.length > 0) {
      all.add(start(hypergraph.cover(last), judge, judge.softness()));
    }
    List<Start> starts = hypergraph.size() <= SMALL ? all : List.of(best(all));
    Start[] ends = new Start[starts.size()];
    hypergraph.run.parallel(
        ends.length, () -> i -> ends[i] = improve(hypergraph, starts.get(i), judge));
    last = best(Stream.concat(Arrays.stream(ends), all.stream()).toList()).seeds();
    return last;
  }

  private static Start improve(Hypergraph hypergraph, Start start, SoftObjective judge) {
    GroupCoverage coverage = hypergraph.cover(start.seeds());
    for (double softness = start.softness(); softness > judge.softness(); softness /= HARDENING) {
      Swaps.improve(hypergraph, coverage, new SoftObjective(hypergraph.model, softness));
    }
    Swaps.improve(hypergraph, coverage, judge);
    return start(coverage, judge, judge.softness());
  }

  private static Start start(GroupCoverage coverage, SoftObjective judge, double softness) {
    return new Start(coverage.nodes(), judge.value(coverage.shares()), softness);
  }

  private static Start best(List<Start> starts) {
    return Collections.max(starts, Comparator.comparingDouble(Start::value));
  }
}
