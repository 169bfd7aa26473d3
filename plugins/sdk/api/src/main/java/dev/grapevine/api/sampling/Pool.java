package dev.grapevine.api.sampling;

import java.util.List;

/** The first samples of an endless, fixed sequence. Plugins never implement this interface. */
public interface Pool extends AutoCloseable {
  /**
   * Draws whole blocks until there are at least {@code draws} samples. A size of 4, 5, 6 or 7 times
   * a power of two, from 128 up, is met exactly.
   */
  Pool growTo(long draws);

  /** How many samples were drawn, the empty ones too. */
  long draws();

  /** The non-empty samples, in order. Growth only appends blocks. */
  List<SampleBlock> blocks();

  /** Gives the pool's memory back. The end of the solve does that too. */
  @Override
  void close();
}
