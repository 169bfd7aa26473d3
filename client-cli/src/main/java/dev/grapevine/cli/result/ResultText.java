package dev.grapevine.cli.result;

import dev.grapevine.cli.terminal.Terminal;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.cli.terminal.TextTable;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.Group;
import dev.grapevine.v1.Interval;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.ResultTable;
import dev.grapevine.v1.Solver;
import dev.grapevine.v1.StopReason;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** A result in plain words and tables, for the terminal and for reports. */
public final class ResultText {
  private static final int MOST_PICKS = 50;
  private static final int MOST_GROUPS = 50;
  private static final int MOST_TABLE_ROWS = 10;

  private ResultText() {}

  /** Prints the details first, so that the verdict is what stays on the screen. */
  static void print(
      Terminal terminal, Result result, Optional<GraphInfo> graph, boolean evaluated) {
    graph.ifPresent(info -> terminal.print("Graph: " + describe(info) + "."));
    if (!evaluated) {
      terminal.print(headline(result) + (result.getSelectionCount() == 0 ? "." : ":"));
      if (result.getSelectionCount() > 0) {
        terminal.print("");
        selection(result).print(terminal, MOST_PICKS, "--output FILE or --json gives them all");
      }
    }
    if (result.getGroupsCount() > 0) {
      terminal.print("");
      groups(result).print(terminal, MOST_GROUPS, "--json gives them all");
    }
    for (ResultTable table : result.getTablesList()) {
      terminal.print("");
      terminal.print(Text.capitalize(Text.words(table.getName())) + ":");
      table(table)
          .print(terminal, MOST_TABLE_ROWS, "--table " + table.getName() + "=FILE saves them all");
    }
    List<String> remarks = new ArrayList<>(metrics(result));
    result.getNotesList().forEach(note -> remarks.add("Note: " + note));
    if (!remarks.isEmpty()) {
      terminal.print("");
      remarks.forEach(terminal::print);
    }
    terminal.print("");
    verdict(result, evaluated).forEach(terminal::print);
  }

  public static String describe(GraphInfo graph) {
    return Text.count(graph.getNodes(), "node")
        + ", "
        + Text.count(graph.getArcs(), "arc")
        + ", probability "
        + graph.getProbability();
  }

  /** What a solve of this family was to do, in a sentence. */
  public static String question(Solver solver, GraphInfo graph) {
    return "Choose nodes for the objective \""
        + solver.getObjectiveName()
        + "\", in a graph of "
        + describe(graph)
        + ".";
  }

  public static String headline(Result result) {
    return result.getFamily()
        + " ("
        + result.getAlgorithm()
        + ") chose "
        + Text.count(result.getSelectionCount(), "node");
  }

  /** What the selection is worth, what is proved of it, and why the work ended. */
  public static List<String> verdict(Result result, boolean evaluated) {
    Interval objective = result.getObjective();
    List<String> lines = new ArrayList<>();
    lines.add(
        objectiveName(result)
            + ": "
            + Text.number(objective.getEstimate())
            + " expected (between "
            + Text.lowerBound(objective.getLower())
            + " and "
            + Text.upperBound(objective.getUpper())
            + ").");
    if (!evaluated) {
      lines.add(certificate(result));
    }
    lines.add(
        "These bounds hold with probability at least "
            + Text.confidence(result.getConfidence())
            + ".");
    String cost =
        Text.count(result.getStats().getSamples(), evaluated ? "simulation" : "sample")
            + " in "
            + Text.seconds(result.getStats().getSolveSeconds());
    lines.add(
        evaluated
            ? "Scored by " + cost + "."
            : ending(result.getStopReason()) + " (" + cost + ").");
    return lines;
  }

  public static String objectiveName(Result result) {
    return result.getObjectiveName().isEmpty()
        ? "Objective"
        : Text.capitalize(result.getObjectiveName());
  }

  public static List<String> metrics(Result result) {
    return new TreeMap<>(result.getMetricsMap())
        .entrySet().stream()
            .map(m -> Text.capitalize(Text.words(m.getKey())) + ": " + Text.number(m.getValue()))
            .toList();
  }

  public static TextTable selection(Result result) {
    boolean named = result.getSelectionList().stream().anyMatch(pick -> !pick.getName().isEmpty());
    TextTable table =
        named
            ? TextTable.of("#", "node", "name", "role", "gain")
            : TextTable.of("#", "node", "role", "gain");
    for (Pick pick : result.getSelectionList()) {
      String place = Text.count(table.rows().size() + 1);
      String gain = Text.number(pick.getGain());
      if (named) {
        table.add(place, pick.getNode(), pick.getName(), pick.getRole(), gain);
      } else {
        table.add(place, pick.getNode(), pick.getRole(), gain);
      }
    }
    return table;
  }

  public static TextTable groups(Result result) {
    Set<String> metrics = new TreeSet<>();
    result.getGroupsList().forEach(group -> metrics.addAll(group.getMetricsMap().keySet()));
    List<String> columns = new ArrayList<>(List.of("group", "base", "value", "share", "selected"));
    metrics.forEach(metric -> columns.add(Text.words(metric)));
    List<List<String>> rows = new ArrayList<>();
    for (Group group : result.getGroupsList()) {
      List<String> row =
          new ArrayList<>(
              List.of(
                  group.getName(),
                  Text.number(group.getBase()),
                  Text.number(group.getValue()),
                  group.hasShare() ? Text.percent(group.getShare()) : "-",
                  Text.count(group.getSelected())));
      for (String metric : metrics) {
        row.add(group.containsMetrics(metric) ? Text.number(group.getMetricsOrThrow(metric)) : "-");
      }
      rows.add(row);
    }
    return new TextTable(columns, rows);
  }

  public static TextTable table(ResultTable table) {
    return new TextTable(
        table.getColumnsList(),
        table.getRowsList().stream().<List<String>>map(ResultTable.Row::getCellsList).toList());
  }

  private static String certificate(Result result) {
    if (!result.hasOptimumUpperBound()) {
      return "No bound on the optimum is proved, so no ratio is certified.";
    }
    String bound = "No choice can exceed " + Text.upperBound(result.getOptimumUpperBound());
    if (result.getCertifiedRatio() >= 1) {
      return bound + ", and this one is proved optimal.";
    }
    if (result.hasCertifiedRatio()) {
      return bound
          + ", so this one is certified to reach at least "
          + Text.percentAtLeast(result.getCertifiedRatio())
          + " of the optimum.";
    }
    return bound
        + (result.getObjective().getLower() < 0
            ? ". No ratio is certified, since the objective may be negative."
            : ". No ratio is certified.");
  }

  private static String ending(StopReason reason) {
    return switch (reason) {
      case STOP_REASON_UNSPECIFIED -> "Still running; this is the best answer so far";
      case STOP_REASON_TARGET_REACHED -> "Target reached";
      case STOP_REASON_CONVERGED ->
          "Short of the target: the gap is the bound's, and more samples would not close it";
      case STOP_REASON_COMPLETED -> "Completed";
      case STOP_REASON_SAMPLE_LIMIT -> "Stopped at the sample limit, short of the target";
      case STOP_REASON_TIME_LIMIT -> "Stopped at the time limit, with the best answer so far";
      case STOP_REASON_MEMORY_LIMIT -> "Stopped at the memory limit, with the best answer so far";
      case STOP_REASON_CANCELLED -> "Cancelled, with the best answer so far";
      case STOP_REASON_SERVER_LOST -> "The server was lost; this is the best answer that it sent";
      case UNRECOGNIZED -> "Stopped";
    };
  }
}
