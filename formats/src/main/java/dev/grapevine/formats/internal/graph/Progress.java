package dev.grapevine.formats.internal.graph;

import dev.grapevine.formats.ReadMonitor;

/** Keeps a monitor's figures from going back when a file is read a second time. */
public final class Progress {
  /** The part of the time that goes to parsing. The rest goes to sorting. */
  private static final double PARSING = 0.6;

  private final ReadMonitor monitor;
  private double fraction;
  private long reserved;

  public Progress(ReadMonitor monitor) {
    this.monitor = monitor;
  }

  public void parsed(double part) {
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

  private void advance(double reached) {
    fraction = Math.max(fraction, reached);
    monitor.progress(fraction);
  }
}
