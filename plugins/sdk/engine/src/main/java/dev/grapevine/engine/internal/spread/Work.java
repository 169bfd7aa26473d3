package dev.grapevine.engine.internal.spread;

import dev.grapevine.engine.internal.coverage.ChoosingState;
import java.util.function.IntToDoubleFunction;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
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

  /** A walk into a giant cascade meets a seed with this many times its square root in work. */
  private static final double MEETING = 16;

  /** A stored sample is also counted and kept. */
  private static final double STORED = 1.2;

  private static final double PASSES = 0.3;
  private static final long ENOUGH_DRAWS = 1 << 13;

  /**
   * As the first few thousand whole sets show it.
   *
   * @param longest the length past which sets that end at sentinels are given up
   */
  static Work of(ChoosingState state, int longest, int nodeCount) {
    Pool whole = state.whole();
    double check = mean(whole, Work::toMeet);
    double draw;
    if (state.sentinels().length == 0) {
      draw = mean(whole, size -> size);
    } else {
      draw = longest == WalkPlan.ENDLESS ? check : mean(whole, size -> Math.min(size, longest));
    }
    return new Work(STORED * draw, check, PASSES * nodeCount);
  }

  private static double toMeet(int size) {
    return Math.min(size, MEETING * Math.sqrt(size));
  }

  private static double mean(Pool pool, IntToDoubleFunction workBySize) {
    long draws = 0;
    double work = 0;
    for (SampleBlock block : pool.blocks()) {
      for (int sample = 0; sample < block.size(); sample++) {
        work += workBySize.applyAsDouble(block.end(sample) - block.begin(sample));
      }
      draws += block.draws();
      if (draws >= ENOUGH_DRAWS) {
        break;
      }
    }
    return SAMPLE + work / Math.max(1, draws);
  }
}
