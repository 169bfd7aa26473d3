package dev.grapevine.cli.jobs;

import dev.grapevine.cli.result.Progress;
import dev.grapevine.cli.result.SolveStatus;
import dev.grapevine.cli.session.LostServer;
import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.client.GrapevineClient;
import dev.grapevine.client.GrapevineException;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.JobDelay;
import dev.grapevine.v1.Result;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "watch",
    header = "Follow a job until it ends, then print its result.",
    description = "It outlasts a restart of the server. Ctrl-C leaves the job running.")
final class WatchCommand extends JobResultCommand {
  /** The property spares tests the minute. */
  private static final Duration PATIENCE =
      Duration.ofSeconds(Long.getLong("grapevine.watch.seconds", 60));

  private static final Duration PAUSE = Duration.ofMillis(500);

  @Mixin final Progress progress;

  private final SolveStatus status = SolveStatus.ofJob();
  private @Nullable Job latest;
  private @Nullable Result best;
  private @Nullable JobDelay toldDelay;
  private long failedTries;

  WatchCommand(Session session) {
    super(session);
    this.progress = new Progress(session.terminal());
  }

  @Override
  Job fetch(GrapevineClient client) {
    try {
      return progress.during(status, () -> watch(client));
    } catch (GrapevineException e) {
      throw latest != null && LostServer.caused(e) ? giveUp(e) : e;
    }
  }

  private Job watch(GrapevineClient client) {
    while (true) {
      try {
        return client.watchJob(id, this::show);
      } catch (GrapevineException e) {
        if (latest == null) {
          throw e;
        }
        if (session.ctrlC().wasPressed()) {
          session.ctrlC().acknowledge();
          return best == null ? latest : latest.toBuilder().setResult(best).build();
        }
        if (!LostServer.caused(e)) {
          throw e;
        }
        if (latest.hasEndTime()) {
          return latest;
        }
        if (++failedTries > PATIENCE.dividedBy(PAUSE)) {
          throw e;
        }
        status.stage("lost the server; trying again", 0);
        LockSupport.parkNanos(PAUSE.toNanos());
      }
    }
  }

  private CommandException giveUp(GrapevineException loss) {
    if (best != null) {
      emit(LostServer.last(best));
    }
    return LostServer.failure(
        loss,
        (best == null ? "it had sent no answer" : "the answer is the best that it had sent")
            + ". Job "
            + id
            + " is kept for its next start");
  }

  private void show(Job job) {
    latest = job;
    failedTries = 0;
    if (job.hasDelay()) {
      status.stage("delayed", 0);
      if (!job.getDelay().equals(toldDelay)) {
        toldDelay = job.getDelay();
        session.terminal().complain("job " + id + " is delayed, and " + JobText.outcome(job));
      }
    } else if (job.hasResult()) {
      // After a restart the job repeats its first answers, which must not replace a later one.
      if (best == null || job.getResult().getStats().getSamples() >= best.getStats().getSamples()) {
        best = job.getResult();
      }
      progress.result(status, job.getResult());
    } else {
      status.stage(Text.words(job.getState()), 0);
    }
  }
}
