package dev.grapevine.cli.result;

import com.google.common.collect.Lists;
import dev.grapevine.v1.Result;
import java.util.List;
import java.util.Optional;

/**
 * Where the bounds of a solve are heading. It is a guess, and no part of any certificate.
 *
 * <p>Whatever sampling costs the bounds shrinks with the root of the samples, and samples grow with
 * the time. The gap that is left between the value and the bound on the optimum stays.
 *
 * @param seconds when the last answer came, counted from the loaded graph
 * @param value what the lower bound of the answer tends to
 * @param valueMargin how far below that it is now
 * @param bound what the bound on the optimum tends to
 * @param boundMargin how far above that it is now
 */
record Forecast(
    double seconds, double value, double valueMargin, double bound, double boundMargin) {
  /** Two answers show a trend only if the later has this many times the samples. */
  private static final double SPAN = 3;

  /** Fits the answers so far. There is no forecast without a bound and a positive value. */
  static Optional<Forecast> of(List<Result> rounds) {
    if (rounds.isEmpty()) {
      return Optional.empty();
    }
    Result last = rounds.get(rounds.size() - 1);
    double estimate = last.getObjective().getEstimate();
    double upper = last.getOptimumUpperBound();
    if (!last.hasOptimumUpperBound() || !(estimate > 0 && upper > 0 && Double.isFinite(upper))) {
      return Optional.empty();
    }
    double samples = (double) last.getStats().getSamples();
    Optional<Result> earlier =
        Lists.reverse(rounds).stream()
            .filter(round -> round.hasOptimumUpperBound() && round.getStats().getSamples() > 0)
            .filter(round -> SPAN * round.getStats().getSamples() <= samples)
            .findFirst();
    double gap = Math.max(0, upper - estimate);
    // With no trend yet, hope that all of the gap will close.
    double fall = gap;
    double rise = 0;
    if (earlier.isPresent()) {
      double shrunk = Math.sqrt(samples / earlier.get().getStats().getSamples()) - 1;
      fall = within(gap, (earlier.get().getOptimumUpperBound() - upper) / shrunk);
      rise = within(gap - fall, (estimate - earlier.get().getObjective().getEstimate()) / shrunk);
    }
    double value = Math.min(estimate, upper) + rise;
    return Optional.of(
        new Forecast(
            last.getStats().getSolveSeconds(),
            value,
            Math.max(0, value - last.getObjective().getLower()),
            upper - fall,
            fall));
  }

  /** When the ratio will be certified, counted from the loaded graph. Infinite for never. */
  double secondsTo(double ratio) {
    double room = value - ratio * bound;
    if (room <= 0) {
      return Double.POSITIVE_INFINITY;
    }
    return seconds * Math.max(1, Math.pow((valueMargin + ratio * boundMargin) / room, 2));
  }

  /** The ratio that will be certified by then. */
  double ratioAt(double time) {
    double left = time > seconds ? Math.sqrt(seconds / time) : 1;
    return (value - left * valueMargin) / (bound + left * boundMargin);
  }

  private static double within(double most, double amount) {
    return Math.max(0, Math.min(most, amount));
  }
}
