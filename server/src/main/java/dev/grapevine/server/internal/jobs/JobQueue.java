package dev.grapevine.server.internal.jobs;

import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.scheduling.Cores;
import dev.grapevine.server.internal.scheduling.Daemons;
import dev.grapevine.server.internal.scheduling.FairShare;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Starts jobs a few at a time. Clients take turns, and each one's jobs go oldest first. A client
 * with no job running may start one beyond the usual number, so that no one's long jobs shut it
 * out.
 */
final class JobQueue {
  private static final int OVERBOOKING = 4;

  /**
   * Jobs that were running at a crash start this far apart, so that its cause meets the next alone.
   */
  private static final Duration HEAD_START = Duration.ofSeconds(30);

  private final int places;
  private final Cores cores;
  private final Consumer<ActiveJob> run;
  private final ExecutorService threads = Executors.newCachedThreadPool(Daemons.named("job"));
  private final ScheduledExecutorService timer = Daemons.timer("job-queue");
  private final FairShare fairShare = new FairShare();

  /** With the {@link System#nanoTime} from which each may start. */
  private final Map<ActiveJob, Long> waiting = new HashMap<>();

  /** With the time at which each started. */
  private final Map<ActiveJob, Long> running = new HashMap<>();

  private boolean open;

  JobQueue(int places, Cores cores, Consumer<ActiveJob> run) {
    this.cores = cores;
    this.places = places;
    this.run = run;
  }

  /** Lets jobs start. */
  synchronized void open() {
    open = true;
    startWhatFits();
  }

  /** Starts no more. */
  synchronized void close() {
    open = false;
    timer.shutdownNow();
    threads.shutdown();
  }

  /** Waits, once it is closed, until no job runs or the time is up. */
  void await(Duration patience) throws InterruptedException {
    threads.awaitTermination(patience.toNanos(), TimeUnit.NANOSECONDS);
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  synchronized void add(ActiveJob job, Duration delay) {
    waiting.put(job, System.nanoTime() + delay.toNanos());
    timer.schedule(this::startWhatFits, delay.toNanos(), TimeUnit.NANOSECONDS);
  }

  /** Takes a job out, and says whether it is not running. */
  synchronized boolean remove(ActiveJob job) {
    waiting.remove(job);
    startWhatFits();
    return !running.containsKey(job);
  }

  /** Ends the delay of some jobs. */
  synchronized void hurry(Predicate<ActiveJob> which) {
    long now = System.nanoTime();
    waiting.replaceAll((job, due) -> which.test(job) ? now : due);
    startWhatFits();
  }

  private synchronized void startWhatFits() {
    while (open) {
      Comparator<Caller> clients = fairShare.order(running.keySet().stream().map(ActiveJob::owner));
      Optional<ActiveJob> next =
          due()
              .filter(this::mayStart)
              .min(
                  Comparator.comparing(ActiveJob::owner, clients)
                      .thenComparing(job -> Jobs.instant(job.now().getSubmitTime())));
      if (next.isEmpty()) {
        cores.jobsWait(due().map(ActiveJob::owner).collect(Collectors.toSet()));
        return;
      }
      start(next.get());
    }
  }

  private Stream<ActiveJob> due() {
    return waiting.entrySet().stream()
        .filter(entry -> System.nanoTime() - entry.getValue() >= 0)
        .map(Map.Entry::getKey);
  }

  private boolean mayStart(ActiveJob job) {
    if (running.containsKey(job) || (job.crashes() > 0 && anotherHasItsHeadStart())) {
      return false;
    }
    return running.size() < places
        || (running.size() < OVERBOOKING * places
            && running.keySet().stream().map(ActiveJob::owner).noneMatch(job.owner()::equals));
  }

  private boolean anotherHasItsHeadStart() {
    return running.entrySet().stream()
        .anyMatch(
            run ->
                run.getKey().crashes() > 0
                    && System.nanoTime() - run.getValue() < HEAD_START.toNanos());
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void start(ActiveJob job) {
    waiting.remove(job);
    running.put(job, System.nanoTime());
    if (job.crashes() > 0) {
      timer.schedule(this::startWhatFits, HEAD_START.toNanos(), TimeUnit.NANOSECONDS);
    }
    fairShare.serve(job.owner());
    threads.execute(
        () -> {
          try {
            run.accept(job);
          } finally {
            leave(job);
            // It may have been cancelled between the end of its run and here.
            job.settle();
          }
        });
  }

  private synchronized void leave(ActiveJob job) {
    running.remove(job);
    startWhatFits();
  }
}
