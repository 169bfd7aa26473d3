package dev.grapevine.engine.sampling;

/**
 * The sizes that a pool may take: 4, 5, 6 or 7 times a power of two. They are fixed in advance so
 * that each can be given its part of delta, whichever ones a solve then visits.
 */
public final class Grid {
  public static final long SMALLEST = 1L << 7;

  /** The cap on every pool, so that every solve ends. */
  public static final long LARGEST = 1L << 30;

  /** How many sizes there are. */
  public static final int POSITIONS = 4 * Long.numberOfTrailingZeros(LARGEST / SMALLEST) + 1;

  private Grid() {}

  /** The smallest size that is at least {@code draws}, or else the largest. */
  public static long atLeast(double draws) {
    long wanted = (long) Math.ceil(Math.min(Math.max(draws, SMALLEST), LARGEST));
    long step = Long.highestOneBit(wanted) / 4;
    return (wanted + step - 1) / step * step;
  }
}
