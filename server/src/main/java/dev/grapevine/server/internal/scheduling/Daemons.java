package dev.grapevine.server.internal.scheduling;

import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;

/** Makes the server's threads, none of which keeps the process alive. */
public final class Daemons {
  private Daemons() {}

  /** Threads named {@code grapevine-NAME-1} and so on. */
  public static ThreadFactory named(String name) {
    AtomicInteger count = new AtomicInteger();
    return task -> {
      Thread thread = new Thread(task, "grapevine-" + name + "-" + count.incrementAndGet());
      thread.setDaemon(true);
      // Otherwise it inherits the loader of whichever plugin happened to start it.
      thread.setContextClassLoader(Daemons.class.getClassLoader());
      return thread;
    };
  }
}
