package dev.grapevine.engine.groups;

import dev.grapevine.api.Run;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.LazyGreedy;
import dev.grapevine.engine.select.NodeHeap;
import java.util.Arrays;

/**
 * Lazy greedy on a weighted sum of shares, none of which counts beyond a cap. That sum is monotone
 * and submodular, and is the inner step of Saturate (Krause, McMahan, Guestrin and Gupta, 2008).
 */
public final class CappedGreedy implements LazyGreedy.Gains {
  private final GroupCoverage coverage;
  private final double[] weights;
  private final double cap;

  /** Weights are by stratum and not negative. Strata past the end of the array do not count. */
  public CappedGreedy(GroupCoverage coverage, double[] weights, double cap) {
    this.coverage = coverage;
    this.weights = weights;
    this.cap = cap;
  }

  /** Adds candidates to the coverage until the constraint is met in full or none gains anything. */
  public void extend(Run run, Constraint constraint, int[] candidates) {
    Constraint.Selection selection = constraint.start();
    Arrays.stream(coverage.nodes()).forEach(selection::add);
    double[] keys = Arrays.stream(candidates).mapToDouble(this::gain).toArray();
    LazyGreedy.extend(run, selection, new NodeHeap(candidates.clone(), keys), this);
  }

  @Override
  public double gain(int node) {
    double sum = 0;
    for (int stratum = 0; stratum < weights.length; stratum++) {
      double gain = coverage.gain(node, stratum);
      if (gain > 0 && weights[stratum] > 0) {
        double room = cap - coverage.share(stratum);
        sum += room <= 0 ? 0 : weights[stratum] * (gain < room ? gain : room);
      }
    }
    return sum;
  }

  @Override
  public void add(int node) {
    coverage.add(node);
  }
}
