package dev.grapevine.tlrm;

import dev.grapevine.engine.coverage.Cover;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Greedy on true marginal gains, so that a seed is credited with what it saves beside the others.
 *
 * <p>The paper lifts the groups with no regard for the loss, and only then turns to it. Here every
 * seed is chosen for both: a group below its goal pulls on the choice, and its pull grows from try
 * to try until it no longer lags. The groups that plain greedy serves well cost nothing.
 */
record Auto(Greedy greedy, double alpha) implements Choice.Maker {
  /** Combinations are sought only if the dual leaves more than this much room for them. */
  private static final double ROOM_FOR_COMBINATIONS = 1.05;

  private static final int MOST_TRIES = 12;
  private static final double PULL_GROWTH = 2;

  /**
   * Goals lie this many standard errors above what is asked, as fresh samples will be less kind.
   */
  private static final double SAFETY = 1;

  @Override
  public Choice choose(Evidence evidence, Cover upper, long size) {
    Stakes stakes = evidence.stakes();
    Plan plain = plain(evidence, upper, size);
    if (stakes.watched().length == 0) {
      return new Choice(plain, plain, plain);
    }
    FairGreedy stages = new FairGreedy(greedy, stakes, () -> evidence.covering(Side.LOWER));
    Plan fairest = plain.orFairer(evidence.score(stages.saturate().seeds()));
    double[] goals = goals(evidence, fairest);
    if (alpha == 0 || meets(plain.shares(), goals)) {
      return new Choice(plain, plain, fairest);
    }
    Plan chosen = fairest;
    for (int[] seeds : fairAttempts(evidence, stages, goals)) {
      Plan plan = evidence.score(seeds);
      fairest = fairest.orFairer(plan);
      chosen = plan.worst() >= alpha * fairest.worst() ? chosen.orBetter(plan) : chosen;
    }
    return new Choice(chosen.worst() >= alpha * fairest.worst() ? chosen : fairest, plain, fairest);
  }

  private Plan plain(Evidence evidence, Cover upper, long size) {
    Aim loss = Aim.loss(evidence.stakes());
    Plan best = evidence.score(greedy.extend(evidence.combining(Side.LOWER), loss).seeds());
    if (upper.hit() * evidence.scale() / size <= ROOM_FOR_COMBINATIONS * best.value()) {
      return best;
    }
    // Seeds that save a root only together show no gain alone, but each cuts a path of the rumor.
    int[] cutters = greedy.extend(evidence.combining(Side.UPPER), loss).seeds();
    Campaign mixed = replay(evidence, Arrays.copyOf(cutters, (cutters.length + 1) / 2));
    return best.orBetter(evidence.score(cutters))
        .orBetter(evidence.score(greedy.extend(mixed, loss).seeds()));
  }

  private double[] goals(Evidence evidence, Plan fairest) {
    double asked = alpha * fairest.worst();
    double[] goals = evidence.stakes().forWatched(0);
    for (int group : evidence.stakes().watched()) {
      double error = Math.sqrt(asked * (1 - asked) / evidence.exposure().reached()[group]);
      goals[group] = Math.min(asked + SAFETY * error, fairest.worst());
    }
    return goals;
  }

  private List<int[]> fairAttempts(Evidence evidence, FairGreedy stages, double[] goals) {
    Stakes stakes = evidence.stakes();
    double firstPull = Arrays.stream(stakes.losses()).sum() / stakes.watched().length / 4;
    Aim aim = new Aim(stakes.losses(), stakes.forWatched(0), goals);
    for (int tries = 0; tries < MOST_TRIES; tries++) {
      double[] shares = greedy.extend(evidence.covering(Side.LOWER), aim).shares();
      if (meets(shares, goals)) {
        break;
      }
      for (int group : stakes.watched()) {
        if (shares[group] < goals[group]) {
          aim.pull()[group] = Math.max(firstPull, PULL_GROWTH * aim.pull()[group]);
        }
      }
    }
    List<int[]> attempts = new ArrayList<>();
    attempts.add(greedy.extend(evidence.combining(Side.LOWER), aim).seeds());
    stages
        .lift(Arrays.stream(goals).max().orElseThrow())
        .map(lifted -> greedy.extend(replay(evidence, lifted.seeds()), Aim.loss(stakes)).seeds())
        .ifPresent(attempts::add);
    return attempts;
  }

  private static Campaign replay(Evidence evidence, int[] seeds) {
    Campaign campaign = evidence.combining(Side.LOWER);
    for (int seed : seeds) {
      campaign.add(seed, (node, stratum, step) -> {});
    }
    return campaign;
  }

  private static boolean meets(double[] shares, double[] goals) {
    return IntStream.range(0, goals.length).allMatch(i -> shares[i] >= goals[i]);
  }
}
