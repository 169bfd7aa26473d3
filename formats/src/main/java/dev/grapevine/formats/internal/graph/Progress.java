package dev.grapevine.formats.internal.graph;

import dev.grapevine.formats.ReadMonitor;

/** Keeps a monitor's figures from going back when a file is read a second time. */
public final class Progress {
  /** The part of the time that goes to parsing. The rest goes to sorting. */
  private static final double PARSING = 0.6;

  /** Less of a file than this says too little about the rest. */
  private static final double TELLING_PART = 0.02;

  private static final long TELLING_BYTES = 4 << 20;

  private final ReadMonitor monitor;
  private double fraction;
  private double parsed;
  private long reserved;

  public Progress(ReadMonitor monitor) {
    this.monitor = monitor;
  }

  public void parsed(double part) {
    parsed = part;
    advance(PARSING * part);
  }

  void sorted(double part) {
    advance(PARSING + (1 - PARSING) * part);
  }

  void reserve(long bytes) {
    if (bytes > reserved) {
      reserved = bytes;
      monitor.reserve(bytes);
    }
  }

  /** Scales up the memory that the part parsed so far needs. */
  void forecast(long bytesSoFar) {
    if (parsed >= TELLING_PART && bytesSoFar >= TELLING_BYTES) {
      monitor.forecast((long) (bytesSoFar / parsed));
    }
  }

  private void advance(double reached) {
    fraction = Math.max(fraction, reached);
    monitor.progress(fraction);
  }
}
