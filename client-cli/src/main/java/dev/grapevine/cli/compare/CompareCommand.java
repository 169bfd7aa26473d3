package dev.grapevine.cli.compare;

import dev.grapevine.cli.problem.FamilyCommand;
import dev.grapevine.cli.problem.SolvingOptions;
import dev.grapevine.cli.report.ReportOption;
import dev.grapevine.cli.result.CsvNames;
import dev.grapevine.cli.result.Progress;
import dev.grapevine.cli.result.ResultText;
import dev.grapevine.cli.session.LostServer;
import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.cli.terminal.Json;
import dev.grapevine.cli.terminal.OutputFile;
import dev.grapevine.cli.terminal.Spelling;
import dev.grapevine.cli.terminal.Terminal;
import dev.grapevine.client.GrapevineException;
import dev.grapevine.v1.Algorithm;
import dev.grapevine.v1.ErrorReason;
import dev.grapevine.v1.Parameter;
import dev.grapevine.v1.SolveOptions;
import dev.grapevine.v1.SolveRequest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Makes a row for each algorithm, or for a given selection, at each value of a sweep. */
@Command(
    name = "compare",
    header = "Compare algorithms or your own selection, or sweep a parameter, in one table.",
    description = "Name a family before --help to see its own options too.",
    preprocessor = FamilyCommand.AddFamily.class)
public final class CompareCommand extends FamilyCommand implements Runnable {
  @Option(
      names = "--algorithms",
      paramLabel = "A",
      split = ",",
      order = 1,
      description =
          "Default: all of the family's, with --sweep its best, and with a selection to score none.")
  List<String> algorithms = new ArrayList<>();

  @Option(
      names = "--sweep",
      paramLabel = "NAME=A,B,C",
      order = 2,
      description =
          "Make rows for each value of a parameter, or of target-ratio, epsilon, delta or"
              + " probability, as in probability=wc,0.01,trivalency.")
  @Nullable String sweep;

  @Option(
      names = "--fresh-samples",
      order = 3,
      description = "Give each row its own random seed, so that none is sped up by the cache.")
  boolean freshSamples;

  @Option(
      names = "--runs",
      paramLabel = "N",
      order = 4,
      description = "How many simulations score a given selection. Default: 10000.")
  @Nullable Integer runs;

  @Option(names = "--json", order = 500, description = "Print every result as JSON.")
  boolean json;

  @Option(
      names = "--csv",
      order = 501,
      description = "Print the table as CSV, with the family's metrics.")
  boolean csv;

  @Option(names = "--output", paramLabel = "F.csv", order = 502, description = "Save that CSV.")
  @Nullable Path csvFile;

  @Mixin final SolvingOptions solving = new SolvingOptions();
  @Mixin final ReportOption report = new ReportOption();
  @Mixin final Progress progress;

  CompareCommand(Session session) {
    super(session);
    this.progress = new Progress(session.terminal());
  }

  @Override
  protected boolean takesSelection() {
    return true;
  }

  @Override
  public void run() {
    if (json && csv) {
      throw CommandException.badInput("give --json or --csv, not both; --output saves the CSV too");
    }
    if (runs != null && runs < 1) {
      throw CommandException.badInput("--runs must be at least 1, not " + runs);
    }
    if (csvFile != null) {
      CsvNames.check("--output", csvFile, "");
    }
    Comparison comparison =
        new Comparison(sweep == null ? Sweep.NONE : Sweep.parse(sweep, solver()));
    SolveOptions options = solving.toMessage();
    List<String> named = namedAlgorithms(options.getAlgorithm());
    SolveRequest base = SolveRequest.newBuilder().setProblem(problem()).setOptions(options).build();
    session.inputs().checkOutputs(report.plus(Stream.ofNullable(csvFile).toList()));

    Optional<GrapevineException> loss = fill(comparison, base, named);
    if (!comparison.rows.isEmpty()) {
      session.ctrlC().acknowledge();
      emit(comparison);
      if (loss.isPresent()) {
        throw LostServer.failure(loss.get(), "the rows are those that it had answered");
      }
    }
    for (Comparison.Refusal refusal : comparison.refusals) {
      if (comparison.rows.isEmpty() || !named.isEmpty() || !isAddedAndUnfit(refusal)) {
        throw loss.orElse(refusal.cause());
      }
    }
  }

  /** Returns what cut the work short, if the server was lost. */
  private Optional<GrapevineException> fill(
      Comparison comparison, SolveRequest base, List<String> named) {
    GivenSelection given = new GivenSelection(solver(), base.getProblem());
    Runner runner = new Runner(session, progress, comparison, base, freshSamples);
    if (!given.isCertain()) {
      runner.solveAll(named.isEmpty() ? defaultAlgorithms(comparison.sweep) : named);
      if (!comparison.rows.isEmpty() || runner.loss().isPresent()) {
        return runner.loss();
      }
      Comparison.Refusal first = comparison.refusals.get(0);
      if (!given.explains(first.cause(), runner.request(first.value(), first.algorithm()))) {
        return Optional.empty();
      }
      comparison.refusals.clear();
    }
    runner.holdFixed(given, runs == null ? 0 : runs, named);
    return runner.loss();
  }

  /** A plugin's algorithm that nobody asked for may lack its options, and that is no failure. */
  private boolean isAddedAndUnfit(Comparison.Refusal refusal) {
    return refusal.cause().reason() == ErrorReason.ERROR_REASON_INVALID_PARAMETER
        && solver().getAlgorithmsList().stream()
            .anyMatch(
                one -> one.getName().equals(refusal.algorithm()) && !one.getPlugin().isEmpty());
  }

  /** A sweep runs the family's best, or else the algorithms that its parameter belongs to. */
  private List<String> defaultAlgorithms(Sweep swept) {
    if (!swept.varies()) {
      return knownAlgorithms();
    }
    return solver().getParametersList().stream()
        .filter(one -> one.getName().equals(swept.name()) && one.getAlgorithmsCount() > 0)
        .findFirst()
        .<List<String>>map(Parameter::getAlgorithmsList)
        .orElse(knownAlgorithms().subList(0, 1));
  }

  private List<String> knownAlgorithms() {
    return solver().getAlgorithmsList().stream().map(Algorithm::getName).toList();
  }

  private List<String> namedAlgorithms(String single) {
    List<String> known = knownAlgorithms();
    List<String> named =
        Stream.concat(Stream.of(single), algorithms.stream())
            .map(String::strip)
            .filter(name -> !name.isEmpty())
            .distinct()
            .toList();
    for (String name : named) {
      if (!known.contains(name)) {
        session.reportBrokenPlugins(server);
        throw CommandException.badInput(
            "unknown algorithm '"
                + name
                + "' (known: "
                + String.join(", ", known)
                + ")"
                + Spelling.hint(name, known));
      }
    }
    return named;
  }

  private void emit(Comparison comparison) {
    Terminal terminal = session.terminal();
    if (json) {
      Json.print(terminal, comparison.toJson());
    } else if (csv) {
      ComparisonCsv.of(comparison).lines().forEach(terminal::print);
    } else {
      comparison
          .graph()
          .ifPresent(info -> terminal.print("Graph: " + ResultText.describe(info) + "."));
      terminal.print("");
      ComparisonTable.of(comparison).print(terminal);
      terminal.print("");
      comparison.remarks().forEach(terminal::print);
    }
    terminal.out().flush();
    if (csvFile != null) {
      OutputFile.writeText(csvFile, out -> out.write(ComparisonCsv.of(comparison)));
    }
    report.save(() -> CompareReport.of(solver(), arguments(), comparison));
  }
}
