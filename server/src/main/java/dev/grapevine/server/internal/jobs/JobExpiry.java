package dev.grapevine.server.internal.jobs;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_NEWER_FORMAT;

import dev.grapevine.server.ListenSettings;
import dev.grapevine.v1.Job;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Removes jobs some time after they end, and the oldest ended ones beyond a fixed number. */
public final class JobExpiry implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(JobExpiry.class);
  private static final int MOST_KEPT = 10_000;

  private final JobStore store;
  private final Duration keptFor;

  @Inject
  JobExpiry(JobStore store, ListenSettings settings) {
    this.store = store;
    keptFor = settings.keepJobs();
  }

  @Override
  public void run() {
    try {
      // What a later release wrote is for that release to judge.
      List<Job> newestFirst =
          store.list().stream()
              .map(JobStore.Status::job)
              .filter(JobStore::hasEnded)
              .filter(job -> job.getError().getReason() != ERROR_REASON_NEWER_FORMAT)
              .sorted(Comparator.comparing(JobExpiry::endOf).reversed())
              .toList();
      Instant oldestKept = Instant.now().minus(keptFor);
      for (int rank = 0; rank < newestFirst.size(); rank++) {
        if (rank >= MOST_KEPT || endOf(newestFirst.get(rank)).isBefore(oldestKept)) {
          store.delete(newestFirst.get(rank).getId());
        }
      }
    } catch (IOException | RuntimeException e) {
      // A timer never runs a task again once it has thrown.
      LOG.warn("cannot expire old jobs: {}", e.toString());
    }
  }

  private static Instant endOf(Job job) {
    return JobStore.instant(job.getEndTime());
  }
}
