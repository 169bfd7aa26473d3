package dev.grapevine.server.internal.scheduling;

import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;

/** Makes the server's threads, none of which keeps the process alive. */
public final class Daemons {
  private Daemons() {}

  /** A timer with one such thread, which starts with its first task. */
  public static ScheduledExecutorService timer(String name) {
    ScheduledThreadPoolExecutor timer =
        new ScheduledThreadPoolExecutor(1, named(name), new ThreadPoolExecutor.DiscardPolicy());
    timer.setRemoveOnCancelPolicy(true);
    return timer;
  }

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
