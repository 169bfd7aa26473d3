package dev.grapevine.spark.internal.executor;

import java.io.Serializable;

/**
 * What one task returns.
 *
 * @param packed its blocks as {@link BlockCodec} writes them, or an int counter and a long count
 *     for each count that is not zero
 * @param nanos how long drawing took
 */
public record Drawn(byte[] packed, long draws, long nanos) implements Serializable {}
