package dev.grapevine.rps;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Check;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.loop.Step;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.rps.model.Frontline;
import dev.grapevine.rps.model.Roads;
import dev.grapevine.rps.model.Rumor;
import dev.grapevine.rps.sampling.Rescues;
import dev.grapevine.rps.sampling.SaviourSets;
import dev.grapevine.rps.sampling.Victims;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Chooses seeds on saviour sets, bounds the optimum there, and has fresh victims score the seeds.
 * The first rounds use the {@link Pilot}, which then decides on the {@link Selector} of the others.
 */
final class PreventionSearch implements Search {
  /** The pilot decides when it ends, so each pool has a fixed part of every round's risk. */
  private static final double PILOT_RISK = 0.1;

  /** Seeds chosen on fewer victims are visibly worse, even where they meet a loose target. */
  private static final int FEWEST_VICTIMS = 2048;

  /** Where victims are too rare to find that many in this many draws, the target alone decides. */
  private static final long MOST_EXTRA_DRAWS = 1 << 22;

  /** About how many victims it takes to certify the default target. */
  private static final int USUAL_VICTIMS = 1 << 13;

  private final Run run;
  private final Graph graph;
  private final Rumor rumor;
  private final Victims victims;
  private final Frontline frontline;
  private final Constraint budget;
  private final Pilot pilot;
  private double plannedVictims = USUAL_VICTIMS;

  /** Absent while the pilot lasts. */
  private @Nullable Selector selector;

  PreventionSearch(
      Run run, Graph graph, Rumor rumor, Victims victims, Frontline frontline, Constraint budget) {
    this.run = run;
    this.graph = graph;
    this.rumor = rumor;
    this.victims = victims;
    this.frontline = frontline;
    this.budget = budget;
    pilot = new Pilot(run, graph, budget, rumor, victims);
  }

  /** Warns that the rule will ask for so many victims, which calls for smaller sets. */
  void planFor(double victims) {
    plannedVictims = victims;
  }

  @Override
  public long firstSize() {
    return 256;
  }

  /** Proposes greedy's selection. */
  @Override
  public Candidate choose(Round round) {
    Cover cover = cover(round);
    double perSample = victims.scale() / round.size();
    List<Pick> picks = frontline.complete(times(cover.picks(), perSample), budget);
    Candidate candidate =
        new Candidate(
            picks, perSample * cover.hit(), bound(round, cover), scorer(picks, saved -> picks));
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
    Cover cover = cover(round);
    List<Pick> shares = pilot.shares(frontline.untilSealed(seeds));
    // No sample chose these seeds, so none flatters them.
    return new Candidate(
        shares, 0, bound(round, cover), scorer(shares, saved -> times(shares, saved.estimate())));
  }

  /** A search that proposes the same seeds in every round. */
  Search offering(int[] seeds) {
    return round -> offer(round, seeds);
  }

  /** Holds a rule back until the pilot is over, and the seeds rest on enough victims. */
  StoppingRule onceInformed(StoppingRule rule) {
    return progress -> {
      double size = (double) progress.chooseSize();
      double enough = Math.min(FEWEST_VICTIMS * pilot.drawsPerVictim(), MOST_EXTRA_DRAWS);
      if (size >= (selector == null ? MOST_EXTRA_DRAWS : enough)) {
        return rule.next(progress);
      }
      if (!pilot.isOver()) {
        double next = Math.min(4 * size, Math.max(2 * size, pilot.drawsNeeded()));
        return new Step.Draw(next, next);
      }
      double next = Math.max(enough, size + 1);
      return new Step.Draw(next, Math.max((double) progress.checkSize(), next / 2));
    };
  }

  private Cover cover(Round round) {
    if (selector == null && pilot.isOver()) {
      selector = afterPilot();
    }
    return (selector == null ? pilot : selector).cover(round.size());
  }

  private Selector afterPilot() {
    int[] sentinels = budget.k() == 1 ? new int[0] : pilot.sentinels(plannedVictims);
    Roads roads = sentinels.length == 0 ? null : roads(sentinels);
    SaviourSets sets = new SaviourSets(rumor, victims, roads, SaviourSets.NO_LIMIT);
    return budget.k() == 1
        ? Selector.single(run, graph, budget, sets)
        : Selector.greedy(run, graph, budget, sets, sentinels);
  }

  private Optional<Candidate.Bound> bound(Round round, Cover cover) {
    double risk = round.risk() * (selector == null ? PILOT_RISK : 1 - PILOT_RISK);
    return Optional.of(new Round(round.size(), risk).bound(cover.bound(), victims.scale()));
  }

  /** Scores the seeds; {@code shown} gives them their gains, from what they save in all. */
  private Function<Check, Answer> scorer(List<Pick> seeds, Function<Interval, List<Pick>> shown) {
    Sampler rescues =
        new Rescues(rumor, victims, roads(seeds.stream().mapToInt(Pick::node).toArray()));
    boolean sealed = frontline.isSealedBy(seeds);
    return check -> {
      long[] counts = check.tally(rescues, Rescues.COUNTERS);
      Interval saved = check.interval(counts[Rescues.SAVED], victims.scale());
      Answer answer =
          Answer.of(shown.apply(saved), saved)
              .withMetric("baseline", victims.scale() * counts[Rescues.VICTIMS] / check.size());
      return sealed ? answer.withNote(everythingSaved(seeds.size())) : answer;
    };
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

  private static List<Pick> times(List<Pick> picks, double factor) {
    return picks.stream().map(pick -> Pick.seed(pick.node(), pick.gain() * factor)).toList();
  }
}
