package dev.grapevine.server.internal.jobs;

import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.scheduling.Cancellation;
import dev.grapevine.server.internal.scheduling.Replies;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.WatchJobResponse;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** A job that waits or runs, and those who watch it. */
final class ActiveJob {
  private final Cancellation cancellation = new Cancellation();
  private final Set<Replies<WatchJobResponse>> watchers = new HashSet<>();
  private final CompletableFuture<Job> ended = new CompletableFuture<>();
  private final AtomicBoolean taken = new AtomicBoolean();
  private final int starts;
  private volatile boolean withdrawn;
  private Job job;

  ActiveJob(JobStore.Status status) {
    job = status.job();
    starts = status.starts();
  }

  synchronized Job now() {
    return job;
  }

  /** How many crashes have caught it running. */
  int starts() {
    return starts;
  }

  /** Stops a run, whether for a client or for a shutdown. */
  Cancellation cancellation() {
    return cancellation;
  }

  /** Cancels it for good, as a client asks. */
  void withdraw() {
    withdrawn = true;
    cancellation.cancel();
  }

  boolean isWithdrawn() {
    return withdrawn;
  }

  /** Takes it out of the queue, to run it or to cancel it. Only the first caller gets it. */
  boolean take() {
    return taken.compareAndSet(false, true);
  }

  /** The job when it has ended, or as it is when the patience runs out. */
  CompletableFuture<Job> end(Duration patience) {
    return ended
        .copy()
        .orTimeout(patience.toMillis(), TimeUnit.MILLISECONDS)
        .exceptionally(late -> now());
  }

  synchronized void publish(Job next) {
    job = next;
    watchers.forEach(this::tell);
    if (JobStore.hasEnded(next)) {
      watchers.clear();
      ended.complete(next);
    }
  }

  synchronized void watch(Replies<WatchJobResponse> watcher) {
    if (JobStore.hasEnded(job)) {
      tell(watcher);
    } else {
      watcher.send(WatchJobResponse.newBuilder().setJob(job).build());
      watchers.add(watcher);
    }
  }

  synchronized void unwatch(Replies<WatchJobResponse> watcher) {
    watchers.remove(watcher);
  }

  /** Tells the watchers to come back after the restart. */
  synchronized void dismissWatchers() {
    watchers.forEach(watcher -> watcher.fail(Failure.shuttingDown()));
    watchers.clear();
  }

  private void tell(Replies<WatchJobResponse> watcher) {
    WatchJobResponse message = WatchJobResponse.newBuilder().setJob(job).build();
    if (JobStore.hasEnded(job)) {
      watcher.finish(message);
    } else {
      watcher.update(message);
    }
  }
}
