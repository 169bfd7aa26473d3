package dev.grapevine.tlrm;

import dev.grapevine.api.Run;
import dev.grapevine.tlrm.choice.Aim;
import dev.grapevine.tlrm.choice.Campaign;
import dev.grapevine.tlrm.choice.Choice;
import dev.grapevine.tlrm.choice.Evidence;
import dev.grapevine.tlrm.choice.Greedy;
import dev.grapevine.tlrm.choice.SimulatedCampaign;
import dev.grapevine.tlrm.choice.Stakes;
import dev.grapevine.tlrm.model.Scenario;
import dev.grapevine.tlrm.race.MonteCarlo;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Algorithm 1 by lazy Monte Carlo, which the paper calls Fair-MC. It has no guarantee of its own,
 * and each gain costs a pass over all simulated worlds, so it suits small graphs.
 */
final class FairMc implements Choice.Maker {
  /** The simulations grow with the rounds, in steps large enough to repay choosing again. */
  private static final int[] RUNS = {16, 128, 1024};

  private static final long DRAWS_PER_RUN = 8;

  private final Run run;
  private final Scenario scenario;
  private final Greedy greedy;
  private final double alpha;
  private int runs;
  private int[] seeds = {};

  FairMc(Run run, Scenario scenario, Greedy greedy, double alpha) {
    this.run = run;
    this.scenario = scenario;
    this.greedy = greedy;
    this.alpha = alpha;
  }

  @Override
  public Choice choose(Evidence evidence) {
    long size = evidence.sandwich().draws();
    int wanted =
        Arrays.stream(RUNS).filter(step -> step * DRAWS_PER_RUN < size).max().orElse(RUNS[0]);
    if (wanted > runs) {
      runs = wanted;
      MonteCarlo simulations = new MonteCarlo(run, scenario);
      // No other node was seen to save anything, and simulating them all would take far longer.
      int[] candidates = evidence.cutting().candidates();
      seeds =
          select(campaigns -> simulations.play("fair-greedy", wanted, campaigns), candidates)
              .seeds();
    }
    return FwsRm.measure(greedy, evidence, seeds);
  }

  private Campaign select(
      Function<List<int[]>, MonteCarlo.Outcomes> simulations, int[] candidates) {
    Stakes stakes =
        Stakes.of(scenario.strata(), simulations.apply(List.of(new int[0])).baseLosses());
    long rowBytes = 64 + (long) Double.BYTES * stakes.losses().length;
    try (Run.Reservation unused = run.reserve(3 * rowBytes * candidates.length)) {
      Int2ObjectMap<double[]> alone = new Int2ObjectOpenHashMap<>();
      Supplier<Campaign> campaigns =
          () -> new SimulatedCampaign(simulations, stakes, candidates, alone);
      if (alpha == 0 || !stakes.canTellFairness()) {
        return greedy.extend(campaigns.get(), Aim.loss(stakes));
      }
      FairGreedy stages = new FairGreedy(greedy, stakes, campaigns);
      Campaign saturated = stages.saturate();
      return stages
          .lift(alpha * stages.worst(saturated))
          .map(lifted -> greedy.extend(lifted, Aim.loss(stakes)))
          .orElse(saturated);
    }
  }
}
