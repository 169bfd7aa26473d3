package dev.grapevine.tlrm.report;

import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.internal.victims.Outbreak;
import dev.grapevine.engine.loop.Check;
import dev.grapevine.tlrm.fairness.FairnessCertificate;
import dev.grapevine.tlrm.fairness.ShareBounds;
import dev.grapevine.tlrm.model.GroupDraws;
import dev.grapevine.tlrm.model.Scenario;
import dev.grapevine.tlrm.model.Strata;
import dev.grapevine.tlrm.race.Fates;
import dev.grapevine.tlrm.race.MonteCarlo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/**
 * What the fresh samples of one check say about a few campaigns, all on the same worlds.
 *
 * @param avoided by the first campaign
 * @param worstShareLower a bound for the first campaign, or NaN if no group is at risk
 * @param values an estimate of what each campaign avoids
 * @param baseline the expected loss with no campaign
 * @param shares for each campaign, how each stratum fares
 */
public record Audit(
    Interval avoided,
    double worstShareLower,
    double[] values,
    double baseline,
    List<List<Share>> shares) {
  /** Spends a check on victims, with a top-up for the groups that need more. */
  public static Audit ofVictims(
      GroupDraws draws, FairnessCertificate fairness, Check check, List<int[]> seeds) {
    Scenario scenario = draws.scenario();
    Outbreak outbreak = draws.outbreak();
    ShareBounds bounds = fairness.begin(check);
    Optional<GroupDraws.Draws> topUp = fairness.topUp(check);
    Strata strata = scenario.strata();
    List<NodeSet> campaigns = seeds.stream().map(NodeSet::of).toList();
    Fates fates = new Fates(scenario.tcic(), outbreak.victims(), strata.groups(), campaigns);
    // Only these victims are drawn by their loss, so only they may bound the objective.
    long[] main = check.tally(fates, fates.counters());
    long[] all = main.clone();
    double[] rates = draws.byLoss(check.size()).rates();
    if (topUp.isPresent()) {
      Fates extra = new Fates(scenario.tcic(), topUp.get().victims(), strata.groups(), campaigns);
      long[] counts = check.tally(extra, extra.counters(), "top-up", topUp.get().count());
      double[] extraRates = topUp.get().rates();
      Arrays.setAll(all, counter -> all[counter] + counts[counter]);
      Arrays.setAll(rates, stratum -> rates[stratum] + extraRates[stratum]);
    }
    ToLongFunction<IntUnaryOperator> total =
        counter -> IntStream.range(0, strata.count()).map(counter).mapToLong(i -> main[i]).sum();
    double unit = outbreak.victims().scale() / check.size();
    double[] values = new double[seeds.size()];
    List<List<Share>> shares = new ArrayList<>();
    for (int lane = 0; lane < values.length; lane++) {
      int campaign = lane;
      values[campaign] = unit * total.applyAsLong(i -> fates.saved(i, campaign));
      shares.add(
          IntStream.range(0, strata.count())
              .mapToObj(
                  i ->
                      Share.counted(rates[i], all[fates.saved(i, campaign)], all[fates.reached(i)]))
              .toList());
    }
    Interval avoided =
        outbreak.interval(
            total.applyAsLong(i -> fates.saved(i, 0)), check.size(), fairness.rest(check.risk()));
    double worstShareLower =
        bounds.ofVictims(i -> all[fates.saved(i, 0)], i -> all[fates.reached(i)]);
    return new Audit(
        avoided, worstShareLower, values, unit * total.applyAsLong(fates::reached), shares);
  }

  /**
   * Spends a check on whole worlds that nothing else has seen, in none of which more than {@code
   * most} is lost.
   */
  public static Audit ofWorlds(
      MonteCarlo.Outcomes outcomes, double most, FairnessCertificate fairness, Check check) {
    return new Audit(
        outcomes.first().interval(0, most, fairness.rest(check.risk())),
        fairness.begin(check).ofWorlds(outcomes),
        IntStream.range(0, outcomes.campaigns()).mapToDouble(outcomes::total).toArray(),
        Arrays.stream(outcomes.baseLosses()).sum(),
        IntStream.range(0, outcomes.campaigns()).mapToObj(outcomes::shares).toList());
  }
}
