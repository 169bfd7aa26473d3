package dev.grapevine.tlrm;

import dev.grapevine.tlrm.choice.Aim;
import dev.grapevine.tlrm.choice.Campaign;
import dev.grapevine.tlrm.choice.Choice;
import dev.grapevine.tlrm.choice.Evidence;
import dev.grapevine.tlrm.choice.Greedy;
import dev.grapevine.tlrm.choice.Plan;
import dev.grapevine.tlrm.choice.Stakes;
import dev.grapevine.tlrm.fairness.FairnessCertificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Greedy for the loss and for fairness at once.
 *
 * <p>The paper lifts the groups with no regard for the loss, and only then turns to it. Here every
 * seed is chosen for both: a group below its goal pulls on the choice, and its pull grows from try
 * to try until it no longer lags. The groups that plain greedy serves well cost nothing.
 *
 * <p>Seeds can save a root together that none saves alone. The width of the sandwich shows how much
 * that could be worth. Where it matters, a node gains the samples whose last open cuts it hits, and
 * the true objective picks among a few such selections.
 */
final class Auto implements Choice.Maker {
  private static final int MOST_TRIES = 12;
  private static final double PULL_GROWTH = 2;

  /**
   * Goals lie this many standard errors above what is asked, as fresh samples will be less kind.
   */
  private static final double SAFETY = 1;

  /** A proof needs shares this part above alpha times the bound on the best worst share. */
  private static final double PROOF_ROOM = 0.1;

  /**
   * For that room a group pulls with these parts of the whole loss, until the price is low enough.
   */
  private static final double[] PROOF_PULLS = {0.2, 0.05};

  /** The part of the slack that the room may cost. */
  private static final double PROOF_PRICE = 0.1;

  private final Greedy greedy;
  private final FairnessCertificate fairness;
  private final double alpha;
  private final double slack;

  /**
   * Starts a solve.
   *
   * @param slack the part of the objective that is not worth a search for combinations
   */
  Auto(Greedy greedy, FairnessCertificate fairness, double alpha, double slack) {
    this.fairness = fairness;
    this.greedy = greedy;
    this.alpha = alpha;
    this.slack = slack;
  }

  @Override
  public Choice choose(Evidence evidence) {
    Stakes stakes = evidence.stakes();
    boolean combine = isWide(evidence.sandwich());
    Plan plain =
        combine ? combined(evidence) : evidence.score(evidence.sandwich().seeds(Side.LOWER));
    if (!stakes.canTellFairness()) {
      return new Choice(plain, plain, plain);
    }
    FairGreedy stages = new FairGreedy(greedy, stakes, () -> evidence.covering(Side.LOWER));
    Campaign saturated = evidence.swaps(Side.LOWER).raiseWorstShare(stages.saturate());
    Plan fairest = plain.orFairer(evidence.score(saturated.seeds()));
    if (alpha == 0) {
      return new Choice(plain, plain, fairest);
    }
    double[] goals = goals(evidence, fairest);
    if (meets(plain.shares(), goals)) {
      return easierToProve(evidence, new Choice(plain, plain, fairest));
    }
    Plan chosen = fairest;
    for (Plan plan : evidence.score(fairAttempts(evidence, stages, goals, combine))) {
      fairest = fairest.orFairer(plan);
      chosen = plan.worst() >= alpha * fairest.worst() ? chosen.orBetter(plan) : chosen;
    }
    return easierToProve(
        evidence,
        new Choice(chosen.worst() >= alpha * fairest.worst() ? chosen : fairest, plain, fairest));
  }

  /**
   * A share that only just meets the goal cannot be proved to, so swaps buy room if it is cheap.
   */
  private Choice easierToProve(Evidence evidence, Choice choice) {
    Stakes stakes = evidence.stakes();
    double needed = alpha * fairness.forecastUpper(evidence);
    double[] goals = stakes.forWatched(0);
    for (int group : stakes.watched()) {
      goals[group] = needed * (1 + PROOF_ROOM) + SAFETY * error(evidence, group, needed);
    }
    Plan chosen = choice.chosen();
    if (needed >= choice.fairest().worst() || meets(chosen.shares(), goals)) {
      return choice;
    }
    for (double part : PROOF_PULLS) {
      double[] pull = stakes.forWatched(part * Arrays.stream(stakes.losses()).sum());
      Plan tried =
          evidence.score(
              evidence
                  .swaps(Side.LOWER)
                  .towards(new Aim(stakes.losses(), pull, goals), chosen.seeds()));
      if (tried.value() >= (1 - PROOF_PRICE * slack) * chosen.value()) {
        return new Choice(chosen.orFairer(tried), choice.plain(), choice.fairest().orFairer(tried));
      }
    }
    return choice;
  }

