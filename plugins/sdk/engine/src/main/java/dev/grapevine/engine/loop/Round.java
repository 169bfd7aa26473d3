package dev.grapevine.engine.loop;

import dev.grapevine.engine.bounds.Chernoff;

/**
 * One size of the choosing pool.
 *
 * <p>The optimum must be bounded on samples whose distribution was fixed before they were drawn,
 * and whose number follows from {@code size} alone.
 *
 * @param risk the chance that this round's bound on the optimum may be wrong
 */
public record Round(long size, double risk) {
  /**
   * Spends the round's risk on a pool of its size.
   *
   * @param count no feasible set scores more than this on the pool, at 0 to 1 for a sample
   * @param scale the value of a set that scores 1 on every sample
   */
  public Candidate.Bound bound(double count, double scale) {
    return new Candidate.Bound(
        scale * Math.min(count / size, 1), scale * Chernoff.upper(count, size, risk));
  }
}
