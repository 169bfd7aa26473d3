package dev.grapevine.engine.internal.walks;

import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.bounds.Binomial;

/**
 * Deals the numbers below a bound in passes, each in a random order of its own, so that a pool
 * draws every root once before it draws any twice. That takes the luck of the roots out of each
 * count.
 *
 * <p>The samples are then not independent, but {@link Binomial} still holds. The number of hits
 * among a random subset of roots is distributed as a sum of independent coins (Borcea, Brändén and
 * Liggett, 2009), and such a sum has tails within the binomial's (Hoeffding, 1956).
 */
public final class Passes {
  /** A drawer whose samples depend on their place in the pool. */
  public interface Drawer extends Sampler.Drawer {
    /** Says where the next block begins, in the pool that a random key names. */
    void moveTo(long poolKey, long first);
  }

  /** Each round divides the shuffle's flaws by about the bound, until they are below 2^-this. */
  private static final int MIXED_BITS = 48;

  private final int bound;
  private final int rounds;
  private final int rows;
  private final int columns;
  private long poolKey;
  private long pass;
  private long passKey;
  private int place;

  public Passes(int bound) {
    this.bound = bound;
    rounds = (MIXED_BITS - 1) / (Integer.SIZE - Integer.numberOfLeadingZeros(bound)) + 1;
    rows = (int) Math.ceil(Math.sqrt((double) bound));
    columns = (bound - 1) / rows + 1;
  }

  public void moveTo(long key, long index) {
    poolKey = key;
    pass = index / bound;
    passKey = Rng.hash(key, pass);
    place = (int) (index % bound);
  }

  public int next() {
    if (place == bound) {
      moveTo(poolKey, (pass + 1) * bound);
    }
    long number = place++;
    // The shuffle is of a slightly larger rectangle, so it is repeated until it lands within.
    do {
      number = shuffled(number);
    } while (number >= bound);
    return (int) number;
  }

  /** A Feistel network: each coordinate moves by a random function of the other, in turn. */
  private long shuffled(long number) {
    int row = Integer.divideUnsigned((int) number, columns);
    int column = (int) (number - (long) row * columns);
    for (long round = 0; round < rounds; round++) {
      row = moved(row, rows, Rng.hash(passKey, (2 * round << Integer.SIZE) + column));
      column = moved(column, columns, Rng.hash(passKey, ((2 * round + 1) << Integer.SIZE) + row));
    }
    return (long) row * columns + column;
  }

  private static int moved(int from, int size, long bits) {
    int to = from + (int) Math.multiplyHigh(bits >>> 1, 2L * size) - size;
    return to + (to >> 31 & size);
  }
}
