package dev.grapevine.cli.jobs;

import dev.grapevine.cli.terminal.Text;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.JobState;
import java.util.StringJoiner;
import java.util.TreeMap;

/** Says in words what a job asks and where it stands. */
final class JobText {
  private JobText() {}

  /** As in "im k=10", with the algorithm if it is not the usual one. */
  static String question(Job job) {
    StringJoiner words = new StringJoiner(" ").add(job.getFamily());
    if (!job.getAlgorithm().isEmpty() && !job.getAlgorithm().equals("auto")) {
      words.add(job.getAlgorithm());
    }
    new TreeMap<>(job.getParametersMap()).forEach((name, value) -> words.add(name + "=" + value));
    return words.toString();
  }

  /** Why it failed or waits, or else how its solve stopped and what is certified. */
  static String outcome(Job job) {
    if (job.hasError()) {
      return job.getError().getMessage();
    }
    if (job.hasDelay()) {
      return "tries again at "
          + Text.time(job.getDelay().getNextTryTime().getSeconds())
          + ": "
          + job.getDelay().getCause().getMessage();
    }
    StringJoiner words = new StringJoiner(", ");
    if (job.getState() == JobState.JOB_STATE_SUCCEEDED && job.getStopReasonValue() != 0) {
      words.add(Text.words(job.getStopReason()));
    }
    if (job.hasCertifiedRatio()) {
      words.add(Text.percentAtLeast(job.getCertifiedRatio()) + " certified");
    }
    return words.toString();
  }
}
