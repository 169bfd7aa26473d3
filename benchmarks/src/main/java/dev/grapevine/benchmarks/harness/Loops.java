package dev.grapevine.benchmarks.harness;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Threads that each repeat a step until they are closed. An exception ends the benchmark. */
public final class Loops implements AutoCloseable {
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Queue<RuntimeException> failures = new ConcurrentLinkedQueue<>();
  private volatile boolean closed;

  /** Starts one more. */
  public Loops repeat(Runnable step) {
    threads.execute(
        () -> {
          try {
            while (!closed) {
              step.run();
            }
          } catch (RuntimeException e) {
            if (!closed) {
              failures.add(e);
            }
          }
        });
    return this;
  }

  /** Lets the steps that have begun end by themselves, for up to this long. */
  public boolean finish(Duration patience) {
    closed = true;
    threads.shutdown();
    return Uninterruptibles.awaitTerminationUninterruptibly(threads, patience);
  }

  /** Interrupts them, which cancels their calls. */
  @Override
  public void close() {
    closed = true;
    threads.shutdownNow();
    Uninterruptibles.awaitTerminationUninterruptibly(threads);
    RuntimeException first = failures.poll();
    if (first != null) {
      throw first;
    }
  }
}
