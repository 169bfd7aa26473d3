package dev.grapevine.cli.solve;

import dev.grapevine.cli.network.Chances;
import dev.grapevine.cli.network.Network;
import dev.grapevine.cli.network.NetworkFile;
import dev.grapevine.cli.report.ReportOption;
import dev.grapevine.cli.result.Progress;
import dev.grapevine.cli.result.ResultOutput;
import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.v1.EvaluateRequest;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.ResultTable;
import dev.grapevine.v1.Solver;
import dev.grapevine.v1.StopReason;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** All that a solve or an evaluation prints and saves. One output's failure costs no other. */
final class Outputs {
  private static final Duration TABLES_AFTER_CTRL_C = Duration.ofSeconds(4);
  private static final Duration NETWORK_AFTER_CTRL_C = Duration.ofSeconds(6);
  private static final String NO_ROOM = "the server had no room or time to work that out";

  private final Session session;
  private final Solver solver;
  private final ResultOutput output;
  private final ReportOption report;
  private final Progress progress;
  private final List<Path> files;
  private final TableRequests tables;
  private Optional<String> whyNoTables = Optional.empty();
  private Optional<CommandException> failure = Optional.empty();

  /** Refuses an unknown table or file ending. */
  Outputs(
      Session session, Solver solver, ResultOutput output, ReportOption report, Progress progress) {
    this.session = session;
    this.solver = solver;
    this.output = output;
    this.report = report;
    this.progress = progress;
    files = report.plus(output.files(solver));
    Set<String> implied =
        report.isWanted()
            ? Set.of(Chances.NODES, Chances.STEPS)
            : output.networkFile().isPresent() ? Set.of(Chances.NODES) : Set.of();
    tables = new TableRequests(solver, output.tableNames(), implied);
  }

  TableRequests tables() {
    return tables;
  }

  /** Refuses a file that cannot be made. The inputs must have been sent, so that none is lost. */
  void checkFiles() {
    session.inputs().checkOutputs(files);
    // Only a server that lists no tables can be of release 1.0.
    if (output.networkFile().isPresent()
        && solver.getTablesCount() == 0
        && !Network.canBeRead(session.client())) {
      throw CommandException.badInput(
          "this server is too old to send the network for --output; upgrade it, or save F.csv");
    }
  }

  void deliver(Answered answered) {
    Result answer = answered.result();
    LateCalls calls = new LateCalls(session.ctrlC(), wasLost(answer));
    step(
        () ->
            output.printAndSaveSelection(
                session.terminal(),
                tables.toPrint(answer),
                answered.graph(),
                answered.evaluated()));
    Optional<Path> spare = output.networkFile().flatMap(file -> saveSpare(answer, file.path()));
    Answered full = answered.with(withMissingTables(answered, calls));
    step(() -> output.saveTables(session.terminal(), full.result(), name -> whyMissing(answer)));
    if (report.isWanted() || output.networkFile().isPresent()) {
      Network network = new Network(session.client(), solver, full.problem(), full.result());
      step(() -> saveReport(full, network, calls));
      step(() -> output.networkFile().ifPresent(file -> save(file, spare, full, network, calls)));
    }
    if (failure.isPresent()) {
      throw failure.get();
    }
  }

  private static boolean wasLost(Result result) {
    return result.getStopReason() == StopReason.STOP_REASON_SERVER_LOST;
  }

  /** Keeps the latest failure for the exit status, and tells of the others. */
  private void step(Runnable step) {
    try {
      step.run();
    } catch (CommandException e) {
      failure.ifPresent(this::tell);
      failure = Optional.of(e);
    }
    if (session.ctrlC().wasPressed()) {
      // The process may end at any moment, with a status of its own.
      failure.ifPresent(this::tell);
      failure = Optional.empty();
    }
  }

  private void tell(CommandException trouble) {
    session.terminal().complain(String.valueOf(trouble.getMessage()));
  }

