package dev.grapevine.tlrm.fairness;

import dev.grapevine.engine.bounds.Binomial;
import dev.grapevine.tlrm.model.Strata;
import dev.grapevine.tlrm.race.MonteCarlo;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;

/**
 * Bounds a selection's worst share from below, on the fresh samples of a check.
 *
 * <p>The selection is fixed before the check, and so is the group that it truly serves worst. The
 * least of the groups' bounds is at most that group's bound. So each group may spend the whole
 * risk, however many there are.
 */
public final class ShareBounds {
  private final Strata strata;
  private final GroupLosses losses;
  private final double risk;

  ShareBounds(Strata strata, GroupLosses losses, double risk) {
    this.strata = strata;
    this.losses = losses;
    this.risk = risk;
  }

  /**
   * From counts by group. Given how many victims a group has, the number saved is binomial. The
   * draws must have been planned before any was seen.
   */
  public double ofVictims(IntToLongFunction saved, IntToLongFunction reached) {
    return least(
        group ->
            reached.applyAsLong(group) == 0
                ? 0
                : Binomial.lower(saved.applyAsLong(group), reached.applyAsLong(group), risk)
                    * (1 - losses.partBeyondHorizon(group)));
  }

  /** From whole worlds: the least that is saved, over the most that is at stake. */
  public double ofWorlds(MonteCarlo.Outcomes outcomes) {
    return least(
        group -> {
          double saved = outcomes.saved(group).interval(0, strata.stake(group), risk / 2).lower();
          double lost = outcomes.lost(group).interval(0, strata.stake(group), risk / 2).upper();
          return saved <= 0 ? 0 : Math.min(1, saved / Math.min(saved + lost, losses.most(group)));
        });
  }

  private double least(IntToDoubleFunction bound) {
    return Arrays.stream(strata.atRisk()).mapToDouble(bound).min().orElse(Double.NaN);
  }
}
