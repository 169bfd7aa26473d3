package dev.grapevine.rcm;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.internal.dual.Knapsack;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Check;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.rcm.forward.Cascades;
import dev.grapevine.rcm.forward.Exchange;
import dev.grapevine.rcm.forward.Plan;
import dev.grapevine.rcm.model.Campaign;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Chooses nodes to boost for fixed seeds, and certifies any choice. Whole cascades choose and
 * check, since one costs only what the truth reaches. PRR graphs bound the optimum.
 */
final class BoostSearch implements Search {
  /** The parts of a round's work that go to choosing, and to picking among the choices. */
  private static final double CHOOSING = 0.5;

  private static final double PICKING = 0.25;

  /** Greedy starts afresh until a round has this many worlds, as an early start fits noise. */
  private static final int SETTLED_RUNS = 2048;

  private final Constraint budget;
  private final int[] seeds;
  private final int atStake;
  private final Cascades cascades;
  private final Exchange exchange;
  private final CutBound cuts;
  private final double workPerRun;
  private Plan best;
  private double lastRuns;
  private int checks;

  /** For a campaign that can gain something at the {@code open} nodes. */
  BoostSearch(Run run, Graph graph, Campaign campaign, int[] open, Constraint budget) {
    this.budget = budget;
    seeds = campaign.seeds().toArray();
    atStake = open.length;
    cascades = new Cascades(run, graph, campaign);
    exchange = new Exchange(run, graph, campaign);
    cuts = new CutBound(run, campaign, Roots.among(open), Knapsack.of(graph, budget));
    workPerRun = cascades.workPerRun(seeds);
    best = new Plan(seeds, new int[0]);
  }

  @Override
  public Candidate choose(Round round) {
    double runs = CHOOSING * runs(round.size());
    Plan start = lastRuns < SETTLED_RUNS ? exchange.greedy(seeds, budget.k(), runs / 2) : best;
    Plan improved = exchange.improve(start, budget.k(), lastRuns < SETTLED_RUNS ? runs / 2 : runs);
    lastRuns = runs;
    // The relaxation sees boosts that gain only together.
    int[] relaxed = cuts.likeliest();
    return offer(
        round,
        List.of(filled(improved.boosts(), relaxed), best.boosts(), filled(new int[0], relaxed)));
  }

  /** Certifies the best of some selections. */
  Candidate offer(Round round, List<int[]> selections) {
    List<Plan> plans = selections.stream().map(boosts -> new Plan(seeds, boosts)).toList();
    Cascades.Scores scores =
        cascades.play("pick/" + round.size(), PICKING * runs(round.size()), plans);
    int winner = scores.best(1);
    Plan plan = plans.get(winner);
    best = plan;
    double gain = scores.gain(winner).mean();
    return new Candidate(
        Arrays.stream(plan.boosts()).mapToObj(node -> new Pick(node, Pick.BOOST, 0)).toList(),
        gain,
        Optional.of(cuts.bound(round, plan.boosts(), gain)),
        check -> score(plan, check));
  }

  private Answer score(Plan plan, Check check) {
    Cascades.Scores scores = cascades.play("check/" + checks++, runs(check.size()), List.of(plan));
    List<Pick> picks = scores.picks();
    return Answer.of(
            picks.subList(seeds.length, picks.size()),
            scores.gain(0).interval(0, atStake, check.risk()))
        .withMetric("baseline", scores.total(0).mean() - scores.gain(0).mean());
  }

  /** How many cascades are as much work as so many PRR graphs. */
  private double runs(long draws) {
    return draws * cuts.workPerDraw() / workPerRun;
  }

  private int[] filled(int[] first, int[] rest) {
    return IntStream.concat(Arrays.stream(first), Arrays.stream(rest))
        .distinct()
        .limit(budget.k())
        .toArray();
  }
}
