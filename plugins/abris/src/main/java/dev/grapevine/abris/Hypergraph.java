package dev.grapevine.abris;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.engine.groups.GroupCoverage;
import dev.grapevine.engine.groups.GroupIndex;
import dev.grapevine.engine.select.Constraint;
import java.util.ArrayList;
import java.util.List;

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
    GroupCoverage plain = index.start();
    fill(plain);
    widest = plain.nodes();
    widestShare = plain.share(model.everyone());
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

  /** The seeds of plain influence maximization. */
  int[] widest() {
    return widest.clone();
  }

  double[] shares(int[] seeds) {
    return index.follow(seeds, (shares, seed) -> run.checkpoint());
  }

  /** The seeds, each with what it adds to the objective of those before it. */
  List<Pick> picks(int[] seeds) {
    List<Pick> picks = new ArrayList<>();
    double[] before = {0};
    index.follow(
        seeds,
        (shares, seed) -> {
          run.checkpoint();
          picks.add(Pick.seed(seed, model.value(shares) - before[0]));
          before[0] = model.value(shares);
        });
    return picks;
  }

  /** The part of plain greedy's spread that the seeds give up. */
  double priceOfFairness(int[] seeds) {
    return 1 - shares(seeds)[model.everyone()] / widestShare;
  }

  /** Spends what is left of the budget on spread, and then on any nodes at all. */
  void fill(GroupCoverage coverage) {
    if (coverage.size() < budget.k()) {
      greedyFor(model.everyone(), coverage);
    }
    for (int i = 0; coverage.size() < budget.k(); i++) {
      if (!coverage.contains(candidates[i])) {
        coverage.add(candidates[i]);
      }
    }
  }

  /**
   * The share that greedy reaches in each group when it serves that group alone, and in all nodes.
   */
  double[] greedyShares() {
    double[] shares = new double[index.strata()];
    shares[model.everyone()] = widestShare;
    run.parallel(
        model.everyone(),
        () -> {
          GroupCoverage coverage = index.start();
          return group -> {
            greedyFor(group, coverage);
            shares[group] = coverage.share(group);
            for (int node : coverage.nodes()) {
              run.checkpoint();
              coverage.remove(node);
            }
          };
        });
    return shares;
  }

  @Override
  public void close() {
    index.close();
  }

  private void greedyFor(int stratum, GroupCoverage coverage) {
    coverage.extend(run, budget, node -> coverage.gain(node, stratum));
  }
}
