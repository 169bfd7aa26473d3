package dev.grapevine.engine.loop;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.internal.bounds.CheckRisks;
import dev.grapevine.engine.sampling.Grid;

/** Fresh samples for scoring one selection, which nothing else has seen. */
public final class Check {
  private final Run run;
  private final int number;
  private final long size;
  private final double risk;

  Check(Run run, int number, long size, double risk) {
    this.run = run;
    this.number = number;
    this.size = size;
    this.risk = risk;
  }

  public long size() {
    return size;
  }

  /** The chance that this check's bounds may be wrong. Several intervals must split it. */
  public double risk() {
    return risk;
  }

  /** Draws the check's samples, and counts how often each value occurs in them. */
  public long[] tally(Sampler sampler, int counters) {
    return tally(sampler, counters, "", size);
  }

  /**
   * Draws an independent stratum, of a size on the {@link Grid} that its samples did not decide.
   */
  public long[] tally(Sampler sampler, int counters, String stratum, long draws) {
    return run.tally(sampler, "check/" + number + "/" + stratum, draws, counters);
  }

  /** Spends the whole risk on the value {@code scale} times the part of the samples that count. */
  public Interval interval(long count, double scale) {
    return CheckRisks.interval(count, size, risk).times(scale);
  }
}
