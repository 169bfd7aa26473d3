package dev.grapevine.server.internal.jobs;

import dev.grapevine.server.internal.errors.Statuses;
import dev.grapevine.server.internal.errors.Wording;
import dev.grapevine.server.internal.problems.RequestSummary;
import dev.grapevine.v1.Job;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes a line for each job that ends or is delayed, and tells the metrics. */
public final class JobLog {
  private static final Logger LOG = LoggerFactory.getLogger(JobLog.class);

  private final List<Consumer<Job>> listeners = new CopyOnWriteArrayList<>();

  @Inject
  JobLog() {}

  /** Adds a listener, which gets each job that has ended or has been put back in the queue. */
  public void listen(Consumer<Job> listener) {
    listeners.add(listener);
  }

  void ended(Job job) {
    LOG.info(
        "{} state={}{}{}{}",
        describe(job),
        job.getState().name().substring("JOB_STATE_".length()),
        job.hasError() ? " reason=" + Statuses.name(job.getError().getReason()) : "",
        job.getStopReasonValue() == 0
            ? ""
            : " stop=" + job.getStopReason().name().substring("STOP_REASON_".length()),
        job.hasCertifiedRatio()
            ? String.format(Locale.ROOT, " ratio=%.3f", job.getCertifiedRatio())
            : "");
    listeners.forEach(listener -> listener.accept(job));
  }

  void delayed(Job job, Duration wait) {
    LOG.warn(
        "{} state=QUEUED reason={} tries={} wait={}s message={}",
        describe(job),
        Statuses.name(job.getDelay().getCause().getReason()),
        job.getDelay().getTries(),
        wait.toSeconds(),
        Wording.quote(job.getDelay().getCause().getMessage()));
    listeners.forEach(listener -> listener.accept(job));
  }

  private static String describe(Job job) {
    return "job="
        + job.getId()
        + (job.getOwner().isEmpty() ? "" : " client=" + job.getOwner())
        + " family="
        + job.getFamily()
        + (job.getAlgorithm().isEmpty() ? "" : " algorithm=" + job.getAlgorithm())
        + " graph="
        + Wording.quote(job.getGraph())
        + " asks="
        + Wording.quote(job.getFamily() + " " + RequestSummary.line(job.getParametersMap()));
  }
}
