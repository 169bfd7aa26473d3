package dev.grapevine.engine.internal.spread;

import dev.grapevine.engine.bounds.Binomial;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.internal.bounds.FocusedRisk;
import java.util.function.LongToDoubleFunction;
import dev.grapevine.engine.loop.Round;

/** Carries the dual's count over to a bound on the best {@link Spread}, at a {@link FocusedRisk}. */
final class SpreadBound {
  private final Spread spread;
  private final FocusedRisk focus;

  SpreadBound(Spread spread, double targetRatio, double delta) {
    this.spread = spread;
    focus = new FocusedRisk(targetRatio, delta);
  }

  /** No selection's exact amounts and hits come to more than this count, on the round's pool. */
  Candidate.Bound of(Round round, double count) {
    long size = round.size();
    double observed = count / size;
    double upper =
        focus.upper(
            round,
            observed,
            risk ->
                spread.isSplit()
                    ? observed + widestMargin((long) Math.min(count, (double) size), size, risk)
                    : Binomial.upper((long) count, size, risk));
    return new Candidate.Bound(
        Math.min(spread.scale() * observed, spread.total()),
        Math.min(spread.scale() * upper, spread.total()));
  }

  /** About the margin that a pool of some size would leave on an optimum. */
  double margin(double size, double optimum, double evenRisk) {
    double share = optimum / spread.scale();
    double deviations = FocusedRisk.deviations(evenRisk * focus.factor(size, share));
    double chance = Math.min(share, spread.isSplit() ? 0.5 : 0.97);
    return spread.scale() * deviations * (Math.sqrt(chance * (1 - chance) / size) + deviations / 3 / size);
  }

  /**
   * The optimum's count is partly exact, and it is not known how much of it was sampled. So this
   * takes the widest margin of any count up to the most. The margin is concave in the count.
   */
  private static double widestMargin(long most, long size, double risk) {
    LongToDoubleFunction margin = count -> Binomial.upper(count, size, risk) - (double) count / size;
    long low = 0;
    long high = most;
    while (low < high) {
      // Most often the margin still rises at the last count.
      long probe = low == 0 && high == most ? most - 1 : (low + high) / 2;
      if (margin.applyAsDouble(probe) <= margin.applyAsDouble(probe + 1)) {
        low = probe + 1;
      } else {
        high = probe;
      }
    }
    return margin.applyAsDouble(low);
  }
}
