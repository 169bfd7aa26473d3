package dev.grapevine.abris;

/**
 * Bounds the mean of a sum of independent terms, each a yes or a no times a stake of either sign.
 *
 * <p>Let each term have a guess g at its chance, and let x = stake * (outcome - g). The product of
 * 1 - size * x over the terms has a mean of at most exp(-size * E sum x), so by Markov's inequality
 *
 * <pre>E sum x &le; sum -ln(1 - size * x) / size + ln(1 / risk) / size</pre>
 *
 * except with probability risk. That holds for any size and guesses that were fixed before the
 * outcomes, and with good ones the margin is that of the normal law, sqrt(2 ln(1 / risk) variance).
 */
record SignedBet(double size, double evidence) {
  /** No factor of the product may come near 0. */
  private static final double MOST_STAKED = 0.9;

  /**
   * The bet that suits a sum of about this variance.
   *
   * @param largestStake at least the size of every stake
   */
  static SignedBet on(double variance, double largestStake, double risk) {
    double evidence = -StrictMath.log(risk);
    double size = Math.min(Math.sqrt(2 * evidence / variance), MOST_STAKED / largestStake);
    return new SignedBet(Math.min(size, Double.MAX_VALUE), evidence);
  }

  /** What a term adds to the bound on the mean of the sum of stake times outcome. */
  double term(double stake, int outcome, double guess) {
    return -StrictMath.log1p(-size * stake * (outcome - guess)) / size;
  }

  /** What the bound adds to its terms, besides the mean of the sum of stake times guess. */
  double allowance() {
    return evidence / size;
  }
}
