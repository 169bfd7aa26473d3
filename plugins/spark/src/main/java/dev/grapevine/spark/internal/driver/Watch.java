package dev.grapevine.spark.internal.driver;

import dev.grapevine.engine.host.SampleBackend;
import dev.grapevine.spark.internal.Masters;
import dev.grapevine.spark.internal.Tuning;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Gives up on an application that cannot work, where Spark would keep its jobs waiting for ever.
 * Only a new application helps then: a master that was restarted does not know the old one.
 */
final class Watch {
  private static final long PROBE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final JavaSparkContext spark;
  private final Duration patience;
  private volatile long lastProbe = System.nanoTime();
  private volatile long lastStaffed = System.nanoTime();
  private volatile boolean givenUp;

  Watch(JavaSparkContext spark, Duration patience) {
    this.spark = spark;
    this.patience = patience;
  }

  boolean isAlive() {
    return !givenUp && !spark.sc().isStopped();
  }

  void requireAlive() {
    if (!isAlive()) {
      throw ended(null);
    }
  }

  /** How many tasks can run at once, as of now. */
  int cores() {
    try {
      return Math.max(1, spark.defaultParallelism());
    } catch (IllegalStateException stopped) {
      throw ended(stopped);
    }
  }

  /**
   * Passes while there is an executor, or still hope of one for a wait that began at {@code since}.
   *
   * @throws SampleBackend.UnavailableException otherwise
   */
  void requireExecutors(long since) {
    requireAlive();
    long now = System.nanoTime();
    if (spark.isLocal() || now - lastProbe < PROBE_NANOS) {
      return;
    }
    lastProbe = now;
    // The driver lists itself too.
    if (spark.sc().statusTracker().getExecutorInfos().length > 1) {
      lastStaffed = now;
      return;
    }
    try {
      Masters.requireListening(spark.master());
    } catch (SampleBackend.UnavailableException e) {
      givenUp = true;
      throw e;
    }
    if (Math.min(now - since, now - lastStaffed) > patience.toNanos()) {
      givenUp = true;
      throw new SampleBackend.UnavailableException(
          "Spark has had no executor for "
              + patience.toSeconds()
              + " s; check that its workers have free cores and memory, and can reach this machine, or raise "
              + Tuning.PATIENCE,
          null);
    }
  }

  private static RuntimeException ended(@Nullable Throwable cause) {
    return new SampleBackend.UnavailableException(
        "the Spark application has ended; the next solve starts a new one", cause);
  }
}
