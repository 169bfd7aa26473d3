package dev.grapevine.server.internal.scheduling;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_QUEUE_FULL;

import dev.grapevine.server.ServerSettings;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.memory.Memory;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Shares the cores between requests.
 *
 * <p>As many requests run at once as there are cores, and at least two; the rest wait in order.
 * When all that run are a quarter of a second old, one more is let in, while half the memory is
 * free, up to four times as many. Each has a thread of its own, and there are enough helper threads
 * for two to use every core, so the operating system shares the time evenly.
 */
public final class Scheduler implements AutoCloseable {
  private static final long STALL_NANOS = TimeUnit.MILLISECONDS.toNanos(250);
  private static final int OVERBOOKING = 4;

  private final Memory memory;
  private final int places;
  private final int queueSize;
  private final ExecutorService owners = Executors.newCachedThreadPool(Daemons.named("request"));
  private final ThreadPoolExecutor helpers;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(Daemons.named("queue"));
  private final Deque<Task> queue = new ArrayDeque<>();

  /** When each running task started. */
  private final Map<Task, Long> running = new HashMap<>();

  private boolean timerSet;
  private boolean draining;

  private record Task(Cancellation cancellation, Runnable work, Runnable dropped) {}

  @Inject
  Scheduler(ServerSettings settings, Memory memory) {
    this.memory = memory;
    places = Math.max(2, settings.threads());
    queueSize = settings.queueSize();
    int helperCount = 2 * (places - 1);
    // A solve does by itself what no helper picks up, so an offer that has gone stale can be lost.
    helpers =
        new ThreadPoolExecutor(
            helperCount,
            helperCount,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(helperCount),
            Daemons.named("helper"),
            new ThreadPoolExecutor.DiscardOldestPolicy());
  }

  /**
   * Runs the work when its turn comes, or else {@code dropped} if it is cancelled before that.
   *
   * @throws Failure if the queue is full or the server is draining
   */
  public void submit(Cancellation cancellation, Runnable work, Runnable dropped) {
    Task task = new Task(cancellation, work, dropped);
    synchronized (this) {
      if (draining) {
        throw Failure.shuttingDown();
      }
      queue.add(task);
      startWhatFits();
      if (queue.size() > queueSize) {
        queue.removeLast();
        throw Failure.of(
            ERROR_REASON_QUEUE_FULL,
            "the server is busy: %d requests run and %d wait; try again later",
            running.size(),
            queue.size());
      }
    }
    cancellation.whenCancelled(() -> drop(task));
  }

  /**
   * Where solves find help. It never rejects a task, but may leave one undone: while requests wait,
   * every core has a solve, and splitting them would only add work.
   */
  public Executor helpers() {
    return task -> {
      if (queued() == 0) {
        helpers.execute(task);
      }
    };
  }

  public synchronized int running() {
    return running.size();
  }

  public synchronized int queued() {
    return queue.size();
  }

  /** Takes no more work, and waits until the rest is done or the time is up. */
  public synchronized void drain(Duration patience) throws InterruptedException {
    draining = true;
    long deadline = System.nanoTime() + patience.toNanos();
    while (!running.isEmpty() && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }

  /** Cancels all work. Solves still hand over their best answers. */
  @Override
  public void close() {
    List<Task> tasks;
    synchronized (this) {
      draining = true;
      tasks = new ArrayList<>(queue);
      tasks.addAll(running.keySet());
    }
    tasks.forEach(task -> task.cancellation().cancel());
    timer.shutdownNow();
    owners.shutdown();
    helpers.shutdown();
  }

  private void drop(Task task) {
    boolean waited;
    synchronized (this) {
      waited = queue.remove(task);
    }
    if (waited) {
      task.dropped().run();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private synchronized void startWhatFits() {
    while (!queue.isEmpty() && hasRoom()) {
      Task task = queue.remove();
      running.put(task, System.nanoTime());
      owners.execute(() -> run(task));
    }
    if (!queue.isEmpty() && !timerSet && !draining) {
      timerSet = true;
      timer.schedule(this::tick, STALL_NANOS / 5, TimeUnit.NANOSECONDS);
    }
  }

  private synchronized void tick() {
    timerSet = false;
    startWhatFits();
  }

  private boolean hasRoom() {
    return running.size() < places
        || (running.size() < OVERBOOKING * places
            && running.values().stream().allMatch(start -> System.nanoTime() - start >= STALL_NANOS)
            && memory.heldByRequests() < memory.limit() / 2);
  }

  private void run(Task task) {
    try {
      task.work().run();
    } finally {
      synchronized (this) {
        running.remove(task);
        startWhatFits();
        notifyAll();
      }
    }
  }
}
