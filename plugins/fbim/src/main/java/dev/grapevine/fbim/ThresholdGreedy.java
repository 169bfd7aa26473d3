package dev.grapevine.fbim;

import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.engine.coverage.SampleIndex;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.LazyGreedy;
import dev.grapevine.engine.select.NodeHeap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The paper's Algorithm 6, after Badanidiyuru and Vondrák (2014): take every node that fits and
 * gains at least a threshold, which falls by a factor 1 - epsilon from the largest gain M to
 * epsilon M / k. That is O(log(k / epsilon) / epsilon) passes over the candidates.
 *
 * <p>The paper's version can end with a lower quota unmet; those are then filled greedily. The
 * first threshold comes from the eligible nodes alone.
 */
final class ThresholdGreedy implements LazyGreedy.Gains {
  private final Run run;
  private final SampleIndex index;
  private final Constraint.Selection selection;
  private final BitSet covered = new BitSet();

  /** Each node's gain when it was last looked at. Gains only fall, so this spares most counting. */
  private final int[] ceiling;

  private ThresholdGreedy(Run run, SampleIndex index, int nodeCount, Constraint constraint) {
    this.run = run;
    this.index = index;
    selection = constraint.start();
    ceiling = new int[nodeCount];
    Arrays.setAll(ceiling, node -> index.end(node) - index.begin(node));
    Arrays.stream(constraint.included()).forEach(this::add);
  }

  /** A selection that meets every quota, on a pool with no set cut short. */
  static int[] choose(Run run, Pool pool, int nodeCount, Constraint constraint, double epsilon) {
    try (SampleIndex index = new SampleIndex(run, pool.blocks(), nodeCount)) {
      ThresholdGreedy greedy = new ThresholdGreedy(run, index, nodeCount, constraint);
      int[] left =
          greedy.descend(
              greedy.stillUseful(IntStream.range(0, nodeCount)), epsilon, constraint.k());
      greedy.fill(left, constraint);
      return greedy.selection.nodes();
    }
  }

  @Override
  public double gain(int node) {
    int gain = 0;
    for (int i = index.begin(node), end = index.end(node); i < end; i++) {
      gain += covered.get(index.sample(i)) ? 0 : 1;
    }
    ceiling[node] = gain;
    return gain;
  }

  @Override
  public void add(int node) {
    for (int i = index.begin(node), end = index.end(node); i < end; i++) {
      covered.set(index.sample(i));
    }
  }

  /** Runs the passes, and returns the candidates that are left. */
  private int[] descend(int[] candidates, double epsilon, int k) {
    double threshold = highest(candidates);
    double lowest = epsilon * threshold / k;
    while (candidates.length > 0 && threshold >= lowest) {
      for (int node : candidates) {
        run.checkpoint();
        if (ceiling[node] >= threshold && selection.canAdd(node) && gain(node) >= threshold) {
          selection.add(node);
          add(node);
        }
      }
      candidates = stillUseful(Arrays.stream(candidates));
      // Skip the thresholds that no node can meet, or a tiny epsilon would take for ever.
      double step = StrictMath.log1p(-epsilon);
      double steps = Math.ceil(StrictMath.log(highest(candidates) / threshold) / step);
      threshold = Math.min(highest(candidates), threshold * StrictMath.exp(step * steps));
    }
    return candidates;
  }

  /** Meets the lower quotas that are still open, and spends no more of the budget than that. */
  private void fill(int[] candidates, Constraint constraint) {
    int[] missing = IntStream.range(0, constraint.parts()).map(constraint::least).toArray();
    for (int node : selection.nodes()) {
      missing[constraint.partOf(node)]--;
    }
    NodeHeap heap =
        new NodeHeap(
            candidates, Arrays.stream(candidates).mapToDouble(node -> ceiling[node]).toArray());
    LazyGreedy.extend(
        run,
        selection,
        heap,
        new LazyGreedy.Gains() {
          @Override
          public double gain(int node) {
            return missing[constraint.partOf(node)] > 0 ? ThresholdGreedy.this.gain(node) : 0;
          }

          @Override
          public void add(int node) {
            missing[constraint.partOf(node)]--;
            ThresholdGreedy.this.add(node);
          }
        });
    selection.fillQuotas();
  }

  private int[] stillUseful(IntStream nodes) {
    return nodes.filter(node -> ceiling[node] > 0 && selection.canAdd(node)).toArray();
  }

  private int highest(int[] nodes) {
    return Arrays.stream(nodes).map(node -> ceiling[node]).max().orElse(0);
  }
}
