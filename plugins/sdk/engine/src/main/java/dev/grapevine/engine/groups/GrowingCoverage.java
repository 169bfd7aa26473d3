package dev.grapevine.engine.groups;

import dev.grapevine.api.Run;
import dev.grapevine.engine.coverage.SampleIndex;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.LazyGreedy;
import dev.grapevine.engine.select.NodeHeap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A selection of a {@link GroupIndex}'s candidates that only grows. It keeps one bit for each
 * sample and counts a gain when it is needed, so greedy costs far less than on a {@link
 * GroupCoverage}, which keeps every gain up to date. One thread uses it.
 */
public final class GrowingCoverage {
  private final GroupIndex table;
  private final SampleIndex index;
  private final IntArrayList nodes = new IntArrayList();
  private final long[] covered;
  private final long[] hit;

  GrowingCoverage(GroupIndex table) {
    this.table = table;
    index = table.index;
    covered = new long[table.strata];
    hit = new long[index.sampleCount() / Long.SIZE + 1];
  }

  /** The chosen nodes in the order added. */
  public int[] nodes() {
    return nodes.toIntArray();
  }

  public int size() {
    return nodes.size();
  }

  /** The part of a stratum's draws that the selection hits. */
  public double share(int stratum) {
    return covered[stratum] * table.unit[stratum];
  }

  /** The share of each stratum, in a new array. */
  public double[] shares() {
    return IntStream.range(0, table.strata).mapToDouble(this::share).toArray();
  }

  /** Adds a candidate that is not chosen. */
  public void add(int node) {
    int slot = table.slotOf[node];
    nodes.add(node);
    for (int stratum = 0, i = index.begin(slot); stratum < table.strata; stratum++) {
      covered[stratum] += table.counts[slot * table.strata + stratum];
      for (; i < index.end(slot) && index.sample(i) < index.firstSample(stratum + 1); i++) {
        int sample = index.sample(i);
        covered[stratum] -= hit[sample >>> 6] >>> sample & 1;
        hit[sample >>> 6] |= 1L << sample;
      }
    }
  }

  /**
   * Adds candidates by lazy greedy, until the constraint allows no more or none has any merit.
   *
   * @param merit what a node is worth, given what it would add to the share of each stratum from
   *     {@code from} up to {@code to}; it must not rise as gains fall or as the selection grows.
   *     Several threads may call it at once.
   */
  public void extend(
      Run run, Constraint constraint, int from, int to, ToDoubleFunction<double[]> merit) {
    Constraint.Selection selection = constraint.startWith(nodes());
    Arrays.stream(constraint.included()).filter(node -> !nodes.contains(node)).forEach(this::add);
    int[] candidates = table.candidates();
    double[] gains = new double[table.strata];
    double[] ceilings = new double[candidates.length];
    Arrays.setAll(ceilings, slot -> merit.applyAsDouble(alone(slot, from, to, gains)));
    LazyGreedy.extend(
        run,
        selection,
        new NodeHeap(candidates, ceilings),
        new LazyGreedy.CheapGains() {
          @Override
          public double gain(int node) {
            return merit.applyAsDouble(added(table.slotOf[node], from, to, gains));
          }

          @Override
          public IntToDoubleFunction forThread() {
            double[] own = new double[table.strata];
            return node -> merit.applyAsDouble(added(table.slotOf[node], from, to, own));
          }

          @Override
          public void add(int node) {
            GrowingCoverage.this.add(node);
          }
        });
  }

  /** Writes the shares that a slot hits on its own. */
  private double[] alone(int slot, int from, int to, double[] gains) {
    for (int stratum = from; stratum < to; stratum++) {
      gains[stratum] = table.counts[slot * table.strata + stratum] * table.unit[stratum];
    }
    return gains;
  }

  /** Writes the shares that a slot adds to the selection. */
  private double[] added(int slot, int from, int to, double[] gains) {
    int end = index.end(slot);
    int i = index.begin(slot);
    while (i < end && index.sample(i) < index.firstSample(from)) {
      i++;
    }
    for (int stratum = from; stratum < to; stratum++) {
      long fresh = table.counts[slot * table.strata + stratum];
      for (int next = index.firstSample(stratum + 1); i < end && index.sample(i) < next; i++) {
        fresh -= hit[index.sample(i) >>> 6] >>> index.sample(i) & 1;
      }
      gains[stratum] = fresh * table.unit[stratum];
    }
    return gains;
  }
}
