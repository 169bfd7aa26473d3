package dev.grapevine.cli.jobs;

import dev.grapevine.cli.result.Progress;
import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.client.GrapevineClient;
import dev.grapevine.client.GrapevineException;
import dev.grapevine.v1.Job;
import io.grpc.Status;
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
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final Duration PAUSE = Duration.ofMillis(500);

  @Mixin final Progress progress;

  private @Nullable Job latest;
  private long failedTries;

  WatchCommand(Session session) {
    super(session);
    this.progress = new Progress(session.terminal());
  }

  @Override
  Job fetch(GrapevineClient client) {
    while (true) {
      try {
        return client.watchJob(id, this::show);
      } catch (GrapevineException e) {
        if (latest == null) {
          throw e;
        }
        if (session.ctrlC().wasPressed()) {
          session.ctrlC().acknowledge();
          return latest;
        }
        if (e.code() != Status.Code.UNAVAILABLE || ++failedTries > PATIENCE.dividedBy(PAUSE)) {
          throw e;
        }
        progress.say("lost the server; trying again");
        LockSupport.parkNanos(PAUSE.toNanos());
      }
    }
  }

  private void show(Job job) {
    latest = job;
    failedTries = 0;
    if (job.hasResult()) {
      progress.result("", job.getResult());
    } else {
      progress.say(Text.words(job.getState()));
    }
  }
}
