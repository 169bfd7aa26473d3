package dev.grapevine.abris;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.engine.groups.GroupCoverage;
import dev.grapevine.engine.groups.GroupIndex;
import dev.grapevine.engine.groups.GrowingCoverage;
import dev.grapevine.engine.select.Constraint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One round's attribute-based hypergraph (Algorithm 1): the reverse reachable sets of each group
 * and of all nodes, linked to the nodes that they hold. It never changes, so tasks may share it.
 */
final class Hypergraph implements AutoCloseable {
  final Run run;
  final FairSpread model;
  final Constraint budget;
  final int[] candidates;
  private final GroupIndex index;
  private final long[] draws;
  private final int[] widest;
  private final double widestShare;

  /** Indexes the pools as they are, with the kept nodes among the candidates. */
  Hypergraph(Run run, FairSpread model, Constraint budget, List<Pool> pools, int[] keep) {
    this.run = run;
    this.model = model;
    this.budget = budget;
    index = new GroupIndex(run, model.graph().nodeCount(), budget, pools, keep);
    candidates = index.candidates();
    draws = pools.stream().mapToLong(Pool::draws).toArray();
    widest = filled();
    widestShare = shares(widest)[model.everyone()];
  }

  long draws(int stratum) {
    return draws[stratum];
  }

  /** About the work of one pass over the hypergraph. */
  long size() {
    return index.entries() + (long) candidates.length * index.strata();
  }

  /** A coverage that starts with these candidates. */
  GroupCoverage cover(int... nodes) {
    GroupCoverage coverage = index.start();
    for (int node : nodes) {
      run.checkpoint();
      coverage.add(node);
    }
    return coverage;
  }

  /** A cheaper coverage that starts with these candidates, and will only grow. */
  GrowingCoverage grow(int... nodes) {
    GrowingCoverage coverage = index.grow();
    for (int node : nodes) {
      run.checkpoint();
      coverage.add(node);
    }
    return coverage;
  }

  /** The seeds of plain influence maximization. */
  int[] widest() {
    return widest.clone();
  }

  /** The share of all nodes that those seeds reach. */
  double widestShare() {
    return widestShare;
  }

  double[] shares(int[] seeds) {
    return grow(seeds).shares();
  }

  /** The seeds, each with what it adds to the objective of those before it. */
  List<Pick> picks(int[] seeds) {
    List<Pick> picks = new ArrayList<>();
    GrowingCoverage coverage = grow();
    for (int seed : seeds) {
      run.checkpoint();
      double before = model.value(coverage.shares());
      coverage.add(seed);
      picks.add(Pick.seed(seed, model.value(coverage.shares()) - before));
    }
    return picks;
  }

  /** The part of plain greedy's spread that seeds with these shares give up. */
  double priceOfFairness(double[] shares) {
    return 1 - shares[model.everyone()] / widestShare;
  }

  /** The seeds, with what is left of the budget spent on spread, and then on any nodes at all. */
  int[] filled(int... seeds) {
    int[] useful = seeds.length < budget.k() ? greedyFor(model.everyone(), seeds).nodes() : seeds;
    return IntStream.concat(Arrays.stream(useful), Arrays.stream(candidates))
        .distinct()
        .limit(budget.k())
        .toArray();
  }

  /**
   * The share that greedy reaches in each group when it serves that group alone, and in all nodes.
   */
  double[] greedyShares() {
    double[] shares = new double[index.strata()];
    shares[model.everyone()] = widestShare;
    run.parallel(model.everyone(), () -> group -> shares[group] = greedyFor(group).share(group));
    return shares;
  }

  @Override
  public void close() {
    index.close();
  }

  private GrowingCoverage greedyFor(int stratum, int... start) {
    GrowingCoverage coverage = grow(start);
    coverage.extend(run, budget, stratum, stratum + 1, gains -> gains[stratum]);
    return coverage;
  }
}