  /** The standard error of a group's share on the samples. */
  private static double error(Evidence evidence, int group, double share) {
    return Math.sqrt(share * (1 - share) / evidence.exposure().reached()[group]);
  }

  /** The larger sets of the upper side flatter greedy more, by about two standard deviations. */
  private boolean isWide(Evidence.Sandwich sandwich) {
    double lower = sandwich.lowerHit();
    return sandwich.upper().hit() - lower > Math.max(slack * lower, 2 * Math.sqrt(lower));
  }

  private Plan combined(Evidence evidence) {
    Aim loss = Aim.loss(evidence.stakes());
    // Seeds that save a root only together show no gain alone, but each cuts a path of the rumor.
    int[] cutters = evidence.sandwich().seeds(Side.UPPER);
    List<int[]> selections =
        List.of(
            evidence.sandwich().seeds(Side.LOWER),
            greedy.extend(evidence.cutting(), loss).seeds(),
            greedy
                .extend(resume(evidence, Arrays.copyOf(cutters, (cutters.length + 1) / 2)), loss)
                .seeds(),
            cutters,
            evidence.sandwich().relaxed());
    return evidence.score(selections).stream().reduce(Plan::orBetter).orElseThrow();
  }

  private double[] goals(Evidence evidence, Plan fairest) {
    double asked = alpha * fairest.worst();
    double[] goals = evidence.stakes().forWatched(0);
    for (int group : evidence.stakes().watched()) {

      goals[group] = Math.min(asked + SAFETY * error(evidence, group, asked), fairest.worst());
    }
    return goals;
  }

  /** The selection under pulls, and the paper's two stages with the second ranked afresh. */
  private List<int[]> fairAttempts(
      Evidence evidence, FairGreedy stages, double[] goals, boolean combine) {
    Stakes stakes = evidence.stakes();
    Aim aim = new Aim(stakes.losses(), stakes.forWatched(0), goals);
    Campaign pulled = pull(evidence, aim);
    List<int[]> attempts = new ArrayList<>();
    attempts.add((combine ? greedy.extend(evidence.cutting(), aim) : pulled).seeds());
    stages
        .lift(Arrays.stream(goals).max().orElseThrow())
        .map(lifted -> combine ? resume(evidence, lifted.seeds()) : lifted)
        .ifPresent(lifted -> attempts.add(greedy.extend(lifted, Aim.loss(stakes)).seeds()));
    return attempts;
  }

  /** Raises the aim's pulls until greedy meets its goals, and returns the last try. */
  private Campaign pull(Evidence evidence, Aim aim) {
    Stakes stakes = evidence.stakes();
    double firstPull = Arrays.stream(stakes.losses()).sum() / stakes.watched().length / 4;
    for (int tries = 1; ; tries++) {
      Campaign tried = greedy.extend(evidence.covering(Side.LOWER), aim);
      double[] shares = tried.shares();
      if (tries == MOST_TRIES || meets(shares, aim.goal())) {
        return tried;
      }
      for (int group : stakes.watched()) {
        if (shares[group] < aim.goal()[group]) {
          aim.pull()[group] = Math.max(firstPull, PULL_GROWTH * aim.pull()[group]);
        }
      }
    }
  }

  private static Campaign resume(Evidence evidence, int[] seeds) {
    Campaign campaign = evidence.cutting();
    for (int seed : seeds) {
      campaign.add(seed, (node, stratum, step) -> {});
    }
    return campaign;
  }

  private static boolean meets(double[] shares, double[] goals) {
    return IntStream.range(0, goals.length).allMatch(i -> shares[i] >= goals[i]);
  }
}
