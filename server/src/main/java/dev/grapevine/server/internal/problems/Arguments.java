package dev.grapevine.server.internal.problems;

import dev.grapevine.api.Problem;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.formats.Source;
import dev.grapevine.formats.table.TableInput;
import dev.grapevine.formats.table.TableReader;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.errors.Wording;
import dev.grapevine.server.internal.files.FileMessages;
import dev.grapevine.server.internal.plugins.AddedAlgorithm;
import dev.grapevine.server.internal.plugins.InstalledFamily;
import dev.grapevine.v1.File;
import dev.grapevine.v1.NodeList;
import dev.grapevine.v1.Table;
import dev.grapevine.v1.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/** A family's parameters as a request gives them, checked as far as is possible with no graph. */
final class Arguments {
  private final List<Parameter<?>> wanted;
  private final Map<String, Value> given;
  private final Map<Parameter<?>, Object> scalars = new LinkedHashMap<>();

  private final List<String> notes = new ArrayList<>();

  Arguments(InstalledFamily family, String algorithm, Map<String, Value> given, Purpose purpose) {
    this.given = given;
    boolean evaluating = purpose != Purpose.SOLVE;
    List<Parameter<?>> ofAlgorithm =
        family.added(algorithm).map(AddedAlgorithm::parameters).orElse(List.of());
    wanted =
        Stream.concat(
                family.family().parameters().stream().filter(purpose::reads), ofAlgorithm.stream())
            .toList();
    // One set of parameters must suit every algorithm, for a comparison of them.
    for (Parameter<?> parameter : family.addedParameters()) {
      if (!evaluating && given.containsKey(parameter.name()) && !ofAlgorithm.contains(parameter)) {
        notes.add(
            "%s has no effect, as it is only for %s."
                .formatted(
                    Scalars.flagOf(parameter.name()),
                    String.join(" and ", family.usersOf(parameter))));
      }
    }
    new TreeSet<>(given.keySet()).forEach(name -> requireKnown(family, name, evaluating));
    for (Parameter<?> parameter : wanted) {
      Value value = given.get(parameter.name());
      if (value != null) {
        check(parameter, value);
      } else if (purpose.requires(parameter) && savedSelections(parameter).isEmpty()) {
        throw Failure.invalid(
            parameter.name(),
            "%s is required: %s",
            Scalars.flagOf(parameter.name()),
            parameter.help());
      }
      if (purpose != Purpose.EVALUATE && !parameter.alternatives().isEmpty()) {
        requireOneOf(parameter, purpose);
      }
    }
  }

  /** Says which of the given parameters belong to other algorithms. */
  List<String> notes() {
    return notes;
  }

  /** The files of the lists and tables that will be read. */
  List<File> files() {
    return wanted.stream()
        .flatMap(parameter -> tableOf(parameter).stream())
        .filter(Table::hasFile)
        .map(Table::getFile)
        .toList();
  }

  /** Reads the lists and tables, and sets every value. */
  void bind(Problem.Builder problem, TableReader reader, Function<File, Source> sources) {
    scalars.forEach(problem::set);
    for (Parameter<?> parameter : wanted) {
      Value value = given.get(parameter.name());
      Optional<TableInput> table = tableOf(parameter).map(found -> input(found, sources));
      Optional<?> bound =
          switch (parameter.kind()) {
            case NODES ->
                value == null
                    ? savedRole(parameter, reader, sources)
                    : Optional.of(reader.nodes(parameter, value.getNodes().getIdsList(), table));
            case NODE_TABLE -> table.map(input -> reader.nodeTable(parameter, input));
            case GROUPS -> table.map(input -> reader.groups(parameter, input));
            case GROUP_TABLE -> table.map(input -> reader.groupTable(parameter, input));
            case ARC_COLUMN ->
                reader.arcColumn(parameter, value == null ? "" : column(parameter, value));
            case INTEGER, NUMBER, RANGE, CHOICE, FLAG, TEXT -> Optional.empty();
          };
      bound.ifPresent(found -> problem.set(parameter, found));
    }
  }

