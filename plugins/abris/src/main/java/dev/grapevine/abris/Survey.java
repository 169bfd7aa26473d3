package dev.grapevine.abris;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.bounds.Moments;
import dev.grapevine.engine.groups.Strata;
import dev.grapevine.engine.sampling.Grid;
import dev.grapevine.engine.simulation.Cascade;
import dev.grapevine.engine.simulation.Simulation;
import java.util.List;

/**
 * Measures one selection's shares far more closely than the hypergraph does, and stores nothing.
 * One forward cascade tries every member of a group, so it suits the large groups; reverse walks
 * suit the small ones. The figures serve to choose, and no bound rests on them.
 */
final class Survey {
  /** Reverse walks get this many times the hypergraph's samples. */
  private static final int WALKS = 6;

  /** The cascades together reach about this many nodes for each entry of the hypergraph. */
  private static final double VISITS_PER_ENTRY = 0.3;

  /** Fewer cascades would not show their own error. */
  private static final int FEWEST_RUNS = 64;

  private Survey() {}

  /** The seeds' share of each stratum, given their rough shares. Each number draws anew. */
  static double[] shares(Hypergraph hypergraph, int number, int[] seeds, double[] rough) {
    FairSpread model = hypergraph.model;
    double spread = Math.max(model.spread(rough), seeds.length);
    int runs = (int) Math.max(FEWEST_RUNS, VISITS_PER_ENTRY * hypergraph.size() / spread);
    long draws = Grid.atLeast((double) WALKS * hypergraph.draws(model.everyone()));
    String name = "survey/" + draws + "/" + number;
    Run run = hypergraph.run;
    List<Moments> forward =
        Simulation.play(run, name, runs, rough.length, () -> player(run, model, seeds));
    Strata strata = model.strata();
    double[] shares = new double[rough.length];
    for (int i = 0; i < shares.length; i++) {
      double walksError = Math.sqrt(rough[i] * (1 - rough[i]) / draws);
      shares[i] =
          forward.get(i).standardError() <= walksError
              ? forward.get(i).mean()
              : strata.share(run, name, i, NodeSet.of(seeds), draws);
    }
    return shares;
  }

  private static Simulation.Player player(Run run, FairSpread model, int[] seeds) {
    Cascade cascade = Cascade.skipping(run, model.graph(), model.diffusion());
    return (rng, shares) -> {
      cascade.clear();
      for (int seed : seeds) {
        cascade.seed(seed, rng);
      }
      for (int i = 0; i < cascade.size(); i++) {
        model.forEachStratum(cascade.node(i), stratum -> shares[stratum]++);
      }
      model.toShares(shares);
    };
  }
}
