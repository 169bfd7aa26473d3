package dev.grapevine.cli.result;

import dev.grapevine.cli.terminal.Decimals;
import dev.grapevine.cli.terminal.Terminal;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.cli.terminal.TextTable;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.Interval;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.ResultTable;
import dev.grapevine.v1.Solver;
import dev.grapevine.v1.StopReason;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleFunction;

/** A result in plain words and tables, for the terminal and for reports. */
public final class ResultText {
  private static final int MOST_PICKS = 50;
  private static final int MOST_TABLE_ROWS = 10;

  /** The columns after the first of the tables that are made only to be saved or plotted. */
  private static final List<String> WITHOUT_AND_WITH = List.of("without", "with");

  private ResultText() {}

  /** Starts with what matters, and ends with what is proved, which stays on the screen. */
  static void print(
      Terminal terminal, Result result, Optional<GraphInfo> graph, boolean evaluated) {
    terminal.print(Summary.headline(result, graph));
    Summary.details(result).forEach(terminal::print);
    printSelection(terminal, result, evaluated);
    if (result.getGroupsCount() > 0) {
      terminal.print("");
      groups(result).print(terminal, Groups.MOST_SHOWN, "--json gives them all");
    }
    result.getTablesList().forEach(table -> printTable(terminal, table));
    List<String> remarks = new ArrayList<>(metrics(result));
    result.getNotesList().forEach(note -> remarks.add("Note: " + note));
    paragraph(terminal, remarks);
    graph.ifPresent(
        info -> {
          paragraph(terminal, List.of("Graph: " + describe(info) + "."));
          assumption(info).ifPresent(terminal::print);
        });
    paragraph(terminal, verdict(result, evaluated));
  }

  private static void printSelection(Terminal terminal, Result result, boolean evaluated) {
    boolean hasGains = result.getSelectionList().stream().anyMatch(pick -> pick.getGain() != 0);
    if (result.getSelectionCount() == 0 || (evaluated && !hasGains)) {
      return;
    }
    paragraph(
        terminal,
        List.of(
            (evaluated ? "The given nodes" : headline(result))
                + (hasGains ? ". A node's gain is its part of the total." : ":")));
    selection(result).print(terminal, MOST_PICKS, "--output FILE or --json gives them all");
    negativeGain(result).ifPresent(terminal::print);
  }

  private static void printTable(Terminal terminal, ResultTable table) {
    if (table.getColumnsList().stream().skip(1).toList().equals(WITHOUT_AND_WITH)) {
      return;
    }
    paragraph(terminal, List.of(Text.capitalize(Text.words(table.getName())) + ":"));
    table(table)
        .print(terminal, MOST_TABLE_ROWS, "--table " + table.getName() + "=FILE saves them all");
  }

  private static void paragraph(Terminal terminal, List<String> lines) {
    if (!lines.isEmpty()) {
      terminal.print("");
      lines.forEach(terminal::print);
    }
  }

  public static String describe(GraphInfo graph) {
    return Text.count(graph.getNodes(), "node")
        + ", "
        + Text.count(graph.getArcs(), "arc")
        + (graph.getProbability().isEmpty() ? "" : ", probability " + graph.getProbability());
  }

  /** Explains the rule {@code wc} where it is in use, since few users will have chosen it. */
  public static Optional<String> assumption(GraphInfo graph) {
    return graph.getProbability().equals("wc")
        ? Optional.of(
            "wc assumes that someone who hears from n people is convinced by each with chance 1/n."
                + " This is the largest assumption; --probability changes it.")
        : Optional.empty();
  }

  /** Explains a negative gain, if the selection has one. */
  public static Optional<String> negativeGain(Result result) {
    if (result.getSelectionList().stream().noneMatch(pick -> pick.getGain() < 0)) {
      return Optional.empty();
    }
    return Optional.of(
        "A negative gain means that the score fell when that node was added"
            + (result.containsMetrics("disparity") ? ", as it left the groups less even" : "")
            + ". The choice counts as a whole, and other nodes can make up for it.");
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
    Objective objective = Objective.of(result);
    Interval value = result.getObjective();
    List<String> lines = new ArrayList<>();
    lines.add(
        (objectiveName(result) + ": " + objective.number(value.getEstimate()) + " expected")
            + (" (between " + objective.lowerBound(value.getLower()))
            + (" and " + objective.upperBound(value.getUpper()) + ")."));
    lines.add(
        "That range is for the mean of many campaigns"
            + (evaluated
                ? ", not for a single one."
                : ". 'evaluate' shows what a single one can give."));
    if (value.getEstimate() < 0) {
      lines.add("It is negative because what counts against this choice outweighs what it wins.");
    }
    if (result.hasOptimumUpperBound() || !(evaluated || Summary.hasGoal(result))) {
      lines.add(certificate(result, objective));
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
    return Text.capitalize(Objective.of(result).name());
  }

  /** The metrics that the {@link Summary} does not tell, each with its label. */
  public static List<String> metrics(Result result) {
    Map<String, Double> rest = new TreeMap<>(result.getMetricsMap());
    rest.keySet().removeAll(Summary.toldMetrics(result));
    Objective objective = Objective.of(result);
    List<String> lines = new ArrayList<>();
    rest.forEach(
        (name, value) ->
            lines.add(
                Text.capitalize(Metrics.label(name))
                    + ": "
                    + (name.equals("standardError")
                        ? objective.number(value)
                        : Metrics.format(name, value))));
    lines.sort(Comparator.naturalOrder());
    return lines;
  }

  public static TextTable selection(Result result) {
    List<Pick> picks = result.getSelectionList();
    boolean named = picks.stream().anyMatch(pick -> !pick.getName().isEmpty());
    DoubleFunction<String> format =
        Objective.of(result).isShare()
            ? Text::percent
            : Decimals.of(picks.stream().mapToDouble(Pick::getGain))::number;
    TextTable table =
        named
            ? TextTable.of("#", "node", "name", "role", "gain")
            : TextTable.of("#", "node", "role", "gain");
    for (Pick pick : picks) {
      String place = Text.count(table.rows().size() + 1);
      String gain = format.apply(pick.getGain());
      if (named) {
        table.add(place, pick.getNode(), pick.getName(), pick.getRole(), gain);
      } else {
        table.add(place, pick.getNode(), pick.getRole(), gain);
      }
    }
    return table;
  }

  public static TextTable groups(Result result) {
    return Groups.table(result);
  }

  public static TextTable table(ResultTable table) {
    return new TextTable(
        table.getColumnsList(),
        table.getRowsList().stream().<List<String>>map(ResultTable.Row::getCellsList).toList());
  }

  private static String certificate(Result result, Objective objective) {
    if (!result.hasOptimumUpperBound()) {
      return "No bound on the optimum is proved, so no ratio is certified.";
    }
    String bound = "No choice can exceed " + objective.upperBound(result.getOptimumUpperBound());
    if (Summary.beatsTheBound(result)) {
      return bound + " within the limits, which this one does not keep to.";
    }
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
          "Short of the target, which more samples would not prove. The choice may still be the best";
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
