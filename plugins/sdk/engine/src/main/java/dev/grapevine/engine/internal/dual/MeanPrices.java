package dev.grapevine.engine.internal.dual;

import java.util.Arrays;

/**
 * The mean of several steps' multipliers. They are multipliers too, and their prices are smoother.
 */
final class MeanPrices {
  private final long[] prices;
  private long unspent;
  private int steps;

  MeanPrices(int slots) {
    prices = new long[slots];
  }

  /** Adds a step, and returns how many there are. */
  int add(long[] stepPrices, long stepUnspent) {
    Arrays.setAll(prices, slot -> prices[slot] + stepPrices[slot]);
    unspent += stepUnspent;
    return ++steps;
  }

  /** The bound at the mean, in the units of one step. It then starts anew. */
  long take(Pricing pricing) {
    long sum =
        unspent + pricing.mark(prices, (long) steps * Multipliers.ONE, new boolean[prices.length]);
    long bound = (sum + steps - 1) / steps;
    Arrays.fill(prices, 0);
    unspent = 0;
    steps = 0;
    return bound;
  }
}
