package dev.grapevine.tlrm.choice;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.coverage.MaxCoverage;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.tlrm.model.Scenario;
import dev.grapevine.tlrm.world.Grass;
import dev.grapevine.tlrm.world.Side;
import java.util.List;

/** The paper's two baselines, which ignore the groups. */
public final class Naive {
  private Naive() {}

  /**
   * Greedy on the lower sets of roots that are drawn evenly, whatever they lose (Budak, Agrawal and
   * El Abbadi, 2011).
   */
  public static Choice.Maker eilGreedy(
      Run run, Scenario scenario, Constraint budget, Greedy greedy) {
    Pool samples = run.pool(new Grass(scenario.tcic(), Roots.among(scenario.exposed())), "even");
    Pool sets = Grass.sets(run, samples, Side.LOWER);
    MaxCoverage coverage = new MaxCoverage(run, scenario.graph().nodeCount(), budget);
    return evidence -> {
      List<Pick> picks = coverage.picks(sets.growTo(evidence.sandwich().draws()));
      return FwsRm.measure(greedy, evidence, picks.stream().mapToInt(Pick::node).toArray());
    };
  }

  /** The sources' neighbors with the largest losses. */
  public static Choice.Maker weightedNeighbors(
      Scenario scenario, Constraint budget, Greedy greedy) {
    int[] seeds =
        Baselines.neighborsByScore(
            scenario.graph(), budget, scenario.tcic().sources(), node -> scenario.losses()[node]);
    return evidence -> FwsRm.measure(greedy, evidence, seeds);
  }
}
