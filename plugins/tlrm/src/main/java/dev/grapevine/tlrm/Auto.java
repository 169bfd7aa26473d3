package dev.grapevine.tlrm;

import dev.grapevine.tlrm.choice.Aim;
import dev.grapevine.tlrm.choice.Campaign;
import dev.grapevine.tlrm.choice.Choice;
import dev.grapevine.tlrm.choice.Evidence;
import dev.grapevine.tlrm.choice.Greedy;
import dev.grapevine.tlrm.choice.Plan;
import dev.grapevine.tlrm.choice.Stakes;
import dev.grapevine.tlrm.choice.Swaps;
import dev.grapevine.tlrm.fairness.FairnessCertificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Greedy for the loss and for fairness at once.
 *
 * <p>The paper lifts the groups with no regard for the loss, and only then turns to it. Here every
 * seed is chosen for both: a group below its goal pulls on the choice, and its pull grows from try
 * to try until it no longer lags. The groups that plain greedy serves well cost nothing. {@link
 * Swaps} then win back loss while the goals hold.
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

  private final Greedy greedy;
  private final ProofRoom proofRoom;
  private final double alpha;
  private final double slack;

  /**
   * Starts a solve.
   *
   * @param slack the part of the objective that is not worth a search for combinations
   */
  Auto(Greedy greedy, FairnessCertificate fairness, double alpha, double slack) {
    proofRoom = new ProofRoom(fairness, alpha, slack);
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
    Plan saturatedPlan = evidence.score(saturated.seeds());
    Plan fairest = plain.orFairer(saturatedPlan);
    if (alpha == 0) {
      return new Choice(plain, plain, fairest);
    }
    double[] goals = goals(evidence, fairest);
    if (Aim.meets(plain.shares(), goals)) {
      return proofRoom.widen(evidence, new Choice(plain, plain, fairest));
    }
    Plan chosen = fairest;
    List<int[]> attempts = fairAttempts(evidence, stages, goals, combine);
    // The lower sets miss what seeds save only together, so on them a lower goal is enough.
    double[] onSets = goals.clone();
    double[] covered = saturated.shares();
    for (int group : stakes.watched()) {
      onSets[group] *=
          covered[group]
              / Math.max(saturatedPlan.shares()[group], covered[group] + Double.MIN_NORMAL);
    }
    for (int[] start : List.of(plain.seeds(), attempts.get(0), saturated.seeds())) {
      attempts.add(evidence.swaps(Side.LOWER).underGoals(onSets, start));
    }
    for (Plan plan : evidence.score(attempts)) {
      fairest = fairest.orFairer(plan);
      chosen = plan.worst() >= alpha * fairest.worst() ? chosen.orBetter(plan) : chosen;
    }
    return proofRoom.widen(
        evidence,
        new Choice(chosen.worst() >= alpha * fairest.worst() ? chosen : fairest, plain, fairest));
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

      goals[group] = Math.min(asked + SAFETY * evidence.error(group, asked), fairest.worst());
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
      if (tries == MOST_TRIES || Aim.meets(shares, aim.goal())) {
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
}
