package dev.grapevine.cli.problem;

import com.google.common.base.Splitter;
import dev.grapevine.cli.session.Inputs;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.v1.NodeList;
import dev.grapevine.v1.Parameter;
import dev.grapevine.v1.ParameterKind;
import dev.grapevine.v1.Solver;
import dev.grapevine.v1.Table;
import dev.grapevine.v1.TextOptions;
import dev.grapevine.v1.Value;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The options of one family's parameters, made from the server's description of them. */
final class FamilyOptions {
  private static final int HELP_ORDER = 200;
  private static final List<String> READING =
      List.of("-key", "-columns", "-encoding", "-delimiter", "-decimal");

  private final CommandSpec command;
  private final List<Parameter> parameters = new ArrayList<>();
  private final Map<String, OptionSpec> options = new HashMap<>();

  /** Adds the options to a command. An evaluation accepts those of a solve, and ignores them. */
  FamilyOptions(Solver solver, CommandSpec command, boolean evaluating) {
    this.command = command;
    for (Parameter parameter : solver.getParametersList()) {
      boolean used = evaluating ? parameter.getForEvaluate() : parameter.getForSolve();
      if (command.optionsMap().containsKey(flag(parameter.getName()))
          || !parameter.getName().matches("[a-z][a-z0-9-]*")) {
        throw CommandException.failed(
            "family "
                + solver.getFamily()
                + " has a parameter '"
                + parameter.getName()
                + "' that cannot be an option of this command; its plugin must rename it");
      }
      if (used || evaluating) {
        declare(parameter, used);
      }
      if (used) {
        parameters.add(parameter);
      }
    }
    // These come second, so that they never take the name of a parameter.
    solver.getParametersList().stream()
        .filter(parameter -> options.containsKey(parameter.getName()))
        .filter(FamilyOptions::readsFile)
        .forEach(this::declareReading);
  }

  static String flag(String name) {
    return (name.length() == 1 ? "-" : "--") + name;
  }

  static List<String> split(String list) {
    return Splitter.on(',').trimResults().omitEmptyStrings().splitToList(list);
  }

  static boolean readsFile(Parameter parameter) {
    return switch (parameter.getKind()) {
      case PARAMETER_KIND_NODES,
          PARAMETER_KIND_NODE_TABLE,
          PARAMETER_KIND_GROUPS,
          PARAMETER_KIND_GROUP_TABLE ->
          true;
      default -> false;
    };
  }

  static boolean hasGroupBy(Parameter parameter) {
    return parameter.getKind() == ParameterKind.PARAMETER_KIND_GROUPS
        && parameter.getName().equals("groups");
  }

  /** Sends the files that were named, and returns the values that were given. */
  Map<String, Value> values(Inputs inputs) {
    Map<String, Value> values = new LinkedHashMap<>();
    for (Parameter parameter : parameters) {
      value(parameter, inputs).ifPresent(value -> values.put(parameter.getName(), value.build()));
    }
    return values;
  }

  private void declare(Parameter parameter, boolean shown) {
    String name = parameter.getName();
    boolean nodes = parameter.getKind() == ParameterKind.PARAMETER_KIND_NODES;
    OptionSpec.Builder option =
        parameter.getKind() == ParameterKind.PARAMETER_KIND_FLAG
            ? option(name, boolean.class)
            : option(name, nodes ? String[].class : String.class)
                .paramLabel(FamilyHelp.label(parameter));
    if (name.length() == 1) {
      add("-" + name, option("-" + name, String.class).names("--" + name).hidden(true));
    }
    add(name, option.description(Text.printable(FamilyHelp.describe(parameter))).hidden(!shown));
    if (nodes) {
      add(
          name + "-file",
          option(name + "-file", String.class)
              .paramLabel("FILE")
              .description("The same, from a file.")
              .hidden(!shown));
    }
    if (hasGroupBy(parameter)) {
      add(
          "group-by",
          option("group-by", String.class)
              .paramLabel("A,B")
              .description("The columns of --groups to use, or else node attributes of the graph.")
              .hidden(!shown));
    }
  }

  private void declareReading(Parameter parameter) {
    String name = parameter.getName();
    READING.forEach(part -> add(name + part, option(name + part, String.class).hidden(true)));
    for (String header : List.of(name + "-header", "no-" + name + "-header")) {
      add(header, option(header, boolean.class).hidden(true));
    }
  }

  private OptionSpec.Builder option(String name, Class<?> type) {
    return OptionSpec.builder(flag(name)).type(type).order(HELP_ORDER + options.size());
  }

  private void add(String name, OptionSpec.Builder builder) {
    OptionSpec option = builder.build();
    if (!command.optionsMap().containsKey(option.longestName())) {
      command.addOption(option);
      options.put(name, option);
    }
  }

  /** Numbers and ranges go as text, since the server checks them and words the errors. */
  private Optional<Value.Builder> value(Parameter parameter, Inputs inputs) {
    String name = parameter.getName();
    Value.Builder value = Value.newBuilder();
    if (parameter.getKind() == ParameterKind.PARAMETER_KIND_NODES) {
      NodeList.Builder nodes = NodeList.newBuilder();
      all(name).forEach(list -> nodes.addAllIds(split(list)));
      table(parameter, name + "-file", inputs).ifPresent(nodes::setTable);
      return nodes.hasTable() || !all(name).isEmpty()
          ? Optional.of(value.setNodes(nodes))
          : Optional.empty();
    }
    return readsFile(parameter)
        ? table(parameter, name, inputs).map(value::setTable)
        : text(name).or(() -> text("-" + name)).map(value::setText);
  }

  private Optional<Table> table(Parameter parameter, String fileOption, Inputs inputs) {
    String name = parameter.getName();
    TextOptions.Builder text = TextOptions.newBuilder();
    text(name + "-encoding").ifPresent(text::setEncoding);
    text(name + "-delimiter").ifPresent(text::setDelimiter);
    text(name + "-decimal").ifPresent(text::setDecimal);
    text(name + "-header").ifPresent(given -> text.setHeader(true));
    text("no-" + name + "-header").ifPresent(given -> text.setHeader(false));

    Table.Builder table = Table.newBuilder();
    if (!text.build().equals(TextOptions.getDefaultInstance())) {
      table.setText(text);
    }
    text(name + "-key").ifPresent(table::setKeyColumn);
    text(name + "-columns").map(FamilyOptions::split).ifPresent(table::addAllColumns);
    if (hasGroupBy(parameter)) {
      text("group-by").map(FamilyOptions::split).ifPresent(table::addAllColumns);
    }
    text(fileOption).map(Path::of).map(inputs::send).ifPresent(table::setFile);
    if (!table.hasFile() && (table.hasText() || !table.getKeyColumn().isEmpty())) {
      throw CommandException.badInput(
          "the options that say how to read " + flag(fileOption) + " need that file too");
    }
    return table.hasFile() || table.getColumnsCount() > 0
        ? Optional.of(table.build())
        : Optional.empty();
  }

  private Optional<String> text(String name) {
    return all(name).stream().findFirst();
  }

  private List<String> all(String name) {
    OptionSpec option = options.get(name);
    return option == null ? List.of() : option.stringValues();
  }
}
