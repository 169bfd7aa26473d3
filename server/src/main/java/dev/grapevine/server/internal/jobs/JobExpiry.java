package dev.grapevine.server.internal.jobs;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_NEWER_FORMAT;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_STORAGE_FAILED;

import dev.grapevine.server.ListenSettings;
import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.v1.ErrorReason;
import dev.grapevine.v1.Job;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Removes jobs some time after they end, and each client's oldest beyond a fixed number. It also
 * finds unfinished jobs that could not be read at the start.
 */
public final class JobExpiry {
  private static final int MOST_KEPT = 10_000;

  private final JobStore store;
  private final JobManager manager;
  private final Duration keptFor;

  @Inject
  JobExpiry(JobStore store, JobManager manager, ListenSettings settings) {
    this.store = store;
    this.manager = manager;
    keptFor = settings.keepJobs();
  }

  public void run() throws IOException {
    // What a later release wrote is for that release to judge, and a disk that fails may recover.
    Set<ErrorReason> spared = Set.of(ERROR_REASON_NEWER_FORMAT, ERROR_REASON_STORAGE_FAILED);
    List<Job> all = store.list(Caller.UNNAMED).stream().map(JobStore.Status::job).toList();
    all.stream().filter(job -> !Jobs.hasEnded(job)).map(Job::getId).forEach(manager::adopt);
    List<Job> newestFirst =
        all.stream()
            .filter(Jobs::hasEnded)
            .filter(
                job -> !job.getFamily().isEmpty() || !spared.contains(job.getError().getReason()))
            .sorted(Comparator.comparing(JobExpiry::endOf).reversed())
            .toList();
    Instant oldestKept = Instant.now().minus(keptFor);
    Map<String, Integer> seen = new HashMap<>();
    for (Job job : newestFirst) {
      if (seen.merge(job.getOwner(), 1, Integer::sum) > MOST_KEPT
          || endOf(job).isBefore(oldestKept)) {
        manager.expire(job);
      }
    }
  }

  private static Instant endOf(Job job) {
    return Jobs.instant(job.getEndTime());
  }
}
