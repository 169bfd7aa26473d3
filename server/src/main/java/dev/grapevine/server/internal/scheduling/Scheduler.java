package dev.grapevine.server.internal.scheduling;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_QUEUE_FULL;

import dev.grapevine.server.ServerSettings;
import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.memory.Memory;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Decides which calls run. {@link Cores} then shares the time between them.
 *
 * <p>There are as many places as cores. When all calls in them are a quarter of a second old, one
 * more is let in, while half the memory is free, up to four times as many. The rest wait, and the
 * clients take turns.
 *
 * <p>No one knows how long a call will take, so a few extra places let a waiting call run <em>on
 * trial</em>, newest first. A short one ends there. One that has had its time while another needs
 * the place goes back to the queue, and later starts again in a regular place.
 */
public final class Scheduler implements AutoCloseable {
  private static final long STALL_NANOS = TimeUnit.MILLISECONDS.toNanos(250);
  private static final long LONG_WAIT_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long TRIAL_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final int OVERBOOKING = 4;

  private final Memory memory;
  private final Cores cores;
  private final int places;
  private final int queueSize;
  private final ExecutorService owners = Executors.newCachedThreadPool(Daemons.named("request"));
  private final ScheduledExecutorService timer = Daemons.timer("queue");
  private final FairShare fairShare = new FairShare();
  private final List<Task> queue = new ArrayList<>();
  private final List<Run> running = new ArrayList<>();
  private long arrivals;
  private boolean timerSet;
  private boolean draining;

  /** The work of a call. */
  @FunctionalInterface
  public interface Work {
    /**
     * Does it.
     *
     * @param comesAgain to be asked before it answers: if true, it must not, since it will run
     *     again
     */
    void run(Turn turn, BooleanSupplier comesAgain);
  }

  private static final class Task {
    final Caller caller;
    final Cancellation cancellation;
    final Work work;
    final Runnable dropped;
    final long arrived = System.nanoTime();
    long number;
    boolean tried;

    Task(Caller caller, Cancellation cancellation, Work work, Runnable dropped) {
      this.caller = caller;
      this.cancellation = cancellation;
      this.work = work;
      this.dropped = dropped;
    }
  }

  private static final class Run {
    final Task task;
    final Turn turn;
    final long started = System.nanoTime();
    boolean onTrial;
    boolean sentBack;
    boolean comesAgain;

    Run(Task task, Turn turn, boolean onTrial) {
      this.task = task;
      this.turn = turn;
      this.onTrial = onTrial;
    }
  }

  @Inject
  Scheduler(ServerSettings settings, Memory memory, Cores cores) {
    this.memory = memory;
    this.cores = cores;
    places = cores.count();
    queueSize = settings.queueSize();
  }

