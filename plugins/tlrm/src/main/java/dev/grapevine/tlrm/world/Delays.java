package dev.grapevine.tlrm.world;

import dev.grapevine.api.sampling.Rng;

/** Draws geometric delays of at least 1, nearly always from a table in place of a logarithm. */
final class Delays {
  private static final int TABLE_BITS = 8;

  private final double stepsPerLog;

  /** The delay for each slice of the unit interval, or 0 where a slice holds several. */
  private final int[] table = new int[1 << TABLE_BITS];

  Delays(double mean) {
    stepsPerLog = 1 / StrictMath.log1p(-1 / mean);
    int atStart = 1;
    for (int slice = 0; slice < table.length - 1; slice++) {
      int atEnd = quantile((slice + 1.0) / table.length);
      table[slice] = atStart == atEnd ? atStart : 0;
      atStart = atEnd;
    }
  }

  int draw(Rng rng) {
    long bits = rng.nextLong();
    int delay = table[(int) (bits >>> (Long.SIZE - TABLE_BITS))];
    return delay > 0 ? delay : quantile(Rng.unit(bits));
  }

  private int quantile(double level) {
    return 1 + (int) (Math.log(1 - level) * stepsPerLog);
  }
}
