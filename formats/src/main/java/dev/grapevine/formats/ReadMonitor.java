package dev.grapevine.formats;

/** Follows a read, on its thread. Any method may throw to end the read. */
public interface ReadMonitor {
  ReadMonitor NONE = new ReadMonitor() {};

  /** How far the read has come, from 0 to 1. It never goes back. */
  default void progress(double fraction) {}

  /** The most memory that the read will hold at once, as far as is known. It only grows. */
  default void reserve(long totalBytes) {}

  /** What the arcs of a large edge list will need, judged by its start. It may be far off. */
  default void forecast(long totalBytes) {}
}
