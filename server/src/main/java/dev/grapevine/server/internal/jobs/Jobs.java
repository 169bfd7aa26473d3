package dev.grapevine.server.internal.jobs;

import static dev.grapevine.v1.JobState.JOB_STATE_CANCELLED;
import static dev.grapevine.v1.JobState.JOB_STATE_FAILED;
import static dev.grapevine.v1.JobState.JOB_STATE_QUEUED;
import static dev.grapevine.v1.JobState.JOB_STATE_RUNNING;
import static dev.grapevine.v1.StopReason.STOP_REASON_CANCELLED;

import com.google.protobuf.Timestamp;
import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.problems.RequestSummary;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.JobState;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.ResultTable;
import dev.grapevine.v1.ResultView;
import dev.grapevine.v1.SubmitJobRequest;
import java.time.Instant;

/** Reads and builds the message that describes a job. */
final class Jobs {
  private Jobs() {}

  static boolean hasEnded(Job job) {
    return job.getState() != JOB_STATE_QUEUED && job.getState() != JOB_STATE_RUNNING;
  }

  static Caller owner(Job job) {
    return new Caller(job.getOwner());
  }

  static Timestamp timestamp(Instant time) {
    return Timestamp.newBuilder()
        .setSeconds(time.getEpochSecond())
        .setNanos(time.getNano())
        .build();
  }

  static Instant instant(Timestamp time) {
    return Instant.ofEpochSecond(time.getSeconds(), time.getNanos());
  }

  /** Says what the job asks. */
  static Job.Builder withQuestion(Job.Builder job, SubmitJobRequest request) {
    return job.setFamily(request.getProblem().getFamily())
        .setAlgorithm(request.getOptions().getAlgorithm())
        .setGraph(RequestSummary.graph(request.getProblem().getGraph()))
        .putAllParameters(RequestSummary.parameters(request.getProblem()));
  }

  /** Sets the result, and the figures of it that stay when it is left out. */
  static Job.Builder withResult(Job.Builder job, Result result) {
    job.setResult(result).setStopReason(result.getStopReason());
    return result.hasCertifiedRatio()
        ? job.setCertifiedRatio(result.getCertifiedRatio())
        : job.clearCertifiedRatio();
  }

  /** The job as it was submitted. */
  static Job.Builder queued(Job job) {
    return job.toBuilder()
        .setState(JOB_STATE_QUEUED)
        .clearResult()
        .clearStopReason()
        .clearCertifiedRatio()
        .clearError()
        .clearDelay()
        .clearEndTime();
  }

  static Job.Builder ended(Job job, JobState state) {
    return job.toBuilder().setState(state).clearDelay().setEndTime(timestamp(Instant.now()));
  }

  static Job failed(Job job, Failure why) {
    return ended(job, JOB_STATE_FAILED).setError(why.toMessage()).build();
  }

  /** The job as cancelled now, with its best answer. */
  static Job cancelled(Job job) {
    Job.Builder last = ended(job, JOB_STATE_CANCELLED);
    if (job.hasResult()) {
      withResult(last, job.getResult().toBuilder().setStopReason(STOP_REASON_CANCELLED).build());
    }
    return last.build();
  }

  /** The job with as much of its result as a client asks for. */
  static Job view(Job job, ResultView view) {
    if (!job.hasResult() || view == ResultView.RESULT_VIEW_UNSPECIFIED) {
      return job;
    }
    if (view != ResultView.RESULT_VIEW_SUMMARY) {
      return job.toBuilder().clearResult().build();
    }
    Result.Builder summary = job.getResult().toBuilder().clearSelection().clearGroups();
    summary.getTablesBuilderList().forEach(ResultTable.Builder::clearRows);
    return job.toBuilder().setResult(summary).build();
  }
}
