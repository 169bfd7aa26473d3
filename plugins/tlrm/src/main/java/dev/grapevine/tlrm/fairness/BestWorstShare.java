package dev.grapevine.tlrm.fairness;

import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.bounds.Binomial;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.tlrm.choice.CutBound;
import dev.grapevine.tlrm.choice.Evidence;
import dev.grapevine.tlrm.choice.Greedy;
import dev.grapevine.tlrm.choice.Sampling;
import dev.grapevine.tlrm.model.Exposure;
import dev.grapevine.tlrm.model.GroupDraws;
import java.util.Optional;

/**
 * Bounds the best worst share of any feasible selection from above.
 *
 * <p>The fairest selection is fixed before any sample is drawn, and it saves a victim of any group
 * with at least the chance of its worst share. So among victims from any fixed mix of the groups,
 * the number that it saves is binomial with at least that chance, and is at most the {@link
 * CutBound}. No group's loss need be known.
 *
 * <p>The choosing pool mixes the groups by their losses, and gives such a bound at no cost. Where
 * some groups are much harder to help, a fresh pool that is drawn by a {@link GroupMix} does
 * better.
 */
final class BestWorstShare {
  /** A fresh pool is drawn if it is expected to lower the bound to this part. */
  private static final double WORTH_DRAWING = 0.97;

  private final Run run;
  private final Sampling sampling;
  private final Constraint budget;
  private final GroupLosses losses;
  private final GroupMix mix;
  private final int[] groups;
  private double upper = 1;
  private int pools;

  BestWorstShare(Run run, Sampling sampling, Constraint budget, Greedy greedy, GroupLosses losses) {
    this.run = run;
    this.sampling = sampling;
    this.budget = budget;
    this.losses = losses;
    mix = new GroupMix(greedy);
    groups = sampling.scenario().strata().atRisk();
  }

  /** The least bound so far. */
  double upper() {
    return upper;
  }

  /** Spends a risk on the main pool, of whose victims no selection saves more than {@code hit}. */
  void observe(Exposure main, double hit, double risk) {
    tighten(hit, main.victims(groups), sampling.groupDraws().byLoss(0).factors(), risk);
  }

  /** About what {@link #observe} will leave, before the further cuts are known. */
  double forecast(Evidence.Sandwich sandwich) {
    double victims = sandwich.exposure().victims(groups);
    double share = sandwich.upper().bound() / victims;
    return share < 1 ? Math.min(upper, share + Margins.of(share, victims)) : upper;
  }

  /** About what {@link #draw} will leave. */
  double forecast(double mixedShare, double victims) {
    // The dual also fits the pool's noise, by about a standard deviation for each seed.
    double expected =
        mixedShare
            + Margins.of(mixedShare, victims)
            + Math.sqrt(budget.k() * mixedShare / victims) / 2;
    return expected < WORTH_DRAWING * upper ? expected : upper;
  }

  /**
   * A mix for a fresh pool, unless not even one of so many victims could lower the bound.
   *
   * @param found the best worst share found, which no mix goes below
   */
  Optional<GroupMix.Fit> fit(Evidence evidence, double found, double victims) {
    return evidence.exposure().victims(groups) > 0 && forecast(found, victims) < upper
        ? Optional.of(mix.fit(evidence))
        : Optional.empty();
  }

  /**
   * Spends a risk on about so many fresh victims, if they are expected to lower the bound, and says
   * whether.
   */
  boolean draw(GroupMix.Fit fit, double victims, Exposure known, double affordable, double risk) {
    if (forecast(fit.share(), victims) >= upper) {
      return false;
    }
    sampling
        .groupDraws()
        .topUp(group -> fit.weights()[group] * victims, known, affordable)
        .ifPresent(draws -> draw(draws, fit, risk));
    return true;
  }

  private void draw(GroupDraws.Draws draws, GroupMix.Fit fit, double risk) {
    try (Pool samples = run.pool(sampling.grass(draws.victims()), "mix/" + pools++);
        CutBound cuts = new CutBound(run, sampling.scenario().graph(), budget, samples)) {
      Cover first = cuts.byFirstCuts(draws.count());
      long victims = samples.blocks().stream().mapToLong(SampleBlock::size).sum();
      tighten(
          cuts.byAllCuts(first, fit.seeds(), fit.share() * victims),
          (double) victims,
          draws.factors(),
          risk);
    }
  }

  private void tighten(double hit, double victims, double[] factors, double risk) {
    if (hit < victims) {
      double within = Binomial.upper((long) hit, (long) victims, risk);
      // The fairest selection may save all who lie beyond a horizon.
      upper = Math.min(upper, within + (1 - within) * losses.partBeyondHorizon(factors));
    }
  }
}
