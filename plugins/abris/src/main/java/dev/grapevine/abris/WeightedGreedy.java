package dev.grapevine.abris;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.SampleIndex;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.LazyGreedy;
import dev.grapevine.engine.select.NodeHeap;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Greedy for the weighted spread of one {@link Tariff} after another, on all strata as one pool.
 */
final class WeightedGreedy implements AutoCloseable {
  private final Run run;
  private final FairSpread model;
  private final Constraint budget;
  private final int[] candidates;
  private final Run.Reservation memory;
  private final SampleIndex index;
  private final int[] roots;

  /** How many nodes a sample stands for: 1 over the expected number of samples with its root. */
  private final double[] mass;

  /** What each sample is worth under the present tariff, until it is hit. */
  private final double[] worth;

  /**
   * What greedy's seeds win.
   *
   * @param shares of each group, counting only nodes of positive weight
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Outcome(double value, double[] shares) {}

  /** Takes some blocks of each stratum. A reverse reachable set is never empty. */
  WeightedGreedy(
      Run run,
      FairSpread model,
      Constraint budget,
      List<List<SampleBlock>> strata,
      int[] candidates) {
    this.run = run;
    this.model = model;
    this.budget = budget;
    this.candidates = candidates;
    List<SampleBlock> blocks = strata.stream().flatMap(List::stream).toList();
    index = new SampleIndex(run, blocks, model.graph().nodeCount());
    memory = run.reserve((Integer.BYTES + 2L * Double.BYTES) * index.sampleCount());
    roots =
        blocks.stream()
            .flatMapToInt(
                block ->
                    IntStream.range(0, block.size())
                        .map(sample -> block.values()[block.begin(sample)]))
            .toArray();
    double[] density = new double[strata.size()];
    Arrays.setAll(
        density, i -> strata.get(i).stream().mapToDouble(SampleBlock::draws).sum() / model.size(i));
    mass = new double[roots.length];
    Groups groups = model.groups();
    for (int sample = 0; sample < roots.length; sample++) {
      double expected = density[model.everyone()];
      for (int i = 0; i < groups.countOf(roots[sample]); i++) {
        expected += density[groups.groupOf(roots[sample], i)];
      }
      mass[sample] = 1 / expected;
    }
    worth = new double[roots.length];
  }

  Outcome under(Tariff tariff) {
    Arrays.setAll(worth, sample -> mass[sample] * tariff.weight(roots[sample]));
    double[] shares = new double[model.everyone()];
    LazyGreedy.Gains gains =
        new LazyGreedy.Gains() {
          @Override
          public double gain(int node) {
            return worthOf(node);
          }

          @Override
          public void add(int node) {
            hit(node, shares);
          }
        };
    NodeHeap heap =
        new NodeHeap(
            candidates.clone(), Arrays.stream(candidates).mapToDouble(this::worthOf).toArray());
    List<Pick> picks = LazyGreedy.extend(run, budget.start(), heap, gains);
    return new Outcome(picks.stream().mapToDouble(Pick::gain).sum(), shares);
  }

  @Override
  public void close() {
    index.close();
    memory.close();
  }

  private double worthOf(int node) {
    double sum = 0;
    for (int i = index.begin(node), end = index.end(node); i < end; i++) {
      sum += worth[index.sample(i)];
    }
    return sum;
  }

  private void hit(int node, double[] shares) {
    Groups groups = model.groups();
    for (int i = index.begin(node), end = index.end(node); i < end; i++) {
      int sample = index.sample(i);
      for (int j = 0; worth[sample] > 0 && j < groups.countOf(roots[sample]); j++) {
        int group = groups.groupOf(roots[sample], j);
        shares[group] += mass[sample] / groups.size(group);
      }
      worth[sample] = 0;
    }
  }
}
