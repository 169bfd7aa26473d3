package dev.grapevine.cli.problem;

import com.google.common.base.Splitter;
import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.v1.Parameter;
import dev.grapevine.v1.ParameterKind;
import dev.grapevine.v1.Solver;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Words for what a family says about itself. */
public final class FamilyHelp {
  private FamilyHelp() {}

  /** Prints a family with all its parameters, in the form of a command's help. */
  public static void print(Solver solver, Session session) {
    FamilyOptions.check(solver);
    CommandSpec spec = CommandSpec.create();
    Solver.Builder all = solver.toBuilder().clearParameters();
    for (Parameter parameter : solver.getParametersList()) {
      String only =
          !parameter.getForSolve()
              ? "For evaluate: "
              : !parameter.getForEvaluate() ? "For solve: " : "";
      all.addParameters(
          parameter.toBuilder().setForSolve(true).setHelp(only + parameter.getHelp()));
    }
    new FamilyOptions(all.build(), spec, false);
    spec.usageMessage()
        .synopsisHeading("")
        .customSynopsis(escape(solver.getFamily() + ": " + solver.getSummary()))
        .description(escape("Objective: " + solver.getObjectiveName()))
        .optionListHeading("%nParameters:%n")
        .footer(footer(solver, "solve").toArray(String[]::new));
    session.parser(spec).usage(session.terminal().out());
  }

  /** What follows the options in the help of a command. */
  static List<String> footer(Solver solver, String command) {
    List<String> lines = new ArrayList<>();
    if (solver.getParametersList().stream().anyMatch(FamilyOptions::readsFile)) {
      lines.add("");
      lines.add(
          "How to read the file of a table or node list X is detected. To settle it, use --X-key and"
              + " --X-columns (by name or position), --X-encoding, --X-delimiter, --X-decimal, --X-sheet,"
              + " and --X-header or --no-X-header. A table's rows for nodes that the graph lacks are"
              + " skipped, unless they are most of it: --X-strict refuses any, and --no-X-strict"
              + " skips any number.");
    }
    if (!command.equals("evaluate")) {
      lines.addAll(List.of("", "Algorithms:"));
      CommandLine.Help help =
          new CommandLine.Help(
              CommandSpec.create()
                  .usageMessage(
                      new CommandLine.Model.UsageMessageSpec().width(Session.HELP_WIDTH - 1)),
              CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF));
      Map<String, String> algorithms = new LinkedHashMap<>();
      solver
          .getAlgorithmsList()
          .forEach(a -> algorithms.put(Text.printable(a.getName()), Text.printable(a.getHelp())));
      help.createTextTable(algorithms)
          .toString()
          .lines()
          .map(FamilyHelp::escape)
          .forEach(lines::add);
    }
    lines.addAll(List.of("", "Example:"));
    example(solver).stream().map(FamilyHelp::escape).forEach(lines::add);
    return lines;
  }

  /** Breaks the example between options, as a shell reads it, so that it can be pasted. */
  private static List<String> example(Solver solver) {
    List<String> lines = new ArrayList<>();
    StringBuilder line = new StringBuilder("  grapevine solve " + solver.getFamily());
    for (String option : Splitter.onPattern(" (?=-)").split(solver.getExample())) {
      if (line.length() + option.length() > Session.HELP_WIDTH - 5) {
        lines.add(line + " \\");
        line = new StringBuilder("   ");
      }
      line.append(' ').append(option);
    }
    lines.add(line.toString());
    return lines;
  }

  static String label(Parameter parameter) {
    return switch (parameter.getKind()) {
      case PARAMETER_KIND_INTEGER -> "N";
      case PARAMETER_KIND_NUMBER -> "X";
      case PARAMETER_KIND_RANGE -> "LEAST..MOST";
      case PARAMETER_KIND_CHOICE -> Text.printable(String.join("|", parameter.getChoicesList()));
      case PARAMETER_KIND_NODES -> "A,B,C";
      case PARAMETER_KIND_ARC_COLUMN -> "COLUMN";
      default -> FamilyOptions.readsFile(parameter) ? "FILE" : "TEXT";
    };
  }

  static String describe(Parameter parameter) {
    String help = Text.capitalize(parameter.getHelp().strip());
    StringBuilder text = new StringBuilder(help).append(help.endsWith(".") ? "" : ".");
    String key =
        switch (parameter.getKind()) {
          case PARAMETER_KIND_NODE_TABLE -> "node";
          case PARAMETER_KIND_GROUP_TABLE -> "group";
          default -> "";
        };
    if (!key.isEmpty()) {
      text.append(" Rows: " + key + ", " + String.join(", ", parameter.getColumnsList()) + ".");
    }
    if (parameter.hasMinimum() && parameter.hasMaximum()) {
      text.append(" From " + Text.exact(parameter.getMinimum()))
          .append(" to " + Text.exact(parameter.getMaximum()) + ".");
    } else if (parameter.hasMinimum()) {
      text.append(" At least " + Text.exact(parameter.getMinimum()) + ".");
    } else if (parameter.hasMaximum()) {
      text.append(" At most " + Text.exact(parameter.getMaximum()) + ".");
    }
    if (parameter.getRequired()) {
      text.append(" Required.");
    } else if (!parameter.getDefaultValue().isEmpty()
        && parameter.getKind() != ParameterKind.PARAMETER_KIND_FLAG) {
      text.append(" Default: " + parameter.getDefaultValue() + ".");
    }
    return text.toString();
  }

  /** Keeps a plugin's words from being read as a format string or as terminal codes. */
  static String escape(String text) {
    return Text.printable(text).replace("%", "%%");
  }
}
