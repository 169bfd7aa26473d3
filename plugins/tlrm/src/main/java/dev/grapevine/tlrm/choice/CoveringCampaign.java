package dev.grapevine.tlrm.choice;

import dev.grapevine.engine.groups.GroupCoverage;
import dev.grapevine.engine.groups.GroupIndex;

/** A campaign that gains the sets which hold its seeds, and so is submodular. */
final class CoveringCampaign implements Campaign {
  private final GroupIndex index;
  private final GroupCoverage coverage;

  private final int[] candidates;

  CoveringCampaign(GroupIndex index, int[] candidates) {
    this.candidates = candidates;
    this.index = index;
    coverage = index.start();
  }

  @Override
  public int[] candidates() {
    return candidates;
  }

  @Override
  public double gain(int node, Aim aim) {
    double gain = 0;
    for (int stratum = 0; stratum < index.strata(); stratum++) {
      double step = coverage.gain(node, stratum);
      gain += step == 0 ? 0 : aim.gain(stratum, coverage.share(stratum), step);
    }
    return gain;
  }

  @Override
  public void add(int node, Synergy synergy) {
    coverage.add(node);
  }

  void remove(int node) {
    coverage.remove(node);
  }

  boolean contains(int node) {
    return coverage.contains(node);
  }

  @Override
  public int[] seeds() {
    return coverage.nodes();
  }

  @Override
  public double[] shares() {
    return coverage.shares();
  }
}
