package dev.grapevine.engine.internal.spread;

import dev.grapevine.engine.bounds.Binomial;
import dev.grapevine.engine.internal.bounds.FocusedRisk;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Round;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;

/**
 * Carries the dual's count over to a bound on the best {@link Spread}, at a {@link FocusedRisk}.
 */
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
    return spread.scale()
        * deviations
        * (Math.sqrt(chance * (1 - chance) / size) + deviations / 3 / size);
  }

  /**
   * The optimum's count is partly exact, and it is not known how much of it was sampled. So this
   * takes the widest margin of any count up to the most. The margin is concave in the count.
   */
  static double widestMargin(long most, long size, double risk) {
    LongToDoubleFunction margin =
        count -> Binomial.upper(count, size, risk) - (double) count / size;
    // Probes lie far apart, as rounding outweighs the difference between neighboring counts.
    long beyond = most + 1 + most / 8;
    if (beyond <= size && margin.applyAsDouble(most) <= margin.applyAsDouble(beyond)) {
      return margin.applyAsDouble(most);
    }
    long low = 0;
    long high = most;
    while (high - low > 2) {
      long third = (high - low) / 3;
      if (margin.applyAsDouble(low + third) < margin.applyAsDouble(high - third)) {
        low += third;
      } else {
        high -= third;
      }
    }
    return LongStream.rangeClosed(low, high).mapToDouble(margin).max().orElseThrow();
  }
}
