package dev.grapevine.engine.host;

/** The memory that a solve may claim. Many threads call it at once. */
public interface MemoryBudget {
  /** Claims the bytes if they can be had. */
  boolean tryReserve(long bytes);

  void release(long bytes);

  /** A budget of its own, of a fixed size. */
  static MemoryBudget of(long limit) {
    return new MemoryBudget() {
      private long used;

      @Override
      public synchronized boolean tryReserve(long bytes) {
        boolean fits = bytes <= limit - used;
        used += fits ? bytes : 0;
        return fits;
      }

      @Override
      public synchronized void release(long bytes) {
        used -= bytes;
      }
    };
  }
}
