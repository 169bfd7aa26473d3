package dev.grapevine.abris;

import dev.grapevine.engine.groups.GroupCoverage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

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

  /** A {@link Survey} corrects the shares on a hypergraph past this size. */
  private static final long SURVEYED = 1 << 20;

  /** The swaps after a survey bring errors of their own, which the next one corrects. */
  private static final int SURVEYS = 2;

  private int[] last = {};

  @Override
  public int[] select(Hypergraph hypergraph) {
    FairSpread model = hypergraph.model;
    double draws = (double) hypergraph.draws(model.everyone());
    double share = Math.max(hypergraph.widestShare(), 1 / draws);
    SoftObjective sharp = new SoftObjective(model, LAST_SOFTNESS * Math.sqrt(share / draws));
    List<Supplier<GroupCoverage>> starts = new ArrayList<>();
    if (last.length == 0 || hypergraph.size() <= SMALL) {
      starts.add(
          () -> harden(hypergraph, AbrisG.greedy(hypergraph), FIRST_SOFTNESS * share, sharp));
      starts.add(
          () ->
              harden(
                  hypergraph,
                  hypergraph.cover(hypergraph.widest()),
                  FIRST_SOFTNESS * share,
                  sharp));
    }
    if (last.length > 0) {
      starts.add(() -> harden(hypergraph, hypergraph.cover(last), sharp.softness(), sharp));
    }
    GroupCoverage[] ends = new GroupCoverage[starts.size()];
    hypergraph.run.parallel(ends.length, () -> i -> ends[i] = starts.get(i).get());
    GroupCoverage best =
        Collections.max(
            Arrays.asList(ends), Comparator.comparingDouble(end -> sharp.value(end.shares())));
    if (hypergraph.size() > SURVEYED && model.penalty() > 0) {
      for (int survey = 0; survey < SURVEYS; survey++) {
        rebalance(hypergraph, best, sharp, survey);
      }
    }
    last = best.nodes();
    return last;
  }

  @Override
  public Optional<Selector> anew() {
    return Optional.of(new BestOfSwaps());
  }

  private static GroupCoverage harden(
      Hypergraph hypergraph, GroupCoverage coverage, double firstSoftness, SoftObjective sharp) {
    for (double softness = firstSoftness; softness > sharp.softness(); softness /= HARDENING) {
      Swaps.improve(hypergraph, coverage, new SoftObjective(hypergraph.model, softness));
    }
    Swaps.improve(hypergraph, coverage, sharp);
    return coverage;
  }

  /**
   * Swaps level the shares on the samples, so the samples' errors become a real gap. The errors
   * that a survey finds hold for nearby selections too, so a few more swaps close most of that gap.
   */
  private static void rebalance(
      Hypergraph hypergraph, GroupCoverage coverage, SoftObjective sharp, int survey) {
    double[] errors = Survey.shares(hypergraph, survey, coverage.nodes(), coverage.shares());
    Arrays.setAll(errors, stratum -> errors[stratum] - coverage.share(stratum));
    Swaps.improve(hypergraph, coverage, sharp, errors);
  }
}
