package dev.grapevine.cli.jobs;

import dev.grapevine.cli.result.ResultOutput;
import dev.grapevine.cli.session.ServerOptions;
import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.client.GrapevineClient;
import dev.grapevine.v1.ErrorReason;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.Result;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A command that ends by printing a job's result, as {@code solve} would have. */
abstract class JobResultCommand implements Runnable {
  private static final Set<ErrorReason> BAD_INPUT =
      Set.of(
          ErrorReason.ERROR_REASON_INVALID_PARAMETER,
          ErrorReason.ERROR_REASON_INVALID_FILE,
          ErrorReason.ERROR_REASON_UNKNOWN_NODE,
          ErrorReason.ERROR_REASON_INFEASIBLE);

  final Session session;

  @Parameters(paramLabel = "ID", description = "What 'solve --detach' printed.")
  String id = "";

  @Mixin final ResultOutput output = new ResultOutput();
  @Mixin final ServerOptions server = new ServerOptions();

  JobResultCommand(Session session) {
    this.session = session;
  }

  abstract Job fetch(GrapevineClient client);

  @Override
  public final void run() {
    session.inputs().checkOutputs(output.files());
    Job job = fetch(session.connect(server));
    if (job.hasError()) {
      String message = "job " + id + " failed: " + job.getError().getMessage();
      throw BAD_INPUT.contains(job.getError().getReason())
          ? CommandException.badInput(message)
          : CommandException.failed(message);
    }
    if (!job.hasResult()) {
      throw CommandException.failed(
          job.hasEndTime()
              ? "job " + id + " was cancelled before it had an answer"
              : "job "
                  + id
                  + " has no answer yet; 'grapevine jobs watch' waits for it"
                  + (job.hasDelay() ? ". It " + JobText.outcome(job) : ""));
    }
    emit(job.getResult());
  }

  final void emit(Result result) {
    output.emit(session.terminal(), result, Optional.empty(), false);
  }
}
