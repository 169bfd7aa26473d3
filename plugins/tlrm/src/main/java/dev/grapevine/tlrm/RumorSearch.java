package dev.grapevine.tlrm;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Check;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.tlrm.choice.Choice;
import dev.grapevine.tlrm.choice.Evidence;
import dev.grapevine.tlrm.choice.Pools;
import dev.grapevine.tlrm.model.Scenario;
import dev.grapevine.tlrm.model.Strata;
import dev.grapevine.tlrm.report.Audit;
import dev.grapevine.tlrm.report.GroupReport;
import dev.grapevine.tlrm.report.Share;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Gives any of the family's algorithms its certificate. The optimum, which is fixed before any
 * sample is drawn, saves no more roots than it hits upper sets, and the dual bounds those. The
 * selection is scored by playing fresh worlds, so no surrogate enters its interval.
 */
final class RumorSearch implements Search {
  private static final int CHOSEN = 0;
  private static final int PLAIN = 1;
  private static final int FAIREST = 2;

  /** How many roots plain greedy saves on the choosing pool, and in a check. */
  record Counts(double fitted, double checked) {}

  private final Scenario scenario;
  private final GroupReport report;
  private final double alpha;
  private final Choice.Maker maker;
  private final Pools pools;
  private Counts plainCounts = new Counts(0, 0);

  RumorSearch(
      Run run,
      Scenario scenario,
      Constraint budget,
      GroupReport report,
      double alpha,
      Choice.Maker maker) {
    this.scenario = scenario;
    this.report = report;
    this.alpha = alpha;
    this.maker = maker;
    pools = new Pools(run, scenario, budget);
  }

  @Override
  public Candidate choose(Round round) {
    try (Evidence evidence = pools.growTo(round.size())) {
      Choice choice = maker.choose(evidence);
      double hit = evidence.sandwich().upper().bound();
      Strata.Exposure exposure = evidence.exposure();
      return new Candidate(
          choice.chosen().picks(),
          choice.chosen().value(),
          Optional.of(round.bound(hit, scenario.strata().roots().total())),
          check -> score(choice, exposure, round, check));
    }
  }

  /** The counts of the latest check. */
  Counts plainCounts() {
    return plainCounts;
  }

  private Answer score(Choice choice, Strata.Exposure exposure, Round round, Check check) {
    List<NodeSet> campaigns =
        Stream.of(choice.chosen(), choice.plain(), choice.fairest())
            .map(plan -> NodeSet.of(plan.seeds()))
            .toList();
    Audit audit = new Audit(scenario, check, exposure, campaigns);
    double scale = scenario.strata().roots().total();
    double plainSaved = (double) audit.saved(PLAIN);
    plainCounts = new Counts(choice.plain().value() / scale * round.size(), plainSaved);
    Answer answer =
        Answer.of(choice.chosen().picks(), check.interval(audit.saved(CHOSEN), scale))
            .withMetric("baseline", audit.baseline());
    if (scenario.strata().groups().count() == 0) {
      return answer;
    }
    List<Share> shares = audit.shares(CHOSEN);
    answer = report.withShares(answer, shares);
    answer =
        report.withFairness(
            answer, alpha, shares, List.of(audit.shares(PLAIN), audit.shares(FAIREST)));
    answer = answer.withMetric("priceOfFairness", 1 - audit.saved(CHOSEN) / plainSaved);
    return report.withDiagnosis(answer, audit.shares(PLAIN), "a selection that ignores fairness");
  }
}
