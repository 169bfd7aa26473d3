package dev.grapevine.engine.groups;

import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.SampleIndex;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.stream.IntStream;

/**
 * A changing selection of a {@link GroupIndex}'s candidates, with the share of each stratum that it
 * hits and what every other candidate would add. A gain is read in constant time; a change costs
 * the node's samples, and the size of those that it alone hits. One thread uses it.
 */
public final class GroupCoverage {
  private final GroupIndex table;
  private final IntArrayList nodes;
  private final boolean[] chosen;
  private final long[] covered;

  /** How many chosen nodes each shared sample holds. */
  private final int[] hits;

  /** By slot and stratum, the samples that a candidate would newly hit. */
  private final int[] gains;

  GroupCoverage(GroupIndex table) {
    this.table = table;
    nodes = new IntArrayList();
    chosen = new boolean[table.counts.length / table.strata];
    covered = new long[table.strata];
    hits = new int[table.index.sampleCount()];
    gains = table.counts.clone();
  }

  /** The chosen nodes in the order added. */
  public int[] nodes() {
    return nodes.toIntArray();
  }

  public int size() {
    return nodes.size();
  }

  public boolean contains(int node) {
    return chosen[table.slotOf[node]];
  }

  /** The part of a stratum's draws that the selection hits. */
  public double share(int stratum) {
    return covered[stratum] * table.unit[stratum];
  }

  /** The share of each stratum, in a new array. */
  public double[] shares() {
    return IntStream.range(0, table.strata).mapToDouble(this::share).toArray();
  }

  /** What a candidate that is not chosen would add to a stratum's share. */
  public double gain(int node, int stratum) {
    return gains[table.slotOf[node] * table.strata + stratum] * table.unit[stratum];
  }

  /** The sum of a candidate's gains, each times its stratum's weight. */
  public double gain(int node, double[] weights) {
    int row = table.slotOf[node] * table.strata;
    double sum = 0;
    for (int stratum = 0; stratum < weights.length; stratum++) {
      sum += weights[stratum] * table.unit[stratum] * gains[row + stratum];
    }
    return sum;
  }

  /** Writes the shares that the selection would have with one more candidate. */
  public void sharesWith(int node, double[] shares) {
    int row = table.slotOf[node] * table.strata;
    for (int stratum = 0; stratum < shares.length; stratum++) {
      shares[stratum] = (covered[stratum] + gains[row + stratum]) * table.unit[stratum];
    }
  }

  /** Adds a candidate that is not chosen. */
  public void add(int node) {
    int slot = mark(node, true);
    nodes.add(node);
    credit(slot, 1);
    count(slot, 1);
  }

  /** Removes a chosen node. */
  public void remove(int node) {
    int slot = mark(node, false);
    nodes.rem(node);
    count(slot, -1);
    credit(slot, -1);
  }

  private int mark(int node, boolean choose) {
    int slot = table.slotOf[node];
    if (slot < 0 || chosen[slot] == choose) {
      throw new IllegalArgumentException(
          "node " + node + " cannot be " + (choose ? "added" : "removed"));
    }
    chosen[slot] = choose;
    return slot;
  }

  private void credit(int slot, int sign) {
    for (int stratum = 0; stratum < table.strata; stratum++) {
      covered[stratum] += (long) sign * gains[slot * table.strata + stratum];
    }
  }

  /** Changes the hits of the slot's samples, and the gains in those that are won or lost. */
  private void count(int slot, int sign) {
    SampleIndex index = table.index;
    int strata = table.strata;
    int turning = sign > 0 ? 1 : 0;
    for (int i = index.begin(slot), end = index.end(slot), stratum = 0; i < end; i++) {
      int sample = index.sample(i);
      hits[sample] += sign;
      if (hits[sample] == turning) {
        while (sample >= index.firstSample(stratum + 1)) {
          stratum++;
        }
        SampleBlock block = table.shared[stratum];
        int local = sample - index.firstSample(stratum);
        int[] slots = block.values();
        for (int j = block.begin(local), last = block.end(local); j < last; j++) {
          gains[slots[j] * strata + stratum] -= sign;
        }
      }
    }
  }
}
