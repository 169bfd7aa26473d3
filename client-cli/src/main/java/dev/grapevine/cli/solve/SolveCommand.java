package dev.grapevine.cli.solve;

import dev.grapevine.cli.problem.FamilyCommand;
import dev.grapevine.cli.problem.SolvingOptions;
import dev.grapevine.cli.report.Plot;
import dev.grapevine.cli.report.ReportOption;
import dev.grapevine.cli.result.History;
import dev.grapevine.cli.result.Progress;
import dev.grapevine.cli.result.ResultOutput;
import dev.grapevine.cli.session.LostServer;
import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.client.GrapevineException;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.Problem;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SolveOptions;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.SubmitJobRequest;
import java.util.Optional;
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
    Problem problem = problem();
    session.inputs().checkOutputs(report.plus(output.files()));
    History history = new History(progress, "");
    Result result =
        history.solve(
            session.client(),
            SolveRequest.newBuilder().setProblem(problem).setOptions(options).build());
    session.ctrlC().acknowledge();
    output.emit(session.terminal(), result, history.graph(), false);
    report.save(
        () ->
            SolveReport.of(
                solver(), arguments(), history, result, network(problem, history, result)));
    if (history.loss().isPresent()) {
      throw LostServer.failure(history.loss().get(), "the answer is the best that it had sent");
    }
  }

  /** Only the server has the arcs, and the rest of the page is worth saving without them. */
  private Optional<Plot> network(Problem problem, History history, Result result) {
    if (history.loss().isPresent() || history.graph().filter(SolveReport::canDraw).isEmpty()) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          Plot.network(session.client().listArcs(problem.getGraph()), result.getSelectionList()));
    } catch (GrapevineException e) {
      if (!LostServer.caused(e)) {
        throw e;
      }
      session.terminal().complain("lost the server, so the report does not draw the network");
      return Optional.empty();
    }
  }

  private void submit(SolveOptions options) {
    if (!server.isRemote()) {
      throw CommandException.badInput(
          "--detach needs --server HOST:PORT, since a job runs in 'grapevine serve'");
    }
    if (!report.plus(output.files()).isEmpty()) {
      throw CommandException.badInput(
          "--detach writes no files; give --output or --table to 'grapevine jobs result'");
    }
    Job job =
        session
            .client()
            .submitJob(
                SubmitJobRequest.newBuilder()
                    .setProblem(problem())
                    .setOptions(options)
                    .setRequestId(requestId == null ? UUID.randomUUID().toString() : requestId)
                    .build());
    session.terminal().print(job.getId());
  }
}
