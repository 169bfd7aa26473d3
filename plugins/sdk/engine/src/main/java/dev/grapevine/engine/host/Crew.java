package dev.grapevine.engine.host;

import java.util.concurrent.Executor;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Shares numbered tasks between the calling thread and helpers from an executor. */
final class Crew {
  private final int tasks;
  private final Supplier<IntConsumer> workers;
  private final AtomicInteger next = new AtomicInteger();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  // A helper joins only once it runs, so a busy executor never holds the caller up.
  private final Phaser working =
      new Phaser(1) {
        @Override
        protected boolean onAdvance(int phase, int parties) {
          return true;
        }
      };

  private Crew(int tasks, Supplier<IntConsumer> workers) {
    this.tasks = tasks;
    this.workers = workers;
  }

  /** Returns once no task runs any more, and throws what the first failed task threw. */
  static void run(Executor executor, int threads, int tasks, Supplier<IntConsumer> workers) {
    Crew crew = new Crew(tasks, workers);
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    for (int helper = 1; helper < Math.min(threads, tasks); helper++) {
      executor.execute(() -> crew.help(loader));
    }
    crew.work();
    crew.working.arriveAndAwaitAdvance();
    Throwable thrown = crew.failure.get();
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown != null) {
      throw (RuntimeException) thrown;
    }
  }

  private void help(ClassLoader loader) {
    if (working.register() < 0) {
      return;
    }
    Thread thread = Thread.currentThread();
    ClassLoader own = thread.getContextClassLoader();
    thread.setContextClassLoader(loader);
    try {
      work();
    } finally {
      thread.setContextClassLoader(own);
      working.arriveAndDeregister();
    }
  }

  private void work() {
    try {
      IntConsumer worker = null;
      for (int task; failure.get() == null && (task = next.getAndIncrement()) < tasks; ) {
        if (worker == null) {
          worker = workers.get();
        }
        worker.accept(task);
      }
    } catch (RuntimeException | Error e) {
      failure.compareAndSet(null, e);
    }
  }
}
