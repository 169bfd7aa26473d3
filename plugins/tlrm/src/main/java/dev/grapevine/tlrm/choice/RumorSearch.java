package dev.grapevine.tlrm.choice;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Check;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.tlrm.model.Scenario;
import dev.grapevine.tlrm.model.Strata;
import dev.grapevine.tlrm.race.MonteCarlo;
import dev.grapevine.tlrm.report.Audit;
import dev.grapevine.tlrm.report.GroupReport;
import dev.grapevine.tlrm.report.Share;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Gives any of the family's algorithms its certificate. The optimum, which is fixed before any
 * sample is drawn, saves only victims whose cuts it hits, and the dual bounds those. The selection
 * is scored by playing fresh worlds, so no surrogate enters its interval.
 */
public final class RumorSearch implements Search {
  private static final int CHOSEN = 0;
  private static final int PLAIN = 1;
  private static final int FAIREST = 2;

  /** Further cuts are worth their work if the first ones leave a gap of this many deviations. */
  private static final double WIDE_GAP = 2;

  /** How many victims plain greedy saves on the choosing pool, and in a check. */
  public record Counts(double fitted, double checked) {}

  private final Run run;
  private final Sampling sampling;
  private final Scenario scenario;
  private final GroupReport report;
  private final double alpha;
  private final Choice.Maker maker;
  private final Pools pools;
  private final double scale;
  private Counts plainCounts = new Counts(0, 0);
  private int checks;

  public RumorSearch(
      Run run,
      Sampling sampling,
      Constraint budget,
      GroupReport report,
      double alpha,
      Choice.Maker maker) {
    this.run = run;
    this.sampling = sampling;
    this.report = report;
    this.alpha = alpha;
    this.maker = maker;
    scenario = sampling.scenario();
    scale = sampling.outbreak().victims().scale();
    pools = new Pools(run, sampling, budget);
  }

  @Override
  public Candidate choose(Round round) {
    try (Evidence evidence = pools.growTo(round.size())) {
      Choice choice = maker.choose(evidence);
      double hit = evidence.sandwich().upper().bound();
      double reached = choice.plain().value() / scale * round.size();
      if (hit - reached > WIDE_GAP * Math.sqrt(reached)) {
        hit = Math.min(hit, pools.boundByAllCuts(round.size(), choice.plain().seeds(), reached));
      }
      Strata.Exposure exposure = evidence.exposure();
      return new Candidate(
          choice.chosen().picks(),
          choice.chosen().value(),
          Optional.of(sampling.outbreak().bound(round, hit)),
          check -> score(choice, audit(choice, exposure, check), reached, check));
    }
  }

  /** How many victims the choosing pool has. */
  public long victims() {
    return pools.victims();
  }

  /** The counts of the latest check. */
  public Counts plainCounts() {
    return plainCounts;
  }

  private Audit audit(Choice choice, Strata.Exposure exposure, Check check) {
    List<int[]> campaigns =
        Stream.of(choice.chosen(), choice.plain(), choice.fairest()).map(Plan::seeds).toList();
    if (sampling.worlds().isEmpty()) {
      return Audit.ofVictims(scenario, sampling.outbreak(), check, exposure, campaigns);
    }
    int runs = sampling.worlds().get().inPlaceOf((double) check.size());
    MonteCarlo.Outcomes outcomes =
        new MonteCarlo(run, scenario).play("check/" + checks++, runs, campaigns);
    return Audit.ofWorlds(outcomes, sampling.worlds().get().atStake(), check.risk());
  }

  private Answer score(Choice choice, Audit audit, double plainFitted, Check check) {
    plainCounts = new Counts(plainFitted, audit.values()[PLAIN] / scale * check.size());
    Answer answer =
        Answer.of(choice.chosen().picks(), audit.avoided())
            .withMetric("baseline", audit.baseline());
    if (scenario.strata().groups().count() == 0) {
      return answer;
    }
    List<List<Share>> shares = audit.shares();
    answer = report.withShares(answer, shares.get(CHOSEN));
    answer =
        report.withFairness(
            answer, alpha, shares.get(CHOSEN), List.of(shares.get(PLAIN), shares.get(FAIREST)));
    answer =
        answer.withMetric("priceOfFairness", 1 - audit.values()[CHOSEN] / audit.values()[PLAIN]);
    return report.withDiagnosis(answer, shares.get(PLAIN), "a selection that ignores fairness");
  }
}
