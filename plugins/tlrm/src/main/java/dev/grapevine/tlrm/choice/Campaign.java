package dev.grapevine.tlrm.choice;

/** A growing set of seeds, with an estimate of what one more would do for each stratum. */
public interface Campaign {
  /** Learns that a node's gain may have grown, because it works together with a new seed. */
  @FunctionalInterface
  interface Synergy {
    void found(int node, int stratum, double step);
  }

  /** The allowed nodes that may gain something, now or later. */
  int[] candidates();

  double gain(int node, Aim aim);

  void add(int node, Synergy synergy);

  /** The seeds in the order added. */
  int[] seeds();

  /** The part of each stratum's loss that the seeds avoid. */
  double[] shares();
}
