package dev.grapevine.tlrm.choice;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A campaign that gains a sample once it hits all of its cuts. So it sees that two seeds can save a
 * root which neither saves alone, and is not submodular.
 */
final class CuttingCampaign implements Campaign {
  private final CutIndex index;
  private final IntArrayList seeds = new IntArrayList();

  /** For each sample, the mask of the cuts that no seed hits. */
  private final byte[] open;

  private final double[] unit;
  private final int[] saved;
  private final int[] gained;
  private final int[] touched;

  CuttingCampaign(CutIndex index, double[] reached) {
    this.index = index;
    open = index.allCuts();
    unit = Arrays.stream(reached).map(count -> 1 / Math.max(count, 1)).toArray();
    saved = new int[unit.length];
    gained = new int[unit.length];
    touched = new int[unit.length];
  }

  @Override
  public int[] candidates() {
    return index.candidates();
  }

  @Override
  public double gain(int node, Aim aim) {
    int count = 0;
    for (int entry = index.begin(node), end = index.end(node); entry < end; entry++) {
      int sample = index.sample(entry);
      if (open[sample] != 0
          && (open[sample] & ~index.mask(entry)) == 0
          && gained[index.stratum(sample)]++ == 0) {
        touched[count++] = index.stratum(sample);
      }
    }
    double gain = 0;
    for (int i = 0; i < count; i++) {
      int stratum = touched[i];
      gain += aim.gain(stratum, saved[stratum] * unit[stratum], gained[stratum] * unit[stratum]);
      gained[stratum] = 0;
    }
    return gain;
  }

  @Override
  public void add(int node, Synergy synergy) {
    seeds.add(node);
    for (int entry = index.begin(node); entry < index.end(node); entry++) {
      int sample = index.sample(entry);
      int stratum = index.stratum(sample);
      int before = open[sample];
      int after = before & ~index.mask(entry);
      open[sample] = (byte) after;
      if (after == 0) {
        saved[stratum] += before == 0 ? 0 : 1;
      } else if (after != before) {
        index.forEachMember(
            sample,
            (other, cuts) -> {
              if ((after & ~cuts) == 0 && (before & ~cuts) != 0) {
                synergy.found(other, stratum, unit[stratum]);
              }
            });
      }
    }
  }

  @Override
  public int[] seeds() {
    return seeds.toIntArray();
  }

  @Override
  public double[] shares() {
    return IntStream.range(0, unit.length).mapToDouble(i -> saved[i] * unit[i]).toArray();
  }
}
