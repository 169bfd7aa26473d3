package dev.grapevine.rps;

import dev.grapevine.api.Solver;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.NodeTable;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.testkit.Instance;
import dev.grapevine.testkit.Worlds;
import dev.grapevine.testkit.internal.ExactOutcomes;
import dev.grapevine.testkit.internal.OutcomeContract;
import java.util.List;
import java.util.Locale;
import java.util.Map;

class RpsOutcomesTest extends OutcomeContract {
  private static final double[] WEIGHTS = {9, 25, 1, 0.5, 3, 0, 8};
  private static final NodeSet SEEDS = NodeSet.of(3);

  @Override
  protected Solver solver() {
    return new RpsSolver();
  }

  @Override
  protected List<ExactOutcomes> outcomes() {
    return List.of(enumerated(Diffusion.IC, "rumor"), enumerated(Diffusion.LT, "truth"));
  }

  /** Node 0 is a source, and node 1 is one with the chance 0.3. */
  private static ExactOutcomes enumerated(Diffusion diffusion, String ties) {
    Instance instance =
        Instance.random(4, WEIGHTS.length, 14)
            .with("model", diffusion.name().toLowerCase(Locale.ROOT))
            .with("ties", ties)
            .with("suspects", Map.of(0, 1, 1, 0.3))
            .with("weights", new NodeTable(WEIGHTS))
            .with("seeds", SEEDS);
    ExactOutcomes exact = new ExactOutcomes("ties to the " + ties, instance, WEIGHTS);
    Map.of(NodeSet.of(0), 0.7, NodeSet.of(0, 1), 0.3)
        .forEach(
            (sources, chance) ->
                Worlds.forEach(
                    instance.graph(),
                    diffusion,
                    (live, probability) -> {
                      int handicap = ties.equals("rumor") ? 1 : 0;
                      NodeSet lost =
                          PlainRace.lost(instance.graph(), live, sources, SEEDS, handicap);
                      exact.addRumor(chance * probability, live, sources, lost::contains);
                    }));
    return exact;
  }
}
