package dev.grapevine.rps;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.internal.victims.Outbreak;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Check;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.sampling.Grid;
import dev.grapevine.engine.select.Constraint;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Chooses seeds on RRC sets, bounds the optimum there, and has fresh victims score the seeds.
 *
 * <p>A victim that the rumor takes late has much of the graph as saviours, and seeds that are
 * chosen for the early victims nearly always save it too. So sets are listed only up to a depth,
 * and the bound counts all later victims as saved. The depth grows while the seeds lose too many of
 * those. Every depth bounds the count of the optimum among the same victims, so that choice spends
 * no delta.
 */
final class PreventionSearch implements Search {
  private static final int FIRST_DEPTH = 2;

  /** The part of the gap to the target that late victims who are lost may take. */
  private static final double SLACK = 0.2;

  /** Whether a depth is enough is tried on about this many victims. */
  private static final double TRIAL_VICTIMS = 1024;

  private final Run run;
  private final Eil eil;
  private final Outbreak outbreak;
  private final Frontline frontline;
  private final Constraint budget;
  private final double tolerance;
  private int depth = FIRST_DEPTH;
  private NodeSelection selection;
  private Roads roads;
  private long size;
  private double victimsPerDraw = 1;
  private boolean tooShallow = true;

  PreventionSearch(Run run, Eil eil, Frontline frontline, Constraint budget, double target) {
    this.run = run;
    this.eil = eil;
    this.frontline = frontline;
    this.budget = budget;
    outbreak = new Outbreak(run, eil.graph(), eil.rumor(), eil.weights());
    tolerance = SLACK * Math.min(1 - target, 0.15);
    selection = atDepth();
    roads = new Roads(run, eil, new int[0], Roads.NEARBY);
  }

  double scale() {
    return outbreak.victims().scale();
  }

  /** About how many victims the choosing pool has. */
  long victims() {
    return (long) (victimsPerDraw * size);
  }

  /** Proposes greedy's selection. */
  @Override
  public Candidate choose(Round round) {
    Cover cover = cover(round);
    List<Pick> picks = frontline.complete(cover.picks(), budget);
    double fitted = scale() * (cover.hit() + selection.cut()) / round.size();
    Candidate candidate =
        new Candidate(
            picks,
            fitted,
            Optional.of(outbreak.bound(round, cover.bound())),
            check -> score(picks, check, true));
    if (picks.size() == budget.k() || budget.hasCosts() || frontline.isSealedBy(picks)) {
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
    List<Pick> picks =
        Arrays.stream(frontline.untilSealed(seeds, budget))
            .mapToObj(node -> Pick.seed(node, 0))
            .toList();
    Optional<Candidate.Bound> bound = Optional.of(outbreak.bound(round, cover(round).bound()));
    // No sample chose these seeds, so none flatters them, and no check tries the depth.
    tooShallow = true;
    return new Candidate(picks, 0, bound, check -> score(picks, check, false));
  }

  private Cover cover(Round round) {
    size = round.size();
    Cover cover = selection.cover(size);
    long trials = Math.min(size, Grid.atLeast(TRIAL_VICTIMS / victimsPerDraw));
    while (tooShallow && selection.cut() > 0) {
      List<Pick> picks = frontline.complete(cover.picks(), budget);
      judgeDepth(
          run.tally(rescues(picks, depth), "depth/" + size, trials, Rescues.SEEDS + picks.size()),
          trials);
      if (tooShallow) {
        depth += Math.max(1, depth / 4);
        selection.close();
        selection = atDepth();
        cover = selection.cover(size);
      }
    }
    return cover;
  }

  private void judgeDepth(long[] counts, long draws) {
    victimsPerDraw = (double) Math.max(counts[Rescues.VICTIMS], 1) / draws;
    // A depth is never lowered again, so a count that noise may have raised is not enough.
    double lost = (double) counts[Rescues.LATE_AND_LOST];
    tooShallow = lost - Math.sqrt(lost) > tolerance * counts[Rescues.SAVED];
  }

  private Answer score(List<Pick> picks, Check check, boolean greedy) {
    long[] counts = check.tally(rescues(picks, greedy ? depth : 0), Rescues.SEEDS + picks.size());
    if (greedy) {
      judgeDepth(counts, check.size());
    }
    Interval saved = outbreak.interval(check, counts[Rescues.SAVED]);
    Answer answer =
        eil.withBaseline(
            Answer.of(credited(picks, counts, scale() / check.size()), saved),
            scale() * counts[Rescues.VICTIMS] / check.size());
    return frontline.isSealedBy(picks)
        ? answer.asOptimal().withNote(everythingSaved(picks.size()))
        : answer;
  }

  /**
   * The victims whose sets were listed go by greedy's gains, and the others to the nearest seed.
   */
  private static List<Pick> credited(List<Pick> picks, long[] counts, double perVictim) {
    double early = (double) counts[Rescues.SAVED] - Arrays.stream(counts).skip(Rescues.SEEDS).sum();
    double perGain = early / Math.max(picks.stream().mapToDouble(Pick::gain).sum(), 1);
    return IntStream.range(0, picks.size())
        .mapToObj(
            i ->
                Pick.seed(
                    picks.get(i).node(),
                    perVictim * (perGain * picks.get(i).gain() + counts[Rescues.SEEDS + i])))
        .toList();
  }

  private static String everythingSaved(int seeds) {
    return String.format(
        Locale.ROOT,
        "Everything is saved with %,d %s: the rumor cannot leave its sources.",
        seeds,
        seeds == 1 ? "seed" : "seeds");
  }

  private Rescues rescues(List<Pick> picks, int early) {
    int[] seeds = picks.stream().mapToInt(Pick::node).toArray();
    roads = roads.startAt(seeds) ? roads : new Roads(run, eil, seeds, Roads.NEARBY);
    return new Rescues(outbreak.victims(), eil.handicap(), roads, early);
  }

  private NodeSelection atDepth() {
    return new NodeSelection(
        run, eil.graph(), budget, new RrcSets(outbreak.victims(), eil.handicap(), depth));
  }
}