  private static void requireKnown(InstalledFamily family, String name, boolean evaluating) {
    Map<String, Parameter<?>> known = new LinkedHashMap<>();
    family.family().parameters().forEach(parameter -> known.put(parameter.name(), parameter));
    family.addedParameters().forEach(parameter -> known.put(parameter.name(), parameter));
    Parameter<?> parameter = known.get(name);
    if (parameter == null) {
      throw Failure.invalid(
          name,
          "%s has no parameter %s; %s",
          family.name(),
          Wording.quote(name),
          Wording.suggest(name, known.keySet()));
    }
    if (!evaluating && !parameter.isForSolve()) {
      throw Failure.invalid(name, "%s is for evaluate, not for solve", Scalars.flagOf(name));
    }
  }

  private void requireOneOf(Parameter<?> parameter, Purpose purpose) {
    List<String> named =
        Stream.concat(Stream.of(parameter.name()), parameter.alternatives().stream())
            .filter(given::containsKey)
            .toList();
    if (named.isEmpty() && purpose == Purpose.SOLVE) {
      throw Failure.invalid(
          parameter.name(),
          "%s is required: %s. Or give %s in its place",
          Scalars.flagOf(parameter.name()),
          parameter.help(),
          String.join(" or ", parameter.alternatives().stream().map(Scalars::flagOf).toList()));
    }
    if (named.size() > 1) {
      throw Failure.invalid(
          named.get(1),
          "%s takes the place of %s; give only one of them",
          Scalars.flagOf(named.get(1)),
          Scalars.flagOf(named.get(0)));
    }
  }

  private void check(Parameter<?> parameter, Value value) {
    switch (parameter.kind()) {
      case INTEGER -> scalars.put(parameter, Scalars.integer(parameter, value));
      case NUMBER -> scalars.put(parameter, Scalars.number(parameter, value));
      case RANGE -> scalars.put(parameter, Scalars.range(parameter, value));
      case CHOICE -> scalars.put(parameter, Scalars.choice(parameter, value));
      case FLAG -> scalars.put(parameter, Scalars.flag(parameter, value));
      case TEXT -> scalars.put(parameter, Scalars.text(parameter, value, "text"));
      case ARC_COLUMN -> column(parameter, value);
      case NODES -> {
        if (!value.hasNodes()) {
          throw Scalars.wrongKind(parameter, "a Value.nodes", value);
        }
      }
      case NODE_TABLE, GROUPS, GROUP_TABLE -> {
        if (!value.hasTable()) {
          throw Scalars.wrongKind(parameter, "a Value.table", value);
        }
      }
    }
  }

  /** The nodes of this parameter's role in a selection that was given for another role. */
  private Optional<NodeSet> savedRole(
      Parameter<?> parameter, TableReader reader, Function<File, Source> sources) {
    return savedSelections(parameter).stream()
        .map(
            other ->
                reader.savedRole(parameter, other, input(tableOf(other).orElseThrow(), sources)))
        .reduce(NodeSet::union)
        .filter(nodes -> !nodes.isEmpty());
  }

  private List<Parameter<?>> savedSelections(Parameter<?> parameter) {
    return wanted.stream()
        .filter(other -> parameter.role().isPresent() && other.role().isPresent())
        .filter(other -> tableOf(other).filter(Table::hasFile).isPresent())
        .toList();
  }

  private Optional<Table> tableOf(Parameter<?> parameter) {
    Value value = given.getOrDefault(parameter.name(), Value.getDefaultInstance());
    if (value.hasTable()) {
      return Optional.of(value.getTable());
    }
    NodeList nodes = value.getNodes();
    return nodes.hasTable() ? Optional.of(nodes.getTable()) : Optional.empty();
  }

  private static String column(Parameter<?> parameter, Value value) {
    return Scalars.text(parameter, value, "a column's name or position");
  }

  private static TableInput input(Table table, Function<File, Source> sources) {
    return new TableInput(
        table.hasFile() ? Optional.of(sources.apply(table.getFile())) : Optional.empty(),
        table.getKeyColumn(),
        List.copyOf(table.getColumnsList()),
        FileMessages.textOptions(table.getText()),
        table.hasStrict() ? Optional.of(table.getStrict()) : Optional.empty());
  }
}
