package dev.grapevine.api.sampling;

/**
 * A fast stream of random numbers for one thread: SplitMix64 (Steele, Lea and Flood, 2014), with an
 * increment of its own so that streams do not run into each other.
 */
public final class Rng {
  private static final long GOLDEN = 0x9e3779b97f4a7c15L;

  private final long increment;
  private long state;

  private Rng(long key) {
    state = key;
    long odd = hash(key, 1) | 1;
    // An increment with few changes between neighboring bits mixes poorly.
    increment = Long.bitCount(odd ^ (odd >>> 1)) < 24 ? odd ^ 0xaaaaaaaaaaaaaaaaL : odd;
  }

  /** The stream that a seed, a name and an index define, on every machine. */
  public static Rng of(long seed, String name, long index) {
    long key = hash(0, seed);
    for (int i = 0; i < name.length(); i++) {
      key = hash(key, name.charAt(i));
    }
    return new Rng(hash(hash(key, -1), index));
  }

  /**
   * 64 random bits that depend only on a random key and an index. With a world's key and an arc's
   * number, it is a coin that falls the same way whenever it is looked at.
   */
  public static long hash(long key, long index) {
    return mix(key + GOLDEN * (index + 1));
  }

  /** Maps random bits evenly to [0, 1). */
  public static double unit(long bits) {
    return (bits >>> 11) * 0x1p-53;
  }

  /** Jumps to the place in this stream that random bits name, to draw the same numbers again. */
  public void restartAt(long key) {
    state = key;
  }

  public long nextLong() {
    state += increment;
    return mix(state);
  }

  /** Evenly from [0, 1). */
  public double nextDouble() {
    return unit(nextLong());
  }

  /** Evenly from 0 to {@code bound - 1}. */
  public int nextInt(int bound) {
    return (int) Math.multiplyHigh(nextLong() >>> 1, 2L * bound);
  }

  private static long mix(long bits) {
    bits = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
    bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
    return bits ^ (bits >>> 31);
  }
}
