package dev.grapevine.tlrm.fairness;

import dev.grapevine.tlrm.Side;
import dev.grapevine.tlrm.choice.Aim;
import dev.grapevine.tlrm.choice.Campaign;
import dev.grapevine.tlrm.choice.Evidence;
import dev.grapevine.tlrm.choice.Greedy;
import dev.grapevine.tlrm.choice.Stakes;
import java.util.Arrays;
import java.util.Objects;

/**
 * Weights on the groups under which even the best selection has a low mean share. Any weights bound
 * the best worst share, and these make the bound tight. Multiplicative weights (Freund and
 * Schapire, 1999) move them towards the groups that greedy serves worst. Each step costs a run of
 * greedy.
 */
final class GroupMix {
  /** Each round goes on from the weights of the last. */
  private static final int STEPS_PER_ROUND = 6;

  private static final double FIRST_PACE = 1.5;

  /** No group falls below this part of an even weight, so that it can come back. */
  private static final double FLOOR = 0.01;

  /**
   * Weights by stratum that sum to 1, with greedy's answer to them.
   *
   * @param share the weighted mean share of its seeds
   */
  record Fit(double[] weights, int[] seeds, double share) {}

  private final Greedy greedy;
  private double[] weights = {};

  GroupMix(Greedy greedy) {
    this.greedy = greedy;
  }

  /** The best weights of some more steps. The samples must have reached some group. */
  Fit fit(Evidence evidence) {
    Stakes stakes = evidence.stakes();
    int[] seen =
        Arrays.stream(stakes.watched()).filter(group -> stakes.losses()[group] > 0).toArray();
    weights = weights.length == 0 ? stakes.forWatched(1) : weights;
    Fit best = null;
    double[] tried = normalized(weights, seen);
    double pace = FIRST_PACE;
    for (int step = 0; step < STEPS_PER_ROUND; step++) {
      Aim aim = new Aim(tried, stakes.forWatched(0), stakes.forWatched(0));
      Campaign answer = greedy.extend(evidence.covering(Side.LOWER), aim);
      double[] shares = answer.shares();
      double mean =
          Arrays.stream(seen).mapToDouble(group -> aim.worth()[group] * shares[group]).sum();
      if (best == null || mean < best.share()) {
        best = new Fit(tried, answer.seeds(), mean);
      } else {
        pace /= 2;
      }
      double[] next = tried.clone();
      for (int group : seen) {
        double lag = mean == 0 ? 0 : Math.max(-1, 1 - shares[group] / mean);
        next[group] *= StrictMath.exp(pace * lag);
      }
      tried = normalized(next, seen);
    }
    weights = Objects.requireNonNull(best).weights();
    return best;
  }

  private static double[] normalized(double[] weights, int[] groups) {
    double floor =
        FLOOR * Arrays.stream(groups).mapToDouble(group -> weights[group]).average().orElseThrow();
    double sum = Arrays.stream(groups).mapToDouble(group -> Math.max(weights[group], floor)).sum();
    double[] normalized = new double[weights.length];
    Arrays.stream(groups)
        .forEach(group -> normalized[group] = Math.max(weights[group], floor) / sum);
    return normalized;
  }
}
