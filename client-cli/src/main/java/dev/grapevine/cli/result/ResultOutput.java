package dev.grapevine.cli.result;

import dev.grapevine.cli.network.Chances;
import dev.grapevine.cli.network.NetworkFile;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.cli.terminal.Json;
import dev.grapevine.cli.terminal.OutputFile;
import dev.grapevine.cli.terminal.Spelling;
import dev.grapevine.cli.terminal.Terminal;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.cli.terminal.TextTable;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.ResultTable;
import dev.grapevine.v1.Solver;
import dev.grapevine.v1.StopReason;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a result goes. */
public final class ResultOutput {
  private static final Set<String> ON_REQUEST = Set.of(Chances.NODES, Chances.STEPS);

  @Option(names = "--json", order = 500, description = "Print the result as JSON.")
  boolean json;

  @Option(
      names = "--output",
      paramLabel = "F.csv",
      order = 501,
      description =
          "Save the selection, with its roles. 'evaluate' reads it back. In solve and evaluate,"
              + " F.gexf or F.graphml saves the whole network, for Gephi.")
  @Nullable Path selectionFile;

  @Option(
      names = "--table",
      paramLabel = "NAME=F.csv",
      mapFallbackValue = "",
      order = 502,
      description =
          "Save a table, such as nodes (each node's chance without and with the selection) or"
              + " steps (the spread by step). NAME alone asks for it in --json, or of a job.")
  Map<String, Path> tables = new LinkedHashMap<>();

  /** The files that will be written for a job, whose graph is not at hand. */
  public List<Path> files() {
    if (networkFile().isPresent()) {
      throw CommandException.badInput(
          "a job's result does not hold the network; save --output F.csv, and give that to"
              + " 'grapevine evaluate' with --output "
              + selectionFile);
    }
    return checkedFiles("");
  }

  /** The files that will be written for a family's problem. Refuses a table that it lacks. */
  public List<Path> files(Solver solver) {
    List<String> known = solver.getTablesList();
    for (String name : tables.keySet()) {
      if (!known.isEmpty() && !known.contains(name)) {
        throw CommandException.badInput(
            ("--table: " + solver.getFamily() + " has no table '" + name + "'")
                + (" (it has " + String.join(", ", known) + ")")
                + (name.contains(".")
                    ? "; write --table NAME=" + name
                    : Spelling.hint(name, known)));
      }
    }
    return checkedFiles(", or in .gexf or .graphml for the whole network");
  }

  public Optional<NetworkFile> networkFile() {
    return Optional.ofNullable(selectionFile).flatMap(NetworkFile::at);
  }

  public boolean savesSelection() {
    return selectionFile != null;
  }

  /** The names of the tables that were asked for. */
  public Set<String> tableNames() {
    return tables.keySet();
  }

  /** The tables that have a file. */
  public Map<String, Path> tableFiles() {
    Map<String, Path> files = new LinkedHashMap<>(tables);
    files.values().removeIf(file -> file.toString().isEmpty());
    return files;
  }

  /** Prints a job's result, and then saves its files. */
  public void emit(Terminal terminal, Result result, Optional<GraphInfo> graph, boolean evaluated) {
    printAndSaveSelection(terminal, result, graph, evaluated);
    saveTables(terminal, result, name -> whyJobLacks(result, name));
  }

  /** Prints first, so that a full disk does not cost the answer. */
  public void printAndSaveSelection(
      Terminal terminal, Result result, Optional<GraphInfo> graph, boolean evaluated) {
    if (json) {
      Json.print(terminal, result);
    } else {
      ResultText.print(terminal, result, graph, evaluated);
    }
    terminal.out().flush();
    if (selectionFile != null && networkFile().isEmpty()) {
      saveSelection(terminal, result, selectionFile);
    }
  }

  public static void saveSelection(Terminal terminal, Result result, Path file) {
    TextTable table = TextTable.of("node", "role", "gain");
    for (Pick pick : result.getSelectionList()) {
      table.add(pick.getNode(), pick.getRole(), Text.exact(pick.getGain()));
    }
    save(terminal, table, Set.of("gain"), file);
  }

  /** Saves the tables that the result has, and only then fails for one that it lacks. */
  public void saveTables(Terminal terminal, Result result, UnaryOperator<String> whyMissing) {
    Map<String, Path> files = tableFiles();
    for (ResultTable table : result.getTablesList()) {
      Optional.ofNullable(files.get(table.getName()))
          .ifPresent(file -> save(terminal, ResultText.table(table), Set.of(), file));
    }
    for (String name : tables.keySet()) {
      if (!names(result).contains(name)) {
        String message =
            ("this answer has no table '" + name + "'")
                + (files.containsKey(name) ? ", so " + files.get(name) + " is not saved; " : "; ")
                + whyMissing.apply(name);
        if (result.getStopReason() != StopReason.STOP_REASON_SERVER_LOST) {
          throw CommandException.badInput(message);
        }
        // The loss is the failure that the command ends in.
        terminal.complain(message);
      }
    }
  }

  /** As in "it has nodes, steps". */
  public static String tablesOf(Result result) {
    return "it has " + (result.getTablesCount() == 0 ? "none" : String.join(", ", names(result)));
  }

  /** The names of a result's tables. */
  public static List<String> names(Result result) {
    return result.getTablesList().stream().map(ResultTable::getName).toList();
  }

  private List<Path> checkedFiles(String otherOutputs) {
    if (selectionFile != null && networkFile().isEmpty()) {
      CsvNames.check("--output", selectionFile, otherOutputs);
    }
    tableFiles().values().forEach(file -> CsvNames.check("--table", file, ""));
    return Stream.concat(Stream.ofNullable(selectionFile), tableFiles().values().stream()).toList();
  }

  private static String whyJobLacks(Result result, String name) {
    if (!ON_REQUEST.contains(name)) {
      return tablesOf(result);
    }
    String cure =
        ". To get it for this selection, save --output F.csv and give that file to"
            + (" 'grapevine evaluate " + result.getFamily() + "' with --table " + name + "=FILE");
    return switch (result.getStopReason()) {
      case STOP_REASON_UNSPECIFIED, STOP_REASON_SERVER_LOST ->
          "a job makes it only at its end, if it was submitted with --table " + name;
      case STOP_REASON_CANCELLED -> "the job was cancelled before it could be made" + cure;
      default -> "a job makes it only if it was submitted with --table " + name + cure;
    };
  }

  private static void save(Terminal terminal, TextTable table, Set<String> numbers, Path file) {
    OutputFile.writeText(file, out -> table.writeCsv(out, numbers));
    if (CsvNames.promisesTabs(file)) {
      terminal.complain(file + " holds CSV, with commas and not tabs");
    }
  }
}
