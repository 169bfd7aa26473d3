package dev.grapevine.cli.solve;

import dev.grapevine.cli.network.Network;
import dev.grapevine.cli.problem.FamilyCommand;
import dev.grapevine.cli.problem.SamplingOptions;
import dev.grapevine.cli.report.ReportOption;
import dev.grapevine.cli.result.Progress;
import dev.grapevine.cli.result.ResultOutput;
import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.v1.EvaluateRequest;
import dev.grapevine.v1.EvaluateResponse;
import dev.grapevine.v1.Problem;
import dev.grapevine.v1.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** Scores given nodes. */
@Command(
    name = "evaluate",
    header = "Score given nodes by forward simulation.",
    description = "Name a family before --help to see its own options too.",
    preprocessor = FamilyCommand.AddFamily.class)
public final class EvaluateCommand extends FamilyCommand implements Runnable {
  @Mixin final SamplingOptions sampling = new SamplingOptions();
  @Mixin final ResultOutput output = new ResultOutput();
  @Mixin final ReportOption report = new ReportOption();
  @Mixin final Progress progress;

  @Option(
      names = "--runs",
      paramLabel = "N",
      order = 400,
      description = "How many simulations. Default: 10000.")
  @Nullable Integer runs;

  @Mixin final CertifyOptions certify = new CertifyOptions();

  /** Accepted, so that a solve's command line can be used again. */
  @Option(names = "--algorithm", hidden = true)
  List<String> ignored = new ArrayList<>();

  EvaluateCommand(Session session) {
    super(session);
    this.progress = new Progress(session.terminal());
  }

  @Override
  protected boolean isEvaluation() {
    return true;
  }

  @Override
  public void adopt(Solver solver, CommandSpec spec) {
    super.adopt(CertifyOptions.withParametersOfSolve(solver, arguments()), spec);
  }

  @Override
  public void run() {
    EvaluateRequest.Builder request = sampling.toEvaluate();
    certify.toMessage().ifPresent(request::setCertify);
    if (runs != null) {
      if (runs < 1) {
        throw CommandException.badInput("--runs must be at least 1, not " + runs);
      }
      request.setRuns(runs);
    }
    Outputs outputs = new Outputs(session, solver(), output, report, progress);
    Problem problem = problem();
    outputs.checkFiles();
    EvaluateResponse response =
        outputs.tables().ask(problem, asked -> evaluate(request.setProblem(asked).build()));
    if (request.hasCertify()
        && !response.getResult().hasOptimumUpperBound()
        && !Network.canBeRead(session.client())) {
      session.terminal().complain("this server is too old for --certify, and has ignored it");
    }
    outputs.deliver(
        new Answered(
            true,
            arguments(),
            problem,
            Optional.of(response.getGraph()),
            List.of(),
            response.getResult()));
  }

  private EvaluateResponse evaluate(EvaluateRequest request) {
    return progress.evaluating("", request, () -> session.client().evaluate(request));
  }
}
