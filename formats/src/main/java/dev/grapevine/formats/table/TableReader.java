package dev.grapevine.formats.table;

import static dev.grapevine.formats.internal.text.Phrases.format;
import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.api.InputException;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.GroupTable;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.parameter.NodeTable;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.formats.ArcColumn;
import dev.grapevine.formats.GraphData;
import dev.grapevine.formats.NodeAttribute;
import dev.grapevine.formats.Source;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.text.Lines;
import dev.grapevine.formats.internal.text.Origin;
import dev.grapevine.formats.internal.text.Phrases;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Reads the values of parameters that refer to one graph. Each method checks the parameter's
 * limits, and throws an {@link InputException} that names the file, the line and the cause.
 */
public final class TableReader {
  private final GraphData graph;
  private final Consumer<String> notes;

  /** Tells {@code notes} of every guess. */
  public TableReader(GraphData graph, Consumer<String> notes) {
    this.graph = graph;
    this.notes = notes;
  }

  /**
   * The nodes with these ids, and those in the table: of a saved selection, the parameter's role.
   */
  public NodeSet nodes(Parameter<?> parameter, List<String> ids, Optional<TableInput> table) {
    NodeFinder finder = NodeFinder.best(NodeFinder.all(graph), ids, notesOn(parameter));
    int[] nodes = new int[ids.size()];
    for (int index = 0; index < nodes.length; index++) {
      String id = ids.get(index);
      nodes[index] = finder.find(finder.find(id) >= 0 ? id : Lines.trim(id));
      if (nodes[index] < 0) {
        throw new InputException(
            InputException.Reason.UNKNOWN_NODE,
            parameter.name(),
            format("--%s: %s; mend or remove it", parameter.name(), finder.unknown(id)));
      }
    }
    NodeSet named = NodeSet.of(nodes);
    return table
        .map(
            input ->
                read(
                    parameter,
                    input,
                    notesOn(parameter),
                    keyed -> NodeLists.read(keyed, parameter.role(), !input.keyColumn().isEmpty())))
        .map(named::union)
        .orElse(named);
  }

  /** The rows of a parameter's role in a saved selection that was given for another parameter. */
  public NodeSet savedRole(Parameter<?> parameter, Parameter<?> givenAs, TableInput input) {
    return read(
        givenAs,
        input,
        note -> {},
        table ->
            parameter.role().isEmpty() || NodeLists.roleColumn(table) < 0
                ? NodeSet.EMPTY
                : NodeLists.read(table, parameter.role(), true));
  }

  public NodeTable nodeTable(Parameter<?> parameter, TableInput input) {
    if (input.file().isEmpty()) {
      return fromAttributes(
          parameter, attributes(parameter, input, "--" + parameter.name() + "-columns"));
    }
    return read(
        parameter,
        input,
        notesOn(parameter),
        table -> new NumberTables(table, parameter, input.columns()).byNode(graph.names().size()));
  }

  /** Groups in natural order. With several columns, each name has the form "column=value". */
  public Groups groups(Parameter<?> parameter, TableInput input) {
    if (input.file().isEmpty()) {
      return new GroupTables(parameter, graph.names())
          .fromAttributes(attributes(parameter, input, GroupTables.OPTION), notesOn(parameter));
    }
    return read(
        parameter,
        input,
        notesOn(parameter),
        table -> new GroupTables(parameter, graph.names()).fromFile(table, input.columns()));
  }

  public GroupTable groupTable(Parameter<?> parameter, TableInput input) {
    return read(
        parameter,
        input,
        notesOn(parameter),
        table -> new NumberTables(table, parameter, input.columns()).byGroup());
  }

