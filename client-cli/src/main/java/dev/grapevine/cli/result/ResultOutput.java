package dev.grapevine.cli.result;

import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.cli.terminal.Json;
import dev.grapevine.cli.terminal.OutputFile;
import dev.grapevine.cli.terminal.Terminal;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.cli.terminal.TextTable;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.ResultTable;
import dev.grapevine.v1.StopReason;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a result goes. */
public final class ResultOutput {
  @Option(names = "--json", order = 500, description = "Print the result as JSON.")
  boolean json;

  @Option(
      names = "--output",
      paramLabel = "F.csv",
      order = 501,
      description = "Save the selection, with its roles. 'evaluate' reads it back.")
  @Nullable Path selectionFile;

  @Option(
      names = "--table",
      paramLabel = "NAME=F.csv",
      order = 502,
      description = "Save one of the result's named tables.")
  Map<String, Path> tableFiles = new LinkedHashMap<>();

  /** The files that will be written. */
  public List<Path> files() {
    return Stream.concat(Stream.ofNullable(selectionFile), tableFiles.values().stream()).toList();
  }

  /** Prints the result and then saves its files, so that a full disk does not cost the answer. */
  public void emit(Terminal terminal, Result result, Optional<GraphInfo> graph, boolean evaluated) {
    if (json) {
      Json.print(terminal, result);
    } else {
      ResultText.print(terminal, result, graph, evaluated);
    }
    terminal.out().flush();
    if (selectionFile != null) {
      TextTable table = TextTable.of("node", "role", "gain");
      for (Pick pick : result.getSelectionList()) {
        table.add(pick.getNode(), pick.getRole(), Text.exact(pick.getGain()));
      }
      OutputFile.writeText(selectionFile, out -> table.writeCsv(out, Set.of("gain")));
    }
    tableFiles.forEach(
        (name, file) -> {
          if (result.getStopReason() == StopReason.STOP_REASON_SERVER_LOST
              && result.getTablesList().stream().noneMatch(one -> one.getName().equals(name))) {
            // A family may add a table only at the end, so the user need not be at fault.
            terminal.complain(
                "this answer has no table '" + name + "', so " + file + " is not saved");
            return;
          }
          TextTable table = ResultText.table(find(result, name));
          OutputFile.writeText(file, out -> table.writeCsv(out, Set.of()));
        });
  }

  private static ResultTable find(Result result, String name) {
    List<String> names = result.getTablesList().stream().map(ResultTable::getName).toList();
    if (!names.contains(name)) {
      throw CommandException.badInput(
          "--table: the result has no table '"
              + name
              + "'; it has "
              + (names.isEmpty() ? "none" : String.join(", ", names)));
    }
    return result.getTables(names.indexOf(name));
  }
}
