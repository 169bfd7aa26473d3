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
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Words for what a family says about itself. */
public final class FamilyHelp {
  private static final String SECTION = "family";
  private static final String READING =
      "How to read the file of a table or node list X is detected. To settle it, use --X-key and"
          + " --X-columns (by name or position), --X-encoding, --X-delimiter, --X-decimal, --X-sheet,"
          + " and --X-header or --no-X-header. A table's rows for nodes that the graph lacks are"
          + " skipped, unless they are most of it: --X-strict refuses any, and --no-X-strict"
          + " skips any number.";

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
      all.addParameters(parameter.toBuilder().setHelp(only + parameter.getHelp()));
    }
    new FamilyOptions(all.build(), spec, parameter -> true, parameter -> true);
    arrange(solver, spec, option -> true);
    session.parser(spec).usage(session.terminal().out());
  }

  /** Makes a command's help start with the family: its example, its options and its algorithms. */
  static void arrange(Solver solver, CommandSpec spec, Predicate<OptionSpec> isOwn) {
    spec.usageMessage()
        .sectionKeys(List.of(SECTION))
        .sectionMap(Map.of(SECTION, help -> render(solver, help, isOwn)));
  }

  private static String render(Solver solver, Help help, Predicate<OptionSpec> isOwn) {
    CommandSpec spec = help.commandSpec();
    String family = Text.printable(solver.getFamily());
    List<String> parts = new ArrayList<>();
    parts.add(
        wrap(help, family + ": " + solver.getSummary())
            + wrap(help, "Objective: " + solver.getObjectiveName()));
    parts.add(lines("Example:", example(solver, spec.name())));
    parts.add(options(help, "Options of " + family + ":", isOwn));
    if (!spec.name().equals("evaluate")) {
      Map<String, String> algorithms = new LinkedHashMap<>();
      solver
          .getAlgorithmsList()
          .forEach(a -> algorithms.put(Text.printable(a.getName()), Text.printable(a.getHelp())));
      parts.add(lines("Algorithms:", help.createTextTable(algorithms).toString().lines().toList()));
    }
    parts.add(options(help, "Options of " + spec.name() + ", for every family:", isOwn.negate()));
    BuiltInOptions.footer(spec).ifPresent(text -> parts.add(wrap(help, text)));
    if (solver.getParametersList().stream().anyMatch(FamilyOptions::readsFile)) {
      parts.add(wrap(help, READING));
    }
    parts.removeIf(String::isEmpty);
    return String.join(System.lineSeparator(), parts);
  }

  private static String options(Help help, String heading, Predicate<OptionSpec> wanted) {
    List<OptionSpec> options =
        help.commandSpec().options().stream()
            .filter(wanted.and(option -> !option.hidden()))
            .toList();
    return options.isEmpty()
        ? ""
        : lines(heading, help.optionListExcludingGroups(options).lines().toList());
  }

  private static String lines(String heading, List<String> lines) {
    return Stream.concat(Stream.of(heading), lines.stream())
        .map(line -> line + System.lineSeparator())
        .collect(Collectors.joining());
  }

  private static String wrap(Help help, String text) {
    return help.createHeading(escape(text) + "%n");
  }

  /** The family gives the options of a solve, from which those of the other commands follow. */
  private static List<String> example(Solver solver, String command) {
    String asked = solver.getFamily() + " " + solver.getExample();
    List<String> commands =
        switch (command) {
          case "evaluate" ->
              List.of(
                  "solve " + asked + " --output chosen.csv",
                  "evaluate " + asked + selectionFrom("chosen.csv", solver));
          case "compare" -> List.of("compare " + asked + " --sweep probability=wc,0.05");
          case "load" -> List.of("load " + asked + " --server localhost:50051");
          default -> List.of("solve " + asked);
        };
    return commands.stream().flatMap(line -> pasteable(Text.printable(line)).stream()).toList();
  }

  private static String selectionFrom(String file, Solver solver) {
    return solver.getParametersList().stream()
        .filter(FamilyHelp::holdsSelection)
        .map(parameter -> " --" + parameter.getName() + "-file " + file)
        .collect(Collectors.joining());
  }

  /** Whether a parameter lists chosen nodes. A plugin need not name their role. */
  public static boolean holdsSelection(Parameter parameter) {
    return parameter.getKind() == ParameterKind.PARAMETER_KIND_NODES
        && parameter.getForEvaluate()
        && (!parameter.getRole().isEmpty() || !parameter.getForSolve());
  }

  /** Breaks a command between options, as a shell reads it. */
  private static List<String> pasteable(String command) {
    List<String> lines = new ArrayList<>();
    StringBuilder line = new StringBuilder("  grapevine");
    for (String option : Splitter.onPattern(" (?=-)").split(command)) {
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
  private static String escape(String text) {
    return Text.printable(text).replace("%", "%%");
  }
}