  /**
   * A column of the graph file, which the caller must not change: the one named, or else the first
   * of the parameter's usual columns that the file has.
   */
  public Optional<float[]> arcColumn(Parameter<?> parameter, String name) {
    Optional<ArcColumn> found =
        name.isEmpty()
            ? parameter.columns().stream()
                .flatMap(usual -> arcColumn(usual).stream())
                .filter(column -> !column.weight())
                .findFirst()
            : arcColumn(name);
    if (found.isEmpty() && !name.isEmpty()) {
      List<String> names = graph.arcColumns().stream().map(ArcColumn::name).toList();
      throw InputException.invalid(
          parameter,
          "--%s names the column %s, but the graph's columns of numbers are %s",
          parameter.name(),
          quote(name),
          names.isEmpty() ? "none" : quote(names));
    }
    if (found.isEmpty()) {
      return Optional.empty();
    }
    ArcColumn column = found.get();
    float[] values = column.values();
    for (int arc = 0; arc < values.length; arc++) {
      String limit = NumberTables.violatedLimit(parameter, values[arc]);
      if (limit != null) {
        boolean unit = parameter.minimum() == 0 && parameter.maximum() == 1;
        String fault =
            unit
                ? column.firstOutsideUnit()
                : Phrases.arcHas(graph.topology(), graph.names(), arc, values[arc]);
        if (name.isEmpty()) {
          // No one asked for this column, and it may well hold times.
          notesOn(parameter)
              .accept(format("Column %s was not used (%s).", quote(column.name()), fault));
          return Optional.empty();
        }
        throw new Origin(graph.reading().file(), parameter.name())
            .error(
                "%s in column %s, but --%s must be %s",
                fault, quote(column.name()), parameter.name(), limit);
      }
    }
    if (name.isEmpty()) {
      notesOn(parameter)
          .accept(format("Column %s of the graph file was used.", quote(column.name())));
    }
    return Optional.of(values);
  }

  private Optional<ArcColumn> arcColumn(String name) {
    List<ArcColumn> columns = graph.arcColumns();
    int named = Columns.indexOf(columns.stream().map(ArcColumn::name).toList(), name);
    return named >= 0
        ? Optional.of(columns.get(named))
        : columns.stream().filter(column -> column.position() == Numbers.whole(name)).findFirst();
  }

  private interface TableParser<T> {
    T parse(KeyedTable table) throws IOException;
  }

  private <T> T read(
      Parameter<?> parameter, TableInput input, Consumer<String> sink, TableParser<T> parser) {
    Source file =
        input
            .file()
            .orElseThrow(
                () -> InputException.invalid(parameter, "--%s needs a file", parameter.name()));
    List<NodeFinder> finders =
        parameter.kind() == Parameter.Kind.GROUP_TABLE ? List.of() : NodeFinder.all(graph);
    return Text.read(
        file,
        parameter.name(),
        input.text(),
        fraction -> {},
        text -> {
          T value = parser.parse(new KeyedTable(text, parameter, input, finders));
          text.notes().forEach(sink);
          return value;
        });
  }

  private List<NodeAttribute> attributes(Parameter<?> parameter, TableInput input, String option) {
    List<String> names = graph.nodeAttributes().stream().map(NodeAttribute::name).toList();
    String offer =
        names.isEmpty()
            ? "the graph file has no node attributes"
            : "the graph's node attributes are " + quote(names);
    if (input.columns().isEmpty()) {
      throw InputException.invalid(
          parameter,
          "--%s needs a file, or %s with an attribute; %s",
          parameter.name(),
          option,
          offer);
    }
    List<NodeAttribute> chosen = new ArrayList<>();
    for (String wanted : input.columns().stream().distinct().toList()) {
      int index = Columns.indexOf(names, wanted);
      if (index < 0) {
        throw InputException.invalid(
            parameter,
            "%s names %s, but %s; --%s takes a table",
            option,
            quote(wanted),
            offer,
            parameter.name());
      }
      chosen.add(graph.nodeAttributes().get(index));
    }
    return chosen;
  }

  private NodeTable fromAttributes(Parameter<?> parameter, List<NodeAttribute> attributes) {
    if (attributes.size() != parameter.columns().size()) {
      throw InputException.invalid(
          parameter,
          "--%s-columns must name the attributes of %s",
          parameter.name(),
          String.join(",", parameter.columns()));
    }
    double[][] values = new double[attributes.size()][graph.names().size()];
    for (int index = 0; index < values.length; index++) {
      NodeAttribute attribute = attributes.get(index);
      for (int node = 0; node < values[index].length; node++) {
        int value = attribute.valueOfNode()[node];
        String text = value < 0 ? "" : attribute.values().name(value);
        values[index][node] = Numbers.plain(text);
        String limit =
            Numbers.isMissing(text)
                ? null
                : NumberTables.violatedLimit(parameter, values[index][node]);
        if (limit != null) {
          throw new Origin(graph.reading().file(), parameter.name())
              .error(
                  "the %s of node %s is %s, but must be %s",
                  quote(attribute.name()), quote(graph.names().name(node)), quote(text), limit);
        }
      }
    }
    return new NodeTable(values);
  }

  private Consumer<String> notesOn(Parameter<?> parameter) {
    return note -> notes.accept("--" + parameter.name() + ": " + note);
  }
}
