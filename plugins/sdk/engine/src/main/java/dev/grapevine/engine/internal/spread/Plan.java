package dev.grapevine.engine.internal.spread;

/**
 * A round of a {@link SpreadSearch}, fixed before any of its samples is seen.
 *
 * @param size of the pool that bounds the optimum
 * @param chosenAt the seeds are chosen on this many of its samples, and the rest are {@link HeldOut}
 *     to check them. If there is no rest, they get a check of their own.
 * @param checkSize how many samples check them, or the number whose margin cascades should match
 * @param isLast whether the round is expected to reach the target
 */
record Plan(long size, long chosenAt, double checkSize, boolean isLast) {
  boolean holdsOut() {
    return chosenAt < size;
  }
}
