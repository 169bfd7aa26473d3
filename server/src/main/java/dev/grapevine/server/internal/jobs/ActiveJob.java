package dev.grapevine.server.internal.jobs;

import static dev.grapevine.v1.JobState.JOB_STATE_QUEUED;
import static dev.grapevine.v1.JobState.JOB_STATE_RUNNING;

import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.scheduling.Cancellation;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.JobDelay;
import dev.grapevine.v1.Result;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A job that waits or runs, and those who watch it. A change of its state is on disk before any
 * client hears of it, and the first to end it wins.
 */
final class ActiveJob {
  private static final Logger LOG = LoggerFactory.getLogger(ActiveJob.class);

  private final JobStore store;
  private final int crashes;
  private final Consumer<ActiveJob> onEnd;
  private final Cancellation cancellation = new Cancellation();
  private final CompletableFuture<Job> ended = new CompletableFuture<>();
  private final Set<Consumer<Job>> watchers = new HashSet<>();

  /**
   * Held while the state changes. It is not this object's own lock, so readers wait for no disk.
   */
  private final Object changing = new Object();

  private Job job;

  /** What is on disk since a client cancelled it, while its solve is still stopping. */
  private @Nullable Job withdrawn;

  private boolean stopping;

  ActiveJob(JobStore store, JobStore.Status status, Consumer<ActiveJob> onEnd) {
    this.onEnd = onEnd;
    this.store = store;
    job = status.job();
    crashes = status.crashes();
  }

  synchronized Job now() {
    return job;
  }

  Caller owner() {
    return Jobs.owner(now());
  }

  /** How many crashes have caught it running. */
  int crashes() {
    return crashes;
  }

  /** Stops a run, whether for a client or for a shutdown. */
  Cancellation cancellation() {
    return cancellation;
  }

  /** Completes with the job as it ended. */
  CompletableFuture<Job> end() {
    return ended.copy();
  }

  /** Shows a watcher the job as it is, and then each change. The watcher must not block. */
  synchronized void watch(Consumer<Job> watcher) {
    watchers.add(watcher);
    watcher.accept(job);
  }

  synchronized void unwatch(Consumer<Job> watcher) {
    watchers.remove(watcher);
  }

  /** Marks it as running, and says whether it may run. */
  boolean begin() throws IOException {
    synchronized (changing) {
      if (withdrawn != null || stopping) {
        return false;
      }
      Job running = now().toBuilder().setState(JOB_STATE_RUNNING).clearDelay().build();
      store.update(new JobStore.Status(running, crashes + 1));
      publish(running);
      return true;
    }
  }

  /** Takes a better answer, which is not stored. */
  synchronized void improve(Result result) {
    publish(Jobs.withResult(job.toBuilder(), result).build());
  }

  /** Puts it back among the queued, and says whether it is to run again. */
  boolean delay(JobDelay delay) {
    synchronized (changing) {
      if (withdrawn != null || ended.isDone()) {
        return false;
      }
      Job queued = now().toBuilder().setState(JOB_STATE_QUEUED).setDelay(delay).build();
      tryToStore(queued);
      publish(queued);
      return true;
    }
  }

  /** Ends it as its run did, unless a client has cancelled it. */
  void finish(Job last) throws IOException {
    synchronized (changing) {
      if (withdrawn == null && !ended.isDone()) {
        store.update(new JobStore.Status(last, crashes));
        publish(last);
      }
    }
  }

  /** Stores a client's cancellation, and stops the run. {@link #settle} then ends the job. */
  void withdraw() throws IOException {
    synchronized (changing) {
      if (withdrawn == null && !ended.isDone()) {
        Job cancelled = Jobs.cancelled(now());
        if (!cancelled.hasResult() || !tryToStore(cancelled)) {
          // A full disk may still have room for the state alone.
          cancelled = cancelled.toBuilder().clearResult().build();
          store.update(new JobStore.Status(cancelled, crashes));
        }
        withdrawn = cancelled;
      }
    }
    cancellation.cancel();
  }

  /** Ends it if it was withdrawn, with the answer that its solve gave on stopping. */
  void settle() {
    synchronized (changing) {
      if (withdrawn != null && !ended.isDone()) {
        Job last = Jobs.cancelled(now());
        publish(last.hasResult() && tryToStore(last) ? last : withdrawn);
      }
    }
  }

  /**
   * Records that the server was asked to stop, so that a kill from now on is not this job's fault.
   */
  void prepareForStop() {
    synchronized (changing) {
      stopping = true;
      if (withdrawn == null && now().getState() == JOB_STATE_RUNNING) {
        tryToStore(Jobs.queued(now()).build());
      }
    }
  }

  private boolean tryToStore(Job next) {
    try {
      store.update(new JobStore.Status(next, crashes));
      return true;
    } catch (IOException | Failure e) {
      LOG.warn("job={} cannot store its state: {}", next.getId(), e.toString());
      return false;
    }
  }

  private synchronized void publish(Job next) {
    if (!ended.isDone()) {
      job = next;
      if (Jobs.hasEnded(next)) {
        onEnd.accept(this);
        ended.complete(next);
      }
      List.copyOf(watchers).forEach(watcher -> watcher.accept(next));
    }
  }
}
