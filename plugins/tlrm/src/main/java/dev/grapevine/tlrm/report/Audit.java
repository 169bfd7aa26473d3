package dev.grapevine.tlrm.report;

import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.internal.victims.Outbreak;
import dev.grapevine.engine.loop.Check;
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
 * @param avoided by the first campaign, at the check's risk
 * @param values an estimate of what each campaign avoids
 * @param baseline the expected loss with no campaign
 * @param shares for each campaign, how each stratum fares
 */
public record Audit(Interval avoided, double[] values, double baseline, List<List<Share>> shares) {
  /** Draws victims, with a top-up for the groups in which {@code known} expects few. */
  public static Audit ofVictims(
      Scenario scenario, Outbreak outbreak, Check check, Strata.Exposure known, List<int[]> seeds) {
    Strata strata = scenario.strata();
    List<NodeSet> campaigns = seeds.stream().map(NodeSet::of).toList();
    Fates fates = new Fates(scenario.tcic(), outbreak.victims(), strata.groups(), campaigns);
    // Only these victims are drawn by their loss, so only they may give an interval.
    long[] main = check.tally(fates, fates.counters());
    long[] all = main.clone();
    double[] rates = strata.rates(outbreak, check.size());
    Optional<Strata.TopUp> topUp =
        strata.topUp(outbreak, check.size(), known, known.scaledTo(rates));
    if (topUp.isPresent()) {
      Fates extra = new Fates(scenario.tcic(), topUp.get().victims(), strata.groups(), campaigns);
      long[] counts = check.tally(extra, extra.counters(), "top-up", topUp.get().draws());
      Arrays.setAll(all, counter -> all[counter] + counts[counter]);
      Arrays.setAll(rates, stratum -> rates[stratum] + topUp.get().rates()[stratum]);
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
    Interval avoided = outbreak.interval(check, total.applyAsLong(i -> fates.saved(i, 0)));
    return new Audit(avoided, values, unit * total.applyAsLong(fates::reached), shares);
  }

  /**
   * From whole worlds that nothing else has seen, in none of which more than {@code most} is lost.
   */
  public static Audit ofWorlds(MonteCarlo.Outcomes outcomes, double most, double risk) {
    return new Audit(
        outcomes.first().interval(0, most, risk),
        IntStream.range(0, outcomes.campaigns()).mapToDouble(outcomes::total).toArray(),
        Arrays.stream(outcomes.baseLosses()).sum(),
        IntStream.range(0, outcomes.campaigns()).mapToObj(outcomes::shares).toList());
  }
}
