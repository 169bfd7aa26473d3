package dev.grapevine.cli.compare;

import dev.grapevine.cli.problem.FamilyCommand;
import dev.grapevine.cli.problem.SolvingOptions;
import dev.grapevine.cli.report.ReportOption;
import dev.grapevine.cli.result.History;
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
import dev.grapevine.v1.GraphInfo;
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

/** Runs one solve for each algorithm and each value of a sweep, one after another. */
@Command(
    name = "compare",
    header = "Compare algorithms, or sweep a parameter, in one table.",
    description = "Name a family before --help to see its own options too.",
    preprocessor = FamilyCommand.AddFamily.class)
public final class CompareCommand extends FamilyCommand implements Runnable {
  @Option(
      names = "--algorithms",
      paramLabel = "A",
      split = ",",
      order = 1,
      description = "Default: all of the family's, or with --sweep its best.")
  List<String> algorithms = new ArrayList<>();

  @Option(
      names = "--sweep",
      paramLabel = "NAME=A,B,C",
      order = 2,
      description =
          "Solve for each value of a numeric parameter, or of target-ratio, epsilon, delta or"
              + " probability.")
  @Nullable String sweep;

  @Option(
      names = "--fresh-samples",
      order = 3,
      description = "Give each row its own random seed, so that none is sped up by the cache.")
  boolean freshSamples;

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

  private Optional<GraphInfo> loaded = Optional.empty();
  private Optional<GrapevineException> loss = Optional.empty();

  CompareCommand(Session session) {
    super(session);
    this.progress = new Progress(session.terminal());
  }

  @Override
  public void run() {
    if (json && csv) {
      throw CommandException.badInput("give --json or --csv, not both; --output saves the CSV too");
    }
    Comparison comparison =
        new Comparison(sweep == null ? Sweep.NONE : Sweep.parse(sweep, solver()));
    SolveOptions options = solving.toMessage();
    List<String> chosen = algorithms(options.getAlgorithm());
    SolveRequest base = SolveRequest.newBuilder().setProblem(problem()).setOptions(options).build();
    session.inputs().checkOutputs(report.plus(Stream.ofNullable(csvFile).toList()));

    runAll(base, chosen, comparison);
    if (!comparison.rows.isEmpty()) {
      session.ctrlC().acknowledge();
      emit(comparison);
      if (loss.isPresent()) {
        throw LostServer.failure(loss.get(), "the rows are those that it had answered");
      }
    }
    if (!comparison.refusals.isEmpty()) {
      throw loss.orElse(comparison.refusals.get(0).cause());
    }
  }

  private List<String> algorithms(String single) {
    List<String> known = solver().getAlgorithmsList().stream().map(Algorithm::getName).toList();
    List<String> named =
        Stream.concat(Stream.of(single), algorithms.stream())
            .map(String::strip)
            .filter(name -> !name.isEmpty())
            .distinct()
            .toList();
    for (String name : named) {
      if (!known.contains(name)) {
        throw CommandException.badInput(
            "unknown algorithm '"
                + name
                + "' (known: "
                + String.join(", ", known)
                + ")"
                + Spelling.hint(name, known));
      }
    }
    return !named.isEmpty() ? named : sweep == null ? known : known.subList(0, 1);
  }

  /** A row that is refused, a lost server or Ctrl-C does not cost the rows that are done. */
  private void runAll(SolveRequest base, List<String> chosen, Comparison comparison) {
    for (String value : comparison.sweep.values()) {
      for (String algorithm : chosen) {
        SolveRequest.Builder request = base.toBuilder();
        comparison.sweep.apply(value, request);
        request
            .getOptionsBuilder()
            .setAlgorithm(algorithm)
            .setRandomSeed(
                base.getOptions().getRandomSeed() + (freshSamples ? comparison.rows.size() : 0));
        History history = new History(progress, comparison.label(algorithm, value) + " ");
        try {
          comparison.rows.add(
              new Comparison.Row(value, history.solve(session.client(), request.build())));
          loss = history.loss();
          loaded = loaded.or(history::graph);
        } catch (GrapevineException e) {
          if (session.ctrlC().wasPressed() && !comparison.rows.isEmpty()) {
            return;
          }
          comparison.refusals.add(new Comparison.Refusal(value, algorithm, e));
          loss = Optional.of(e).filter(LostServer::caused);
          if (wouldRefuseAll(e)) {
            return;
          }
        }
        if (loss.isPresent() || session.ctrlC().wasPressed()) {
          return;
        }
      }
    }
  }

  private static boolean wouldRefuseAll(GrapevineException refusal) {
    return switch (refusal.reason()) {
      case ERROR_REASON_INVALID_PARAMETER,
          ERROR_REASON_INFEASIBLE,
          ERROR_REASON_OUT_OF_MEMORY,
          ERROR_REASON_PLUGIN_FAILED ->
          false;
      default -> true;
    };
  }

  private void emit(Comparison comparison) {
    Terminal terminal = session.terminal();
    if (json) {
      Json.print(terminal, comparison.toJson());
    } else if (csv) {
      comparison.csv().lines().forEach(terminal::print);
    } else {
      loaded.ifPresent(info -> terminal.print("Graph: " + ResultText.describe(info) + "."));
      terminal.print("");
      comparison.table().print(terminal);
      terminal.print("");
      comparison.remarks().forEach(terminal::print);
    }
    terminal.out().flush();
    if (csvFile != null) {
      OutputFile.writeText(csvFile, out -> out.write(comparison.csv()));
    }
    report.save(() -> CompareReport.of(solver(), arguments(), loaded, comparison));
  }
}
