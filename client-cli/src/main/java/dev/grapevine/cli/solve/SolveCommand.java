package dev.grapevine.cli.solve;

import dev.grapevine.cli.problem.FamilyCommand;
import dev.grapevine.cli.problem.SolvingOptions;
import dev.grapevine.cli.report.ReportOption;
import dev.grapevine.cli.result.History;
import dev.grapevine.cli.result.Progress;
import dev.grapevine.cli.result.ResultOutput;
import dev.grapevine.cli.session.LostServer;
import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.Problem;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SolveOptions;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.SubmitJobRequest;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Chooses nodes. */
@Command(
    name = "solve",
    header = "Choose nodes, with a certificate of how close to the best they are.",
    description = "Name a family before --help to see its own options too.",
    preprocessor = FamilyCommand.AddFamily.class)
public final class SolveCommand extends FamilyCommand implements Runnable {
  @Mixin final SolvingOptions solving = new SolvingOptions();
  @Mixin final ResultOutput output = new ResultOutput();
  @Mixin final ReportOption report = new ReportOption();
  @Mixin final Progress progress;

  @Option(
      names = "--detach",
      order = 910,
      description = "With --server, start a job, print its id and return.")
  boolean detach;

  @Option(
      names = "--request-id",
      paramLabel = "ID",
      order = 911,
      description = "With --detach, a second submission with this id starts no second job.")
  @Nullable String requestId;

  SolveCommand(Session session) {
    super(session);
    this.progress = new Progress(session.terminal());
  }

  @Override
  public void run() {
    SolveOptions options = solving.toMessage();
    if (detach) {
      submit(options);
    } else {
      solve(options);
    }
  }

  private void solve(SolveOptions options) {
    if (requestId != null) {
      throw CommandException.badInput("--request-id names a job, so it needs --detach");
    }
    Outputs outputs = new Outputs(session, solver(), output, report, progress);
    Problem problem = problem();
    outputs.checkFiles();
    History history = new History(progress, "");
    SolveRequest.Builder request = SolveRequest.newBuilder().setOptions(options);
    Result result =
        outputs
            .tables()
            .ask(
                problem,
                asked -> history.solve(session.client(), request.setProblem(asked).build()));
    outputs.deliver(
        new Answered(false, arguments(), problem, history.graph(), history.rounds(), result));
    if (history.loss().isPresent()) {
      throw LostServer.failure(history.loss().get(), "the answer is the best that it had sent");
    }
  }

  private void submit(SolveOptions options) {
    if (!server.isRemote()) {
      throw CommandException.badInput(
          "--detach needs --server HOST:PORT, since a job runs in 'grapevine serve'");
    }
    if (report.isWanted() || output.savesSelection()) {
      throw CommandException.badInput(
          "--detach writes no files; give --output to 'grapevine jobs result', and the file that"
              + " it saves to 'grapevine evaluate' for a report");
    }
    TableRequests tables = new Outputs(session, solver(), output, report, progress).tables();
    Job job =
        session
            .client()
            .submitJob(
                SubmitJobRequest.newBuilder()
                    .setProblem(tables.addedTo(problem()))
                    .setOptions(options)
                    .setRequestId(requestId == null ? UUID.randomUUID().toString() : requestId)
                    .build());
    session.terminal().print(job.getId());
    if (!output.tableFiles().isEmpty()) {
      session
          .terminal()
          .complain(
              "--detach writes no files; the job keeps its tables for 'grapevine jobs watch "
                  + job.getId()
                  + "' with the same --server and --table");
    }
  }
}