  /**
   * Runs the work when its turn comes, or else {@code dropped} if it is cancelled before that.
   *
   * @throws Failure if the queue is full or the server is draining
   */
  public void submit(Caller caller, Cancellation cancellation, Work work, Runnable dropped) {
    Task task = new Task(caller, cancellation, work, dropped);
    synchronized (this) {
      if (draining) {
        throw Failure.shuttingDown();
      }
      task.number = arrivals++;
      queue.add(task);
      startWhatFits();
      long own = queue.stream().filter(other -> other.caller.equals(caller)).count() - 1;
      if (!FairShare.mayAdd(caller, own, queueSize - (queue.size() - 1L)) && queue.remove(task)) {
        tellCores();
        throw Failure.of(
            ERROR_REASON_QUEUE_FULL,
            "the server is busy: %d requests run and %d wait%s; try again later",
            running.size(),
            queue.size(),
            caller.isNamed() ? ", " + own + " of them yours" : "");
      }
    }
    cancellation.whenCancelled(() -> drop(task));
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
      timer.shutdownNow();
      tasks = new ArrayList<>(queue);
      running.forEach(run -> tasks.add(run.task));
    }
    tasks.forEach(task -> task.cancellation.cancel());
    owners.shutdown();
  }

  private void drop(Task task) {
    boolean waited;
    synchronized (this) {
      waited = queue.remove(task);
      tellCores();
    }
    if (waited) {
      task.dropped.run();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void startWhatFits() {
    if (timer.isShutdown()) {
      return;
    }
    fillRegularPlaces();
    fillTrialPlaces();
    tellCores();
    if (memory.isContended()) {
      // A trial must not cost a regular call the memory that it would have had.
      trials().filter(run -> memory.isLarge(run.turn.heldBytes())).forEach(Scheduler::sendBack);
    }
    if (!timerSet && (!queue.isEmpty() || trials().findAny().isPresent())) {
      timerSet = true;
      timer.schedule(this::tick, STALL_NANOS / 5, TimeUnit.NANOSECONDS);
    }
  }

  private void tellCores() {
    cores.callsWait(queue.stream().map(task -> task.caller).collect(Collectors.toSet()));
  }

  private synchronized void tick() {
    timerSet = false;
    startWhatFits();
  }

  /** A call on trial keeps its rank, and goes on undisturbed when its regular place comes up. */
  private void fillRegularPlaces() {
    while (hasRegularPlace()) {
      Comparator<Caller> clients = fairShare.order(regulars().map(run -> run.task.caller));
      Optional<Task> next =
          Stream.concat(queue.stream(), trials().filter(run -> !run.sentBack).map(run -> run.task))
              .min(
                  Comparator.comparing((Task task) -> task.caller, clients)
                      .thenComparingLong(task -> task.number));
      if (next.isEmpty()) {
        return;
      }
      trials()
          .filter(run -> run.task.equals(next.get()))
          .findAny()
          .ifPresentOrElse(run -> run.onTrial = false, () -> start(next.get(), false));
    }
  }

  private boolean hasRegularPlace() {
    long taken = regulars().count();
    return taken < places
        || (taken < (long) OVERBOOKING * places
            && regularsAreOld()
            && memory.heldByRequests() < memory.limit() / 2);
  }

  private boolean regularsAreOld() {
    return regulars().allMatch(run -> System.nanoTime() - run.started >= STALL_NANOS);
  }

  /** One client may have half of the trial places, so that a second always finds one. */
  private void fillTrialPlaces() {
    boolean heldUp =
        regularsAreOld()
            || queue.stream().anyMatch(task -> System.nanoTime() - task.arrived >= LONG_WAIT_NANOS);
    Map<Caller, Task> newestOfClient = new HashMap<>();
    queue.stream()
        .filter(task -> !task.tried)
        .forEach(task -> newestOfClient.put(task.caller, task));
    List<Caller> clients = new ArrayList<>(newestOfClient.keySet());
    clients.sort(fairShare.order(running.stream().map(run -> run.task.caller)));
    for (Caller client : clients) {
      if (heldUp || running.stream().noneMatch(run -> run.task.caller.equals(client))) {
        Task task = Objects.requireNonNull(newestOfClient.get(client));
        List<Run> own = trials().filter(run -> run.task.caller.equals(client)).toList();
        if (own.size() >= places) {
          makeRoom(own, task);
        } else if (trials().count() >= 2L * places) {
          makeRoom(trials().toList(), task);
        } else {
          start(task, true);
        }
      }
    }
  }

  /** The newest call stays, so that a crowd which came before it cannot push it out. */
  private static void makeRoom(List<Run> rivals, Task waiting) {
    if (rivals.stream().noneMatch(run -> run.sentBack)) {
      long newest =
          rivals.stream().mapToLong(run -> run.task.number).reduce(waiting.number, Math::max);
      rivals.stream()
          .filter(run -> run.task.number < newest && run.turn.activeNanos() >= TRIAL_NANOS)
          .max(Comparator.comparingLong(run -> run.turn.activeNanos()))
          .ifPresent(Scheduler::sendBack);
    }
  }

  private static void sendBack(Run run) {
    run.sentBack = true;
    run.turn.cancellation().cancel();
  }

  private Stream<Run> regulars() {
    return running.stream().filter(run -> !run.onTrial);
  }

  private Stream<Run> trials() {
    return running.stream().filter(run -> run.onTrial);
  }

  private void start(Task task, boolean onTrial) {
    queue.remove(task);
    task.tried = true;
    fairShare.serve(task.caller);
    Run run = new Run(task, cores.begin(task.caller, task.cancellation), onTrial);
    running.add(run);
    owners.execute(
        () -> {
          try (Turn turn = run.turn) {
            task.work.run(turn, () -> comesAgain(run));
          } finally {
            end(run);
          }
        });
  }

  private synchronized boolean comesAgain(Run run) {
    run.comesAgain =
        run.turn.wasCutShort()
            && !run.task.cancellation.isCancelled()
            && (run.sentBack || (run.onTrial && run.turn.wasCrowdedOut()));
    return run.comesAgain;
  }

  private void end(Run run) {
    synchronized (this) {
      running.remove(run);
      if (run.comesAgain) {
        queue.add(run.task);
      }
      startWhatFits();
      notifyAll();
    }
    if (run.task.cancellation.isCancelled()) {
      drop(run.task);
    }
  }
}
