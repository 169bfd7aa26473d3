package dev.grapevine.formats.internal.text;

import dev.grapevine.formats.ReadMonitor;

/** Tells a monitor the sum of what the graph takes and what is held of the file itself. */
public final class JointReserve implements ReadMonitor {
  private final ReadMonitor monitor;
  private long graphBytes;
  private long fileBytes;

  public JointReserve(ReadMonitor monitor) {
    this.monitor = monitor;
  }

  /** Hears of the file's share, where this object hears of the graph's. */
  public ReadMonitor ofFile() {
    return new ReadMonitor() {
      @Override
      public void reserve(long totalBytes) {
        fileBytes = totalBytes;
        monitor.reserve(fileBytes + graphBytes);
      }
    };
  }

  @Override
  public void reserve(long totalBytes) {
    graphBytes = totalBytes;
    monitor.reserve(fileBytes + graphBytes);
  }

  @Override
  public void progress(double fraction) {
    monitor.progress(fraction);
  }

  @Override
  public void forecast(long totalBytes) {
    monitor.forecast(totalBytes);
  }
}
