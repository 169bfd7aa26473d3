package dev.grapevine.tlrm.choice;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Check;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.tlrm.Grass;
import dev.grapevine.tlrm.SandwichRatio;
import dev.grapevine.tlrm.fairness.FairnessCertificate;
import dev.grapevine.tlrm.model.Scenario;
import dev.grapevine.tlrm.race.MonteCarlo;
import dev.grapevine.tlrm.report.Audit;
import dev.grapevine.tlrm.report.FairnessGoal;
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

  /** How many victims plain greedy saves on the choosing pool, and in a check. */
  public record Counts(double fitted, double checked) {}

  private final Run run;
  private final Sampling sampling;
  private final Scenario scenario;
  private final GroupReport report;
  private final FairnessCertificate fairness;
  private final FairnessGoal goal;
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
      FairnessCertificate fairness,
      FairnessGoal goal,
      Choice.Maker maker) {
    this.run = run;
    this.sampling = sampling;
    this.report = report;
    this.fairness = fairness;
    this.goal = goal;
    this.maker = maker;
    scenario = sampling.scenario();
    scale = sampling.outbreak().victims().scale();
    pools = new Pools(run, sampling, budget);
  }

  @Override
  public Candidate choose(Round round) {
    try (Evidence evidence = pools.growTo(round.size())) {
      Choice choice = maker.choose(evidence);
      double reached = choice.plain().value() / scale * round.size();
      double hit =
          pools.cutBound().byAllCuts(evidence.sandwich().upper(), choice.plain().seeds(), reached);
      Candidate.Bound optimum =
          sampling.outbreak().bound(new Round(round.size(), fairness.rest(round.risk())), hit);
      fairness.observe(round, evidence, choice, hit);
      double drawsPerVictim = (double) round.size() / victims();
      return new Candidate(
              choice.chosen().picks(),
              choice.chosen().value(),
              Optional.of(optimum),
              check -> score(choice, audit(choice, check), reached, check))
          .describedBy((answer, check) -> withSandwichRatio(answer, choice, check, drawsPerVictim));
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

  private Audit audit(Choice choice, Check check) {
    List<int[]> campaigns =
        Stream.of(choice.chosen(), choice.plain(), choice.fairest()).map(Plan::seeds).toList();
    if (sampling.worlds().isEmpty()) {
      return Audit.ofVictims(sampling.groupDraws(), fairness, check, campaigns);
    }
    int runs = sampling.worlds().get().inPlaceOf((double) check.size());
    MonteCarlo.Outcomes outcomes =
        new MonteCarlo(run, scenario).play("check/" + checks++, runs, campaigns);
    return Audit.ofWorlds(outcomes, sampling.worlds().get().atStake(), fairness, check);
  }

  private Answer withSandwichRatio(
      Answer answer, Choice choice, Check check, double drawsPerVictim) {
    Grass grass = sampling.grass(sampling.outbreak().victims());
    return choice
        .upperSide()
        .map(plan -> new SandwichRatio(grass, NodeSet.of(plan.seeds())))
        .map(ratio -> ratio.addTo(answer, check, drawsPerVictim))
        .orElse(answer);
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
    fairness.learn(shares.get(CHOSEN));
    answer =
        goal.judge(
            answer,
            shares.get(CHOSEN),
            List.of(shares.get(PLAIN), shares.get(FAIREST)),
            audit.worstShareLower(),
            fairness.upper());
    answer =
        answer.withMetric("priceOfFairness", 1 - audit.values()[CHOSEN] / audit.values()[PLAIN]);
    return report.withDiagnosis(answer, shares.get(PLAIN), "a selection that ignores fairness");
  }
}
