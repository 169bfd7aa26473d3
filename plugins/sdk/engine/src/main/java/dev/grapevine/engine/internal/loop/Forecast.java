package dev.grapevine.engine.internal.loop;

import dev.grapevine.engine.loop.Progress;

/**
 * What larger pools would give and cost, for the {@link TargetRule}. By default margins shrink with
 * the square root of a pool's size. A wrong forecast costs time, but never the truth of a bound.
 */
public interface Forecast {
  /** How far sampling would lift the bound on the optimum, with a choosing pool of this size. */
  default double boundMargin(Progress progress, double size) {
    return boundMargin(progress) * Math.sqrt(progress.chooseSize() / size);
  }

  /** The size of a check that is meant to be the last, and to have this margin. */
  default double checkSize(Progress progress, double margin) {
    return progress.checkSize() * Math.pow(progress.checkMargin() / margin, 2);
  }

  /**
   * What a check costs, in draws of the choosing pool. By default it counts for more than its size,
   * since the choosing pool also finds better seeds and is cached.
   */
  default double checkCost(double size) {
    return 2 * size;
  }

  /** The size of the check for a round that is not meant to be the last. */
  default double interimCheckSize(double chooseSize) {
    return chooseSize / 2;
  }

  /** How far sampling lifts the present bound on the optimum, in the objective's units. */
  static double boundMargin(Progress progress) {
    return progress.candidate().optimum().map(bound -> bound.upper() - bound.onSample()).orElse(0.0);
  }
}
