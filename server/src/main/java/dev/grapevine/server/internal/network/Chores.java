package dev.grapevine.server.internal.network;

import dev.grapevine.server.internal.scheduling.Daemons;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a server does by the clock. Each chore has a thread, so a stalled disk delays no other. */
final class Chores implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Chores.class);

  private final List<ScheduledExecutorService> timers = new ArrayList<>();

  /** One round of a chore. */
  @FunctionalInterface
  interface Chore {
    void run() throws IOException;
  }

  /** Does a chore now, and then at intervals. */
  @SuppressWarnings("FutureReturnValueIgnored")
  void repeat(String name, Duration interval, Chore chore) {
    Runnable round =
        () -> {
          try {
            chore.run();
          } catch (IOException | RuntimeException | OutOfMemoryError e) {
            // A timer never runs a task again once it has thrown.
            LOG.warn("the chore '{}' failed: {}", name, e.toString());
          }
        };
    round.run();
    ScheduledExecutorService timer = Daemons.timer(name);
    timers.add(timer);
    timer.scheduleWithFixedDelay(
        round, interval.toMillis(), interval.toMillis(), TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    timers.forEach(ScheduledExecutorService::shutdownNow);
  }
}
