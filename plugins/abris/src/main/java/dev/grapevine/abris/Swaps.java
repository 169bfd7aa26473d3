package dev.grapevine.abris;

import dev.grapevine.engine.groups.GroupCoverage;

/** Local search: replaces each seed in turn by the best node for its place, until none moves. */
final class Swaps {
  private static final int MOST_SWEEPS = 12;

  /** A swap must gain this part of the spread. */
  private static final double LEAST_GAIN = 1e-5;

  private final Hypergraph hypergraph;
  private final GroupCoverage coverage;
  private final SoftObjective objective;
  private final double[] corrections;

  private Swaps(
      Hypergraph hypergraph,
      GroupCoverage coverage,
      SoftObjective objective,
      double[] corrections) {
    this.hypergraph = hypergraph;
    this.coverage = coverage;
    this.objective = objective;
    this.corrections = corrections;
  }

  /** Changes the coverage in place. Its soft objective never falls. */
  static void improve(Hypergraph hypergraph, GroupCoverage coverage, SoftObjective objective) {
    improve(hypergraph, coverage, objective, new double[hypergraph.model.everyone() + 1]);
  }

  /** The same, with a correction added to each share that the coverage shows. */
  static void improve(
      Hypergraph hypergraph,
      GroupCoverage coverage,
      SoftObjective objective,
      double[] corrections) {
    Swaps swaps = new Swaps(hypergraph, coverage, objective, corrections);
    int[] seeds = coverage.nodes();
    int unmoved = 0;
    for (long turn = 0;
        unmoved < seeds.length && turn < (long) MOST_SWEEPS * seeds.length;
        turn++) {
      hypergraph.run.checkpoint();
      int place = (int) (turn % seeds.length);
      int next = swaps.replace(seeds[place]);
      unmoved = next == seeds[place] ? unmoved + 1 : 1;
      seeds[place] = next;
    }
  }

  /** Two tangents, with the seed and without it, rule out most nodes before they are scored. */
  private int replace(int seed) {
    double[] with = corrected(coverage.shares());
    coverage.remove(seed);
    double[] without = corrected(coverage.shares());
    double[] slopesWith = objective.slopes(with);
    double[] slopesWithout = objective.slopes(without);
    double value = objective.value(with);
    double tangentWith = value - coverage.gain(seed, slopesWith);
    double tangentWithout = objective.value(without);
    double best = value + LEAST_GAIN * hypergraph.model.spread(with);
    int replacement = seed;
    double[] shares = new double[with.length];
    for (int node : hypergraph.candidates) {
      if (tangentWith + coverage.gain(node, slopesWith) > best
          && tangentWithout + coverage.gain(node, slopesWithout) > best
          && !coverage.contains(node)) {
        coverage.sharesWith(node, shares);
        double swapped = objective.value(corrected(shares));
        if (swapped > best) {
          best = swapped;
          replacement = node;
        }
      }
    }
    coverage.add(replacement);
    return replacement;
  }

  private double[] corrected(double[] shares) {
    for (int stratum = 0; stratum < shares.length; stratum++) {
      shares[stratum] += corrections[stratum];
    }
    return shares;
  }
}
