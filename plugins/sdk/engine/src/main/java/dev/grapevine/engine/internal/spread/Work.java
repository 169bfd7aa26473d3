package dev.grapevine.engine.internal.spread;

import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.internal.coverage.ChoosingState;
import dev.grapevine.engine.internal.walks.WalkPlan;

/**
 * What the steps of a search cost, counted in the nodes of reverse walks.
 *
 * @param draw a sample of the choosing pool
 * @param check a reverse sample of a check
 * @param round the passes over all nodes that greedy makes, whatever the pool's size
 */
record Work(double draw, double check, double round) {
  /** What a sample costs beside its nodes. */
  private static final double SAMPLE = 2;

  /** A check's walk keeps nothing, and so costs this part of another. */
  private static final double UNKEPT = 0.75;

  /** A walk into a giant cascade meets a seed with this many times its square root in work. */
  private static final double MEETING = 8;

  /** A stored sample is also counted and indexed. */
  private static final double STORED = 1.15;

  private static final double PASSES = 0.2;
  private static final long ENOUGH_DRAWS = 1 << 12;

  /**
   * As the first few thousand whole sets show it.
   *
   * @param longest the length past which sets that end at sentinels are given up
   * @param seeds at which a check's walks end
   */
  static Work of(ChoosingState state, int longest, NodeSet seeds, int nodeCount) {
    boolean isCut = state.sentinels().length > 0;
    long draws = 0;
    double draw = 0;
    double check = 0;
    for (SampleBlock block : state.whole().blocks()) {
      for (int sample = 0; sample < block.size(); sample++) {
        int size = block.end(sample) - block.begin(sample);
        int walked = 1;
        while (walked < size && !seeds.contains(block.values()[block.begin(sample) + walked - 1])) {
          walked++;
        }
        // Many seeds lie in a giant, but a search from both ends takes them one at a time.
        double toMeet = Math.min(size, MEETING * Math.sqrt(size));
        check += isCut ? toMeet : Math.min(walked, toMeet);
        draw += !isCut ? size : longest == WalkPlan.ENDLESS ? toMeet : Math.min(size, longest);
      }
      draws += block.draws();
      if (draws >= ENOUGH_DRAWS) {
        break;
      }
    }
    return new Work(
        STORED * (SAMPLE + draw / draws), UNKEPT * (SAMPLE + check / draws), PASSES * nodeCount);
  }
}
