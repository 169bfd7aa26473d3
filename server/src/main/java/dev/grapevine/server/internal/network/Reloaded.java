package dev.grapevine.server.internal.network;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Something that an operator may change on disk while the server runs. A change counts once two
 * readings agree, so a file that is being written is not taken half done. If it cannot be used, the
 * server keeps what it has, and says why once.
 */
final class Reloaded<T> implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(Reloaded.class);

  private final String name;
  private final Supplier<T> read;
  private final Consumer<T> apply;
  private T applied;
  private T seen;
  private String complaint = "";

  /**
   * Applies the first value now. Both functions throw an exception whose message is fit for the
   * log.
   */
  Reloaded(String name, T first, Supplier<T> read, Consumer<T> apply) {
    this.name = name;
    this.read = read;
    this.apply = apply;
    apply.accept(first);
    applied = first;
    seen = first;
  }

  @Override
  public void run() {
    try {
      T before = seen;
      seen = read.get();
      if (seen.equals(before)) {
        if (!seen.equals(applied)) {
          apply.accept(seen);
          applied = seen;
          LOG.info("reloaded {}", name);
        }
        complaint = "";
      }
    } catch (RuntimeException e) {
      if (!complaint.equals(String.valueOf(e.getMessage()))) {
        complaint = String.valueOf(e.getMessage());
        LOG.error("cannot reload {}, so the old ones stay: {}", name, complaint);
      }
    }
  }
}
