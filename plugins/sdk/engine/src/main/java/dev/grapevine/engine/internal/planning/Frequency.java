package dev.grapevine.engine.internal.planning;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.Planning;
import dev.grapevine.engine.bounds.Binomial;
import dev.grapevine.engine.sampling.Grid;

/**
 * Bounds how often a sampler's samples hold the value 0, to a margin, for a {@link
 * Planning.Baseline}.
 */
public final class Frequency {
  /** The pilot grows until it has seen so many. */
  private static final int PILOT_COUNT = 64;

  private static final long MOST_DRAWS = 1 << 24;

  private Frequency() {}

  /** A pilot fixes the number of samples, so that the count is binomial. */
  public static Interval measure(Run run, Sampler sampler, double margin, double risk) {
    String name = "baseline/" + margin;
    long pilot = Grid.SMALLEST;
    long seen;
    while ((seen = run.tally(sampler, name + "/pilot", pilot, 1)[0]) < PILOT_COUNT
        && pilot < MOST_DRAWS / 16) {
      pilot *= 4;
    }
    double rate = (seen + 1.0) / (pilot + 2);
    double squaredDeviations = 2 * StrictMath.log(2 / risk);
    double needed = squaredDeviations * ((1 - rate) / margin + 1) / (rate * margin);
    long draws = Grid.atLeast(Math.min(needed, MOST_DRAWS));
    return Binomial.interval(run.tally(sampler, name, draws, 1)[0], draws, risk);
  }
}
