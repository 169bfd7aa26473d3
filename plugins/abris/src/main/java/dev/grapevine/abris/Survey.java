package dev.grapevine.abris;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.loop.Check;
import java.util.Arrays;

/**
 * Measures one selection on new samples, more closely than the hypergraph does, by {@link Walks} or
 * by {@link Cascades}. Walks suit small groups and large spreads, and cascades the opposite.
 */
final class Survey {
  /** The work of a survey and of a check, for each visit that as many choosing samples take. */
  private static final double EFFORT = 1.5;

  private static final double CHECK_EFFORT = 4;

  /** Choosing and bounding take as long as this many visits for each entry of the hypergraph. */
  private static final double SEARCH_PER_ENTRY = 8;

  /** A sample that costs more walks than this will soon end at a sentinel. */
  private static final double MOST_WALKS = 4;

  /** A first few cascades show whether more would beat the walks. */
  private static final double PILOT_PART = 1.0 / 16;

  /** Fewer cascades would not show their own error. */
  private static final int FEWEST_RUNS = 16;

  private static final int MOST_RUNS = 1 << 28;

  private final Run run;
  private final Strata strata;
  private final int[] seeds;
  private final double[] rough;
  private final double error;
  private final long draws;
  private final Samples.Costs costs;
  private final double sampleCost;
  private final double cascadeCost;

  /** Takes the seeds' shares as the hypergraph, or any rough measure, shows them. */
  Survey(Hypergraph hypergraph, int[] seeds, double[] rough) {
    run = hypergraph.run;
    strata = hypergraph.samples.strata();
    this.seeds = seeds;
    this.rough = rough;
    error = hypergraph.error(rough[rough.length - 1]);
    draws = Arrays.stream(hypergraph.samples.draws()).sum();
    costs = hypergraph.samples.costs(NodeSet.of(seeds));
    sampleCost =
        Math.min(costs.sample(), MOST_WALKS * costs.walk())
            + SEARCH_PER_ENTRY
                * Math.min((double) hypergraph.edges.entries() / Math.max(1, draws), costs.walk());
    cascadeCost = Cascades.cost(strata.model, Math.max(strata.model.spread(rough), seeds.length));
  }

  /** About how many visits to a node it took to draw the hypergraph's samples and to use them. */
  double roundWork() {
    return draws * sampleCost;
  }

  /** The shares, to choose by. No bound rests on them. Each name draws anew. */
  double[] shares(String name) {
    String stream = "survey/" + draws + "/" + name;
    double work = EFFORT * roundWork();
    Walks walks = new Walks(strata, seeds, rough, error, work / costs.walk());
    double[] shares = new double[strata.count()];
    boolean[] known = new boolean[shares.length];
    int runs = runs(work / 4);
    if (runs >= FEWEST_RUNS) {
      Cascades cascades = Cascades.play(run, strata.model, seeds, stream, runs);
      shares = strata.byStratum(cascades.shares());
      for (int i = 0; i < known.length; i++) {
        known[i] = cascades.error(i) <= walks.error(i);
      }
    }
    for (int i = 0; i < shares.length; i++) {
      if (!known[i]) {
        Walks.Tally tally =
            (sampler, own, size) -> run.tally(sampler, stream + "/" + own, size, 1)[0];
        shares[i] = walks.share(i, walks.hits(i, tally));
      }
    }
    return strata.toShares(shares);
  }

  /**
   * Spends a check's risk on the way that promises the narrower margin. That is settled before the
   * samples that count are drawn.
   *
   * @param number tells this check from all others of the solve
   */
  Measured check(Check check, int number) {
    double work = CHECK_EFFORT * check.size() * strata.count() * sampleCost;
    Walks walks = new Walks(strata, seeds, rough, error, work / costs.walk());
    int runs = runs(work);
    int pilotRuns = Math.min(runs(PILOT_PART * work), 1 << 12);
    if (pilotRuns >= FEWEST_RUNS) {
      Cascades pilot = Cascades.play(run, strata.model, seeds, "pilot/" + number, pilotRuns);
      Interval promised = pilot.scaledTo(runs).measured(check.risk()).objective();
      if (promised.estimate() - promised.lower() < walks.margin(check.risk())) {
        return Cascades.play(run, strata.model, seeds, "check/" + number, runs)
            .measured(check.risk());
      }
    }
    return walks.measure(
        (sampler, stratum, size) -> check.tally(sampler, 1, "stratum/" + stratum, size)[0],
        check.risk());
  }

  private int runs(double work) {
    return (int) Math.min(MOST_RUNS, work / cascadeCost);
  }
}
