package dev.grapevine.rps;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.coverage.MaxCoverage;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.loop.Step;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.select.Constraint;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The paper's node selection (Algorithm 1): greedy coverage of saviour sets, here with the dual
 * bound on the optimum. It starts on a {@link Pilot}, where the only bound is the whole loss.
 */
final class PreventionSearch implements Search {
  /** The pilot decides when it ends, so each pool has a fixed part of every round's risk. */
  private static final double PILOT_RISK = 0.1;

  /** Seeds chosen on fewer victims are visibly worse, even where they meet a loose target. */
  private static final int FEWEST_VICTIMS = 2048;

  /** Where victims are too rare to find that many in this many draws, the target alone decides. */
  private static final long MOST_EXTRA_DRAWS = 1 << 22;

  private final Run run;
  private final Graph graph;
  private final Rumor rumor;
  private final Victims victims;
  private final Frontline frontline;
  private final Constraint budget;
  private final Pool pilot;
  private Pool pool;
  private MaxCoverage coverage;
  private int[] sentinels = {};
  private Cover cover = new Cover(List.of(), 0, 0);

  PreventionSearch(
      Run run, Graph graph, Rumor rumor, Victims victims, Frontline frontline, Constraint budget) {
    this.run = run;
    this.graph = graph;
    this.rumor = rumor;
    this.victims = victims;
    this.frontline = frontline;
    this.budget = budget;
    pilot = run.pool(new SaviourSets(rumor, victims, null, Pilot.LARGEST_SET), "pilot");
    pool = pilot;
    coverage = new MaxCoverage(run, graph.nodeCount(), budget);
  }

  @Override
  public long firstSize() {
    return 256;
  }

  /** Proposes greedy's selection. */
  @Override
  public Candidate choose(Round round) {
    Candidate.Bound bound = advance(round);
    List<Pick> picks = frontline.complete(scaled(cover.picks(), pool), budget);
    Candidate candidate = candidate(picks, bound);
    if (picks.size() == budget.k() || frontline.isSealedBy(picks)) {
      return candidate;
    }
    return candidate.describedBy(
        (answer, check) ->
            answer.withNote(
                "The rest of the budget is unspent: no node that may be chosen saved anything more"
                    + " in the samples."));
  }

  /** Proposes seeds that were chosen some other way, with the same certificate. */
  Candidate offer(Round round, int[] seeds) {
    Candidate.Bound bound = advance(round);
    Pool uncut = sentinels.length == 0 ? pool : pilot;
    return candidate(scaled(MaxCoverage.gains(run, uncut, graph.nodeCount(), seeds), uncut), bound);
  }

  /** A search that proposes the same seeds in every round. */
  Search offering(int[] seeds) {
    return round -> offer(round, seeds);
  }

  /** Holds a rule back until the pilot is over, and the seeds rest on enough victims. */
  StoppingRule onceInformed(StoppingRule rule) {
    return progress -> {
      double size = (double) progress.chooseSize();
      double lacking = (double) FEWEST_VICTIMS / Math.max(1, Pilot.victims(pool));
      double check = (double) progress.checkSize();
      if (size >= MOST_EXTRA_DRAWS || (lacking <= 1 && !isPiloting())) {
        return rule.next(progress);
      }
      double next = size * Math.min(Math.max(1.05 * lacking, 1.2), isPiloting() ? 4 : 8);
      return new Step.Draw(
          next, isPiloting() && !Pilot.isOver(pilot) ? next : Math.max(check, next / 2));
    };
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean isPiloting() {
    return pool == pilot;
  }

  /** Covers a pool of the round's size, and bounds the optimum on it. */
  private Candidate.Bound advance(Round round) {
    if (isPiloting() && Pilot.isOver(pilot)) {
      sentinels = Pilot.sentinels(run, pilot, cover, budget.k());
      Roads roads = sentinels.length == 0 ? null : roads(sentinels);
      pool = run.pool(new SaviourSets(rumor, victims, roads, SaviourSets.NO_LIMIT), "choose");
      coverage = new MaxCoverage(run, graph.nodeCount(), budget);
    }
    cover = coverage.cover(pool.growTo(round.size()), sentinels);
    double all = (double) Pilot.victims(pool);
    double risk = round.risk() * (isPiloting() ? PILOT_RISK : 1 - PILOT_RISK);
    return new Round(round.size(), risk)
        .bound(isPiloting() ? all : Math.min(cover.bound(), all), victims.scale());
  }

  private List<Pick> scaled(List<Pick> counted, Pool countedOn) {
    double perSample = victims.scale() / countedOn.draws();
    return counted.stream().map(pick -> Pick.seed(pick.node(), pick.gain() * perSample)).toList();
  }

  private Candidate candidate(List<Pick> picks, Candidate.Bound bound) {
    Sampler rescues =
        new Rescues(rumor, victims, roads(picks.stream().mapToInt(Pick::node).toArray()));
    boolean sealed = frontline.isSealedBy(picks);
    return new Candidate(
        picks,
        picks.stream().mapToDouble(Pick::gain).sum(),
        Optional.of(bound),
        check -> {
          long[] counts = check.tally(rescues, Rescues.COUNTERS);
          Answer answer =
              Answer.of(picks, check.interval(counts[Rescues.SAVED], victims.scale()))
                  .withMetric("baseline", victims.scale() * counts[Rescues.VICTIMS] / check.size());
          return sealed ? answer.withNote(everythingSaved(picks.size())) : answer;
        });
  }

  private String everythingSaved(int seeds) {
    return String.format(
        Locale.ROOT,
        "Everything is saved with %,d of the %,d seeds allowed: the rumor cannot leave its sources.",
        seeds,
        budget.k());
  }

  private Roads roads(int[] seeds) {
    return new Roads(run, graph, rumor.sources(), seeds);
  }
}
