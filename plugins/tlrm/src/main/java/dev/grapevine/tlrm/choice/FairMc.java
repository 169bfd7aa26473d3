package dev.grapevine.tlrm.choice;

import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.tlrm.model.Scenario;
import dev.grapevine.tlrm.world.MonteCarlo;
import dev.grapevine.tlrm.world.WholeWorlds;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * Algorithm 1 by lazy Monte Carlo, which the paper calls Fair-MC. It has no guarantee of its own,
 * and each gain costs a pass over all simulated worlds, so it suits small graphs.
 */
public final class FairMc implements Choice.Maker {
  /** The simulations grow with the rounds, in steps large enough to repay choosing again. */
  private static final long[] RUNS = {16, 128, 1024};

  private static final int DRAWS_PER_RUN = 16;

  private final Run run;
  private final Scenario scenario;
  private final Constraint budget;
  private final Greedy greedy;
  private final double alpha;
  private final Pool worlds;
  private int[] seeds = {};

  public FairMc(Run run, Scenario scenario, Constraint budget, Greedy greedy, double alpha) {
    this.run = run;
    this.scenario = scenario;
    this.budget = budget;
    this.greedy = greedy;
    this.alpha = alpha;
    worlds = run.pool(new WholeWorlds(scenario.tcic()), "simulate");
  }

  @Override
  public Choice choose(Evidence evidence) {
    long size = evidence.sandwich().draws();
    long runs =
        Arrays.stream(RUNS).filter(step -> step * DRAWS_PER_RUN <= size).max().orElse(RUNS[0]);
    if (runs > worlds.draws()) {
      seeds = select(new MonteCarlo(run, scenario, worlds.growTo(runs))).seeds();
    }
    return FwsRm.measure(greedy, evidence, seeds);
  }

  private Campaign select(MonteCarlo simulations) {
    Stakes stakes = Stakes.of(scenario.strata(), simulations.baseLosses());
    int[] candidates = Arrays.stream(simulations.nodes()).filter(budget::allows).toArray();
    long rowBytes = 64 + (long) Double.BYTES * stakes.losses().length;
    try (Run.Reservation unused = run.reserve(3 * rowBytes * candidates.length)) {
      Int2ObjectMap<double[]> alone = new Int2ObjectOpenHashMap<>();
      Supplier<Campaign> campaigns =
          () -> new SimulatedCampaign(simulations, stakes, candidates, alone);
      if (alpha == 0 || stakes.watched().length == 0) {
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
