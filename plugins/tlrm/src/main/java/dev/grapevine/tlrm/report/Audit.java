package dev.grapevine.tlrm.report;

import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.loop.Check;
import dev.grapevine.tlrm.model.Scenario;
import dev.grapevine.tlrm.model.Strata;
import dev.grapevine.tlrm.world.Fates;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What the fresh samples of one check say about a few campaigns, all on the same worlds. */
public final class Audit {
  private final Strata strata;
  private final Fates fates;
  private final long size;

  /** The counters for roots drawn by loss, which alone may give an interval. */
  private final long[] main;

  /** The same with the top-up. */
  private final long[] all;

  private final Strata.Exposure exposure;

  /** Draws the check, with a top-up for the groups in which {@code known} expects few roots. */
  public Audit(Scenario scenario, Check check, Strata.Exposure known, List<NodeSet> campaigns) {
    strata = scenario.strata();
    size = check.size();
    fates = new Fates(scenario.tcic(), strata.roots(), strata.groups(), campaigns);
    main = check.tally(fates, fates.counters());
    all = main.clone();
    double[] draws = strata.expected(size);
    Optional<Strata.TopUp> topUp = strata.topUp(size, known, known.scaledTo(draws));
    if (topUp.isPresent()) {
      Fates extra = new Fates(scenario.tcic(), topUp.get().roots(), strata.groups(), campaigns);
      long[] counts = check.tally(extra, extra.counters(), "top-up", topUp.get().draws());
      Arrays.setAll(all, counter -> all[counter] + counts[counter]);
      Arrays.setAll(draws, stratum -> draws[stratum] + topUp.get().expected()[stratum]);
    }
    exposure =
        new Strata.Exposure(
            draws,
            IntStream.range(0, draws.length)
                .mapToDouble(i -> (double) all[fates.reached(i)])
                .toArray());
  }

  /** How many of the check's own draws a campaign saves. */
  public long saved(int campaign) {
    return IntStream.range(0, strata.count()).mapToLong(i -> main[fates.saved(i, campaign)]).sum();
  }

  /** The expected loss with no campaign. */
  public double baseline() {
    long reached = IntStream.range(0, strata.count()).mapToLong(i -> main[fates.reached(i)]).sum();
    return strata.roots().total() * reached / size;
  }

  /** How each group fares under a campaign. */
  public List<Share> shares(int campaign) {
    double[] losses = strata.baseLosses(exposure);
    return IntStream.range(0, strata.groups().count())
        .mapToObj(
            i -> Share.counted(losses[i], all[fates.saved(i, campaign)], all[fates.reached(i)]))
        .toList();
  }
}
