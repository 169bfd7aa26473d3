package dev.grapevine.api.sampling;

import java.io.Serializable;

/**
 * The non-empty samples among consecutive draws, packed end to end. Requests share blocks, so no
 * one may write to the arrays.
 *
 * @param draws how many samples were drawn, the empty ones too
 * @param offsets where each stored sample begins in {@code values}, and then their length
 */
public record SampleBlock(int draws, int[] offsets, int[] values) implements Serializable {
  /** How many samples are stored. */
  public int size() {
    return offsets.length - 1;
  }

  public int begin(int sample) {
    return offsets[sample];
  }

  public int end(int sample) {
    return offsets[sample + 1];
  }

  /** The memory that the block takes. */
  public long bytes() {
    return 64 + (long) Integer.BYTES * (offsets.length + (long) values.length);
  }
}
