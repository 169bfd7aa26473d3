package dev.grapevine.engine.loop;

import dev.grapevine.engine.bounds.Binomial;

/**
 * One size of the choosing pool.
 *
 * <p>The optimum must be bounded on samples whose distribution was fixed before they were drawn,
 * and whose number follows from {@code size} alone. If only new samples bound it, their number may
 * depend on earlier ones.
 *
 * @param risk the chance that this round's bound on the optimum may be wrong
 */
public record Round(long size, double risk) {
  /**
   * Spends the round's risk on a pool of its size.
   *
   * @param count no feasible set wins more samples of the pool; a sample is won whole or not at all
   * @param scale the value of a set that wins every sample
   */
  public Candidate.Bound bound(double count, double scale) {
    return new Candidate.Bound(
        scale * Math.min(count / size, 1), scale * Binomial.upper((long) count, size, risk));
  }
}
