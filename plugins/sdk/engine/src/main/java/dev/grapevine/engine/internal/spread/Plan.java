package dev.grapevine.engine.internal.spread;

/**
 * A round of a {@link SpreadSearch}, fixed before any of its new samples is seen.
 *
 * @param checkSize how many reverse samples check its seeds, or whose margin cascades should match
 * @param isLast whether the round is expected to reach the target
 */
record Plan(long size, double checkSize, boolean isLast) {}
