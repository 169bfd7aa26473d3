package dev.grapevine.tlrm.choice;

import dev.grapevine.api.Run;
import dev.grapevine.engine.internal.select.CostGreedy;
import dev.grapevine.engine.internal.select.SwapSearch;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.NodeHeap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Local search on the sets of one side. Greedy never takes a seed back, so one that helps every
 * group a little can keep out two that serve them all.
 *
 * <p>It has no guarantee beyond that of its start. A pass costs about as much as four runs of
 * greedy.
 */
public final class Swaps {
  /** The first pass aims this much above the worst share, and a failed one halves the aim. */
  private static final double FIRST_RISE = 0.2;

  private static final int MOST_PASSES = 3;
  private static final int SWEEPS = 2;
  private static final double TIE_BREAK = 1e-9;
  private static final int MOST_FAILURES = 2;
  private static final double[] CHARGES = {0.5, 4, 32};

  /** For each place in the budget, so many of the best nodes may enter, and some more in all. */
  private static final int CANDIDATES_PER_SEED = 4;

  private static final int SPARE_CANDIDATES = 64;

  private final Run run;
  private final Constraint budget;
  private final Stakes stakes;
  private final Supplier<CoveringCampaign> campaigns;

  Swaps(Run run, Constraint budget, Stakes stakes, Supplier<CoveringCampaign> campaigns) {
    this.run = run;
    this.budget = budget;
    this.stakes = stakes;
    this.campaigns = campaigns;
  }

  /** Seeds whose worst share is at least that of a campaign on the same sets. */
  public Campaign raiseWorstShare(Campaign start) {
    Campaign best = start;
    double rise = FIRST_RISE;
    for (int passes = 0, failures = 0; passes < MOST_PASSES && failures < MOST_FAILURES; passes++) {
      double[] shares = best.shares();
      double worst = stakes.worst(shares);
      // A worst share near 0 gives no measure of what is possible, but the mean share does.
      double mean =
          Arrays.stream(stakes.watched()).mapToDouble(group -> shares[group]).average().orElse(0);
      Campaign tried =
          improve(best.seeds(), Aim.saturation(stakes, worst + rise * Math.max(worst, mean / 2)));
      if (stakes.worst(tried.shares()) > worst) {
        best = tried;
      } else {
        failures++;
        rise /= 2;
      }
    }
    return best;
  }

  /**
   * Swaps seeds for the loss, with a growing charge for each group's shortfall until none is left.
   * The result may still fall short.
   */
  public int[] underGoals(double[] goals, int[] seeds) {
    return keepingUnknown(
        seeds,
        known -> {
          Campaign campaign = campaigns.get();
          for (double charge : CHARGES) {
            campaign =
                improve(
                    campaign.seeds().length == 0 ? known : campaign.seeds(),
                    charged(goals, charge));
            if (Aim.meets(campaign.shares(), goals)) {
              break;
            }
          }
          return campaign;
        });
  }

  /**
   * Swaps seeds for the loss, where a shortfall costs this many times what a share of the whole
   * loss does.
   */
  public int[] towards(double[] goals, double charge, int[] seeds) {
    return keepingUnknown(seeds, known -> improve(known, charged(goals, charge)));
  }

  private Aim charged(double[] goals, double charge) {
    return new Aim(
        stakes.losses(), stakes.forWatched(charge * Arrays.stream(stakes.losses()).sum()), goals);
  }

  /** Seeds that are in no set were chosen for what the sets do not show, and stay. */
  private int[] keepingUnknown(int[] seeds, Function<int[], Campaign> search) {
    int[] known = campaigns.get().candidates();
    IntPredicate isKnown = seed -> Arrays.binarySearch(known, seed) >= 0;
    return IntStream.concat(
            Arrays.stream(search.apply(Arrays.stream(seeds).filter(isKnown).toArray()).seeds()),
            Arrays.stream(seeds).filter(isKnown.negate()))
        .distinct()
        .toArray();
  }

  private Campaign improve(int[] start, Aim aim) {
    int[] seeds = budget.takeInOrder(Arrays.stream(start));
    CoveringCampaign campaign = campaigns.get();
    CoveringCampaign empty = campaigns.get();
    // A node may add much to the seeds, or else only be a better copy of one.
    int[] alone = best(empty, aim);
    for (int seed : seeds) {
      campaign.add(seed, (node, stratum, step) -> {});
    }
    int[] candidates =
        IntStream.concat(Arrays.stream(alone), Arrays.stream(best(campaign, aim)))
            .distinct()
            .toArray();
    SwapSearch.improve(
        run,
        budget,
        new Objective(campaign, empty, aim),
        seeds,
        0,
        candidates,
        (long) SWEEPS * seeds.length * candidates.length);
    return campaign;
  }

  private int[] best(CoveringCampaign campaign, Aim aim) {
    run.checkpoint();
    int[] nodes =
        Arrays.stream(campaign.candidates()).filter(node -> !campaign.contains(node)).toArray();
    NodeHeap heap =
        new NodeHeap(
            nodes,
            Arrays.stream(nodes)
                .mapToDouble(node -> campaign.gain(node, aim) / CostGreedy.divisor(budget, node))
                .toArray());
    IntArrayList best = new IntArrayList();
    long wanted = (long) CANDIDATES_PER_SEED * budget.k() + SPARE_CANDIDATES;
    for (; best.size() < wanted && !heap.isEmpty(); heap.removeTop()) {
      best.add(heap.topNode());
    }
    return best.toIntArray();
  }

  /** Of equal gains, the node that does more alone wins. It may free another seed to move. */
  private record Objective(CoveringCampaign campaign, Campaign empty, Aim aim)
      implements SwapSearch.Objective {
    @Override
    public double gain(int node) {
      return campaign.gain(node, aim) + TIE_BREAK * empty.gain(node, aim);
    }

    @Override
    public void add(int node) {
      campaign.add(node, (other, stratum, step) -> {});
    }

    @Override
    public void remove(int node) {
      campaign.remove(node);
    }
  }
}
