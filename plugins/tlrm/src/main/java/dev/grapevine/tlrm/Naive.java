package dev.grapevine.tlrm;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.coverage.MaxCoverage;
import dev.grapevine.engine.internal.victims.Weights;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.tlrm.choice.Choice;
import dev.grapevine.tlrm.choice.Greedy;
import dev.grapevine.tlrm.choice.Sampling;
import dev.grapevine.tlrm.model.Scenario;
import java.util.List;

/** The paper's two baselines, which ignore the groups. */
final class Naive {
  private Naive() {}

  /**
   * Greedy on the lower sets of roots that are drawn evenly, whatever they lose (Budak, Agrawal and
   * El Abbadi, 2011).
   */
  static Choice.Maker eilGreedy(Run run, Sampling sampling, Constraint budget, Greedy greedy) {
    Graph graph = sampling.scenario().graph();
    Pool samples =
        run.pool(sampling.grass(sampling.outbreak().reweighted(Weights.even(graph))), "even");
    Pool sets = Grass.sets(run, samples, Side.LOWER);
    MaxCoverage coverage = new MaxCoverage(run, graph.nodeCount(), budget);
    return evidence -> {
      List<Pick> picks = coverage.picks(sets.growTo(evidence.sandwich().draws()));
      return FwsRm.measure(greedy, evidence, picks.stream().mapToInt(Pick::node).toArray());
    };
  }

  /** The sources' neighbors with the largest losses. */
  static int[] weightedNeighbors(Scenario scenario, Constraint budget) {
    return Baselines.neighborsByScore(
        scenario.graph(), budget, scenario.rumor().certain(), scenario.losses()::of);
  }
}
