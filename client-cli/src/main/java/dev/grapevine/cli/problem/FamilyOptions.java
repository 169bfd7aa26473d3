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
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The options of one family's parameters, made from the server's description of them. */
final class FamilyOptions {
  private static final int HELP_ORDER = 200;
  private static final List<String> READING =
      List.of("-key", "-columns", "-encoding", "-delimiter", "-decimal", "-sheet");

  private final CommandSpec command;
  private final List<Parameter> parameters;
  private final Set<String> names;

  /** By the name of their parameter. */
  private final Map<String, OptionSpec> options = new HashMap<>();

  /** Such as {@code seeds-file}. A parameter of the same name wins, and is never read as one. */
  private final Map<String, OptionSpec> derived = new HashMap<>();

  /** Adds an option to a command for each parameter that it accepts. Help shows only some. */
  FamilyOptions(
      Solver solver,
      CommandSpec command,
      Predicate<Parameter> accepted,
      Predicate<Parameter> shown) {
    this.command = command;
    parameters =
        solver.getParametersList().stream()
            .filter(accepted)
            .filter(FamilyOptions::canBeOption)
            .toList();
    names = parameters.stream().map(Parameter::getName).collect(Collectors.toSet());
    parameters.forEach(parameter -> declare(parameter, shown.test(parameter)));
    parameters.stream().filter(FamilyOptions::readsFile).forEach(this::declareReading);
  }

  /** Whether an option is the family's, and not one that the command has for every family. */
  boolean owns(OptionSpec option) {
    return options.containsValue(option) || derived.containsValue(option);
  }

  /** Refuses a family with a parameter that no option can stand for. */
  static void check(Solver solver) {
    for (Parameter parameter : solver.getParametersList()) {
      if (!canBeOption(parameter)) {
        throw CommandException.failed(
            "family "
                + solver.getFamily()
                + " has a parameter '"
                + parameter.getName()
                + "' that cannot be an option of this command; its plugin must rename it");
      }
    }
  }

  private static boolean canBeOption(Parameter parameter) {
    return parameter.getName().matches("[a-z][a-z0-9-]*")
        && !BuiltInOptions.isReserved(flag(parameter.getName()));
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

  /** Sends the files that were named, and returns the values that were given and are wanted. */
  Map<String, Value> values(Inputs inputs, Predicate<Parameter> wanted) {
    Map<String, Value> values = new LinkedHashMap<>();
    for (Parameter parameter : parameters.stream().filter(wanted).toList()) {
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
      add(options, "-" + name, option("-" + name, String.class).names("--" + name).hidden(true));
    }
    add(
        options,
        name,
        option.description(Text.printable(FamilyHelp.describe(parameter))).hidden(!shown));
    if (nodes) {
      derive(
          name + "-file",
          option(name + "-file", String.class)
              .paramLabel("FILE")
              .description("The same, from a file.")
              .hidden(!shown));
    }
    if (hasGroupBy(parameter)) {
      derive(
          "group-by",
          option("group-by", String.class)
              .paramLabel("A,B")
              .description("The columns of --groups to use, or else node attributes of the graph.")
              .hidden(!shown));
    }
  }

  private void declareReading(Parameter parameter) {
    String name = parameter.getName();
    READING.forEach(part -> derive(name + part, option(name + part, String.class).hidden(true)));
    declareSwitch(name + "-header");
    if (parameter.getKind() == ParameterKind.PARAMETER_KIND_NODE_TABLE
        || parameter.getKind() == ParameterKind.PARAMETER_KIND_GROUPS) {
      declareSwitch(name + "-strict");
    }
  }

  private void declareSwitch(String name) {
    for (String each : List.of(name, "no-" + name)) {
      derive(each, option(each, boolean.class).hidden(true));
    }
  }

  private Optional<Boolean> switchValue(String name) {
    return text(derived, "no-" + name)
        .map(given -> false)
        .or(() -> text(derived, name).map(given -> true));
  }

  private OptionSpec.Builder option(String name, Class<?> type) {
    return OptionSpec.builder(flag(name))
        .type(type)
        .order(HELP_ORDER + options.size() + derived.size());
  }

  private void derive(String name, OptionSpec.Builder option) {
    if (!names.contains(name)
        && !derived.containsKey(name)
        && !BuiltInOptions.isReserved(flag(name))) {
      add(derived, name, option);
    }
  }

  private void add(Map<String, OptionSpec> into, String name, OptionSpec.Builder builder) {
    OptionSpec option = builder.build();
    BuiltInOptions.makeWay(command, option.longestName());
    command.addOption(option);
    into.put(name, option);
  }

  /** Numbers and ranges go as text, since the server checks them and words the errors. */
  private Optional<Value.Builder> value(Parameter parameter, Inputs inputs) {
    String name = parameter.getName();
    Value.Builder value = Value.newBuilder();
    if (parameter.getKind() == ParameterKind.PARAMETER_KIND_NODES) {
      NodeList.Builder nodes = NodeList.newBuilder();
      all(options, name).forEach(list -> nodes.addAllIds(split(list)));
      table(parameter, derived, name + "-file", inputs).ifPresent(nodes::setTable);
      return nodes.hasTable() || !all(options, name).isEmpty()
          ? Optional.of(value.setNodes(nodes))
          : Optional.empty();
    }
    return readsFile(parameter)
        ? table(parameter, options, name, inputs).map(value::setTable)
        : text(options, name).or(() -> text(options, "-" + name)).map(value::setText);
  }

  private Optional<Table> table(
      Parameter parameter, Map<String, OptionSpec> among, String fileOption, Inputs inputs) {
    String name = parameter.getName();
    TextOptions.Builder text = TextOptions.newBuilder();
    text(derived, name + "-encoding").ifPresent(text::setEncoding);
    text(derived, name + "-delimiter").ifPresent(text::setDelimiter);
    text(derived, name + "-decimal").ifPresent(text::setDecimal);
    text(derived, name + "-sheet").ifPresent(text::setSheet);
    switchValue(name + "-header").ifPresent(text::setHeader);

    Table.Builder table = Table.newBuilder();
    if (!text.build().equals(TextOptions.getDefaultInstance())) {
      table.setText(text);
    }
    switchValue(name + "-strict").ifPresent(table::setStrict);
    text(derived, name + "-key").ifPresent(table::setKeyColumn);
    text(derived, name + "-columns").map(FamilyOptions::split).ifPresent(table::addAllColumns);
    if (hasGroupBy(parameter)) {
      text(derived, "group-by").map(FamilyOptions::split).ifPresent(table::addAllColumns);
    }
    text(among, fileOption).map(Path::of).map(inputs::send).ifPresent(table::setFile);
    if (!table.hasFile()
        && (table.hasText() || table.hasStrict() || !table.getKeyColumn().isEmpty())) {
      throw CommandException.badInput(
          "the options that say how to read " + flag(fileOption) + " need that file too");
    }
    return table.hasFile() || table.getColumnsCount() > 0
        ? Optional.of(table.build())
        : Optional.empty();
  }

  private static Optional<String> text(Map<String, OptionSpec> among, String name) {
    return all(among, name).stream().findFirst();
  }

  private static List<String> all(Map<String, OptionSpec> among, String name) {
    OptionSpec option = among.get(name);
    return option == null ? List.of() : option.stringValues();
  }
}
