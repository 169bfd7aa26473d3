package dev.grapevine.tlrm;

import dev.grapevine.tlrm.choice.Aim;
import dev.grapevine.tlrm.choice.Campaign;
import dev.grapevine.tlrm.choice.Greedy;
import dev.grapevine.tlrm.choice.Stakes;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The paper's two stages (Algorithm 1), on any way to estimate a campaign: first lift every group
 * to alpha times the best worst share, and then spend what is left on the loss.
 */
record FairGreedy(Greedy greedy, Stakes stakes, Supplier<Campaign> campaigns) {
  private static final int BISECTIONS = 7;

  /**
   * The campaign with the best worst share that Saturate finds (Krause, McMahan, Guestrin and
   * Gupta, 2008): it bisects for the highest share to which greedy can lift every group.
   */
  Campaign saturate() {
    Campaign best = campaigns.get();
    double low = 0;
    double high = 1;
    for (int step = 0; step < BISECTIONS && low < 1; step++) {
      double goal = (low + high) / 2;
      Campaign tried = greedy.extend(campaigns.get(), Aim.saturation(stakes, goal));
      // Budget that is left over goes to the groups, up to a share that none has too much of.
      greedy.extend(tried, Aim.saturation(stakes, high));
      if (step == 0 || worst(tried) > worst(best)) {
        best = tried;
      }
      low = Math.max(low, worst(tried));
      high = worst(tried) < goal ? goal : Math.max(high, low);
    }
    return greedy.extend(best, Aim.loss(stakes));
  }

  /** The first stage, unless it runs out of budget short of the goal. */
  Optional<Campaign> lift(double goal) {
    Campaign campaign = greedy.extend(campaigns.get(), Aim.saturation(stakes, goal));
    return worst(campaign) >= goal ? Optional.of(campaign) : Optional.empty();
  }

  double worst(Campaign campaign) {
    return stakes.worst(campaign.shares());
  }
}