  /** A solve makes its tables last, so one that was cut short has none. */
  private Result withMissingTables(Answered answered, LateCalls calls) {
    Result result = answered.result();
    List<String> missing = tables.missingFrom(result);
    // A solve that ended in any other way has left them out for a reason, such as their size.
    boolean worthTrying =
        result.getStopReason() == StopReason.STOP_REASON_CANCELLED
            || wasLost(result)
            || missing.stream().anyMatch(tables.named()::contains);
    if (missing.isEmpty() || answered.evaluated() || !worthTrying) {
      return result;
    }
    progress.say("simulating, for the tables");
    EvaluateRequest request = tables.evaluation(answered.problem(), result);
    List<ResultTable> made =
        calls
            .attempt(
                TABLES_AFTER_CTRL_C,
                () -> session.client().evaluate(request).getResult().getTablesList(),
                why -> whyNoTables = Optional.of(why))
            .orElse(List.of())
            .stream()
            .filter(table -> missing.contains(table.getName()))
            .toList();
    if (made.isEmpty()) {
      return result;
    }
    String note =
        "The solve ended before its tables, so they come from "
            + Text.count(TableRequests.LATE_RUNS, "simulation")
            + " of this selection.";
    session.terminal().complain(note);
    return result.toBuilder().addAllTables(made).addNotes(note).build();
  }

  private String whyMissing(Result result) {
    return whyNoTables
        .map(why -> why + ". 'grapevine evaluate' with --table makes it for a saved selection")
        .orElse(ResultOutput.tablesOf(result));
  }

  /** Only the server has the arcs, and the rest of the page is worth saving without them. */
  private void saveReport(Answered answered, Network network, LateCalls calls) {
    report.save(
        () -> {
          SolveReport page = new SolveReport(solver, answered, network);
          List<String> missing = tables.missingFrom(answered.result());
          if (!missing.isEmpty()) {
            page.omit(
                missing.contains(Chances.STEPS) ? "the spread by step" : "each node's chance",
                whyNoTables.orElse(NO_ROOM));
          }
          answered
              .graph()
              .ifPresent(
                  graph ->
                      calls.attempt(
                          NETWORK_AFTER_CTRL_C,
                          () -> page.fetchNetwork(graph),
                          why -> page.omit("the network", why)));
          if (!wasLost(answered.result())) {
            page.omissions().forEach(session.terminal()::complain);
          }
          return page.toPage();
        });
  }

  /** A network takes a while to write, so the selection is kept beside it until it is whole. */
  private Optional<Path> saveSpare(Result result, Path network) {
    Path spare = Path.of(network + ".csv");
    for (int copy = 2; isTaken(spare); copy++) {
      spare = Path.of(network + "." + copy + ".csv");
    }
    try {
      ResultOutput.saveSelection(session.terminal(), result, spare);
      return Optional.of(spare);
    } catch (CommandException unwritable) {
      // The network's own file may still be writable, and has the selection too.
      return Optional.empty();
    }
  }

  private boolean isTaken(Path file) {
    Path absolute = file.toAbsolutePath().normalize();
    return Files.exists(file, LinkOption.NOFOLLOW_LINKS)
        || files.stream().anyMatch(output -> output.toAbsolutePath().normalize().equals(absolute));
  }

  private void save(
      NetworkFile file, Optional<Path> spare, Answered answered, Network network, LateCalls calls) {
    double arcs = answered.graph().map(GraphInfo::getArcs).orElse(0);
    try {
      calls.attempt(
          NETWORK_AFTER_CTRL_C,
          () -> {
            file.save(
                network,
                done -> progress.say(Progress.bar(done / arcs) + " writing " + file.path()));
            return file;
          },
          why -> {
            throw CommandException.failed(file.path() + " is not saved: " + why);
          });
    } catch (CommandException e) {
      throw CommandException.failed(
          e.getMessage() + spare.map(path -> "; the selection is in " + path).orElse(""));
    }
    spare.map(Path::toFile).ifPresent(File::delete);
    if (network.chances().isEmpty()) {
      session
          .terminal()
          .complain(
              (file.path() + " has the roles but not the chances: ")
                  + whyNoTables.orElse(
                      solver.getTablesList().contains(Chances.NODES)
                          ? NO_ROOM
                          : "this family has no table 'nodes'"));
    }
  }
}
