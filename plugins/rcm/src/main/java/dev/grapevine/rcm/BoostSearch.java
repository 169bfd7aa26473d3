package dev.grapevine.rcm;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.engine.coverage.MaxCoverage;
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
import dev.grapevine.rcm.model.Prospects;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Chooses nodes to boost for fixed seeds, and certifies any choice. PRR graphs bound the optimum.
 * They choose too, until whole cascades prove cheaper or boosts prove to work together. A check
 * takes whichever of cascades and random roots is cheaper.
 */
final class BoostSearch implements Search {
  /** The parts of a round's work that go to choosing on cascades, and to picking among choices. */
  private static final double CHOOSING = 0.5;

  private static final double PICKING = 0.25;

  /** Greedy starts afresh until a round has this many worlds, as an early start fits noise. */
  private static final int SETTLED_RUNS = 2048;

  /** Boosts and their gain on the samples that picked them. */
  private record Choice(int[] boosts, double gain) {}

  private final Run run;
  private final Campaign campaign;
  private final Constraint budget;
  private final int[] seeds;
  private final int certain;
  private final Roots roots;
  private final Cascades cascades;
  private final Exchange exchange;
  private final CutBound cuts;
  private final Pool criticalSets;
  private final MaxCoverage coverage;
  private final double workPerRun;
  private boolean onCascades;
  private int[] best = {};
  private double lastRuns;
  private int checks;

  /** For a campaign that can gain something. */
  BoostSearch(Run run, Graph graph, Prospects prospects, Constraint budget) {
    this.run = run;
    campaign = prospects.campaign();
    this.budget = budget;
    seeds = campaign.seeds().toArray();
    certain = prospects.certain();
    roots = Roots.among(prospects.open());
    cascades = new Cascades(run, graph, campaign);
    exchange = new Exchange(run, graph, campaign);
    cuts = new CutBound(run, graph, campaign, roots, Knapsack.of(graph, budget));
    criticalSets = PrrPools.labels(run, cuts.graphs(), true);
    coverage = new MaxCoverage(run, graph.nodeCount(), budget);
    workPerRun = cascades.workPerRun(seeds);
  }

  @Override
  public Candidate choose(Round round) {
    if (choosesOnGraphs()) {
      int[] critical =
          coverage.picks(criticalSets.growTo(round.size())).stream().mapToInt(Pick::node).toArray();
      Choice greedy = pickOnGraphs(round, List.of(critical));
      if (choosesOnGraphs()) {
        Candidate.Bound bound = cuts.bound(round, greedy.boosts(), greedy.gain());
        return candidate(
            pickOnGraphs(round, List.of(critical, filled(new int[0], cuts.likeliest()))), bound);
      }
    }
    double runs = CHOOSING * runs(round.size());
    boolean afresh = lastRuns < SETTLED_RUNS;
    Plan start = afresh ? exchange.greedy(seeds, budget, runs / 2) : new Plan(seeds, best);
    Plan improved = exchange.improve(start, budget, afresh ? runs / 2 : runs);
    lastRuns = runs;
    // The relaxation sees boosts that gain only together.
    int[] relaxed = cuts.likeliest();
    return offer(
        round, List.of(filled(improved.boosts(), relaxed), best, filled(new int[0], relaxed)));
  }

  /** Certifies the best of some selections. */
  Candidate offer(Round round, List<int[]> proposed) {
    List<int[]> selections = proposed.stream().map(boosts -> filled(boosts, new int[0])).toList();
    Choice choice =
        choosesOnGraphs() ? pickOnGraphs(round, selections) : pickOnCascades(round, selections);
    return candidate(choice, cuts.bound(round, choice.boosts(), choice.gain()));
  }

  private boolean choosesOnGraphs() {
    return !onCascades && !cuts.hasBeenVeryWide();
  }

  private Choice pickOnGraphs(Round round, List<int[]> selections) {
    Pool graphs = cuts.graphs().growTo(round.size());
    double perGraph = roots.total() / round.size();
    Choice choice =
        selections.stream()
            .map(own -> new Choice(own, perGraph * PrrPools.wins(run, graphs, NodeSet.of(own))))
            .max(Comparator.comparingDouble(Choice::gain))
            .orElseThrow();
    onCascades = cascadesAreCheaper(choice);
    return choice;
  }

  private Choice pickOnCascades(Round round, List<int[]> selections) {
    List<Plan> plans = selections.stream().map(boosts -> new Plan(seeds, boosts)).toList();
    Cascades.Scores scores =
        cascades.play("pick/" + round.size(), PICKING * runs(round.size()), plans);
    int winner = scores.best(1);
    return new Choice(selections.get(winner), scores.gain(winner).mean());
  }

  /** One cascade says about as much as one root that is won. */
  private boolean cascadesAreCheaper(Choice choice) {
    return workPerRun * choice.gain() < cuts.workPerDraw() * roots.total();
  }

  private Candidate candidate(Choice choice, Candidate.Bound bound) {
    best = choice.boosts();
    boolean byCascades = cascadesAreCheaper(choice);

    return new Candidate(
        Arrays.stream(best).mapToObj(node -> new Pick(node, Pick.BOOST, 0)).toList(),
        choice.gain(),
        Optional.of(bound),
        check ->
            byCascades
                ? checkOnCascades(choice.boosts(), check)
                : checkOnRoots(choice.boosts(), check));
  }

  private Answer checkOnCascades(int[] boosts, Check check) {
    Cascades.Scores scores =
        cascades.play("check/" + checks++, runs(check.size()), List.of(new Plan(seeds, boosts)));
    List<Pick> picks = scores.picks();
    return Answer.of(
            picks.subList(seeds.length, picks.size()),
            scores.gain(0).interval(0, roots.total(), check.risk()))
        .withMetric("baseline", scores.total(0).mean() - scores.gain(0).mean());
  }

  private Answer checkOnRoots(int[] boosts, Check check) {
    GainSampler sampler = new GainSampler(campaign, roots, boosts);
    long[] counts = check.tally(sampler, sampler.counters());
    double perRoot = roots.total() / check.size();
    return Answer.of(
            IntStream.range(0, boosts.length)
                .mapToObj(i -> new Pick(boosts[i], Pick.BOOST, perRoot * counts[i]))
                .toList(),
            check.interval(Arrays.stream(counts, 0, boosts.length).sum(), roots.total()))
        .withMetric("baseline", certain + perRoot * counts[boosts.length]);
  }

  /** How many cascades are as much work as so many PRR graphs. */
  private double runs(long draws) {
    return draws * cuts.workPerDraw() / workPerRun;
  }

  private int[] filled(int[] first, int[] rest) {
    return budget.takeInOrder(IntStream.concat(Arrays.stream(first), Arrays.stream(rest)));
  }
}
