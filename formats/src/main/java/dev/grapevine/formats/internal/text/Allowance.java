package dev.grapevine.formats.internal.text;

import dev.grapevine.formats.Source;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds a reader that keeps a file in memory, or unpacks its parts, to the limits and the budget.
 */
public final class Allowance {
  private static final int BYTES_PER_CHECK = 1 << 16;

  private final Source source;
  private final Origin origin;
  private final DoubleConsumer progress;
  private long held;
  private long claimed;
  private long unpacked;
  private long nextCheckpoint;
  private @Nullable RuntimeException interruption;

  Allowance(Source source, Origin origin, DoubleConsumer progress) {
    this.source = source;
    this.origin = origin;
    this.progress = progress;
  }

  /** Claims memory for the rest of the read. */
  public void hold(long bytes) {
    held += bytes;
    if (held > claimed) {
      claimed = held + BYTES_PER_CHECK;
      tell(() -> source.monitor().reserve(claimed));
    }
  }

  /** Counts bytes that came out of the file, and lets a cancellation through. */
  public void unpack(long bytes) {
    unpacked += bytes;
    if (unpacked > Limits.UNPACKED_FREELY + Limits.PACKING_RATIO * source.size()) {
      throw origin.error(
          "it unpacks to more than the limit of %d times its size; if that is right, save it as"
              + " CSV",
          Limits.PACKING_RATIO);
    }
    if (unpacked >= nextCheckpoint) {
      nextCheckpoint = unpacked + BYTES_PER_CHECK;
      checkpoint();
    }
  }

  /** Lets a cancellation through. */
  public void checkpoint() {
    tell(() -> progress.accept(0));
  }

  /** Throws again what ended the read from outside, since a library may have wrapped it. */
  void rethrowInterruption() {
    if (interruption != null) {
      throw interruption;
    }
  }

  /** Reads a stream to its end, and claims memory as the bytes come. */
  public byte[] readAll(InputStream in) throws IOException {
    GrowingBytes bytes = new GrowingBytes(this, origin);
    in.transferTo(bytes);
    hold(bytes.size());
    byte[] whole = new byte[bytes.size()];
    bytes.open().readNBytes(whole, 0, whole.length);
    held -= bytes.capacity();
    unpacked -= bytes.capacity() - bytes.size();
    return whole;
  }

  private void tell(Runnable monitor) {
    try {
      monitor.run();
    } catch (RuntimeException e) {
      interruption = e;
      throw e;
    }
  }
}
