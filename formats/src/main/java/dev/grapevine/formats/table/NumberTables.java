package dev.grapevine.formats.table;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.api.InputException;
import dev.grapevine.api.parameter.GroupTable;
import dev.grapevine.api.parameter.NodeTable;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.formats.internal.columns.ColumnName;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.text.Phrases;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads tables of numbers, by node or by group, and holds them to a parameter's limits. */
final class NumberTables {
  private static final Map<String, String> SYNONYMS =
      Map.of(
          "min", "least", "minimum", "least", "lower", "least", "atleast", "least", "max", "most",
          "maximum", "most", "upper", "most", "atmost", "most");

  private final KeyedTable table;
  private final Parameter<?> parameter;
  private final Numbers numbers;

  /** For each of the parameter's columns, the file's, or -1. */
  private final List<Integer> sources;

  private final BitSet percentages = new BitSet();

  NumberTables(KeyedTable table, Parameter<?> parameter, List<String> wanted) {
    this.table = table;
    this.parameter = parameter;
    sources = wanted.isEmpty() ? detect(table, parameter) : named(table, parameter, wanted);
    List<Integer> present = sources.stream().filter(column -> column >= 0).toList();
    numbers = Numbers.detect(table.sheet(), table.columns(), present);
    present.forEach(column -> percentages.set(column, table.columns().holdsPercentages(column)));
  }

  /** The words for what a parameter allows, or null if it allows the value. */
  static @Nullable String violatedLimit(Parameter<?> parameter, double value) {
    if (!Double.isFinite(value)) {
      return "a number";
    } else if (value < parameter.minimum()) {
      return "at least " + Phrases.number(parameter.minimum());
    }
    return value > parameter.maximum() ? "at most " + Phrases.number(parameter.maximum()) : null;
  }

  NodeTable byNode(int nodeCount) throws IOException {
    double[][] values = new double[sources.size()][nodeCount];
    Arrays.stream(values).forEach(column -> Arrays.fill(column, Double.NaN));
    table.forEachNode(
        (row, node) -> {
          for (int index = 0; index < values.length; index++) {
            double value = value(row, index);
            if (Double.isNaN(values[index][node])) {
              values[index][node] = value;
            } else if (!Double.isNaN(value) && value != values[index][node]) {
              throw repeated(row, "node");
            }
          }
        });
    return new NodeTable(values);
  }

  GroupTable byGroup() throws IOException {
    Map<String, GroupTable.Row> rows = new LinkedHashMap<>();
    table.forEach(
        row -> {
          String group = GroupTables.name(table.text().decoded(row.cell(table.key()), row.line()));
          if (group.isEmpty()) {
            throw table
                .origin()
                .errorAt(row.line(), "%s has no group; mend or remove the line", row.shown());
          }
          List<Double> values =
              IntStream.range(0, sources.size()).mapToObj(index -> value(row, index)).toList();
          GroupTable.Row earlier = rows.putIfAbsent(group, new GroupTable.Row(group, values));
          if (earlier != null && !earlier.values().equals(values)) {
            throw repeated(row, "group");
          }
        });
    return new GroupTable(List.copyOf(rows.values()));
  }

  private InputException repeated(Row row, String kind) {
    return table
        .origin()
        .errorAt(
            row.line(),
            "%s %s has an earlier row with another value; keep one of them",
            kind,
            quote(row.cell(table.key())));
  }

  private double value(Row row, int index) {
    int column = sources.get(index);
    String cell = column < 0 ? "" : row.cell(column);
    if (Numbers.isMissing(cell)) {
      if (!cell.isEmpty()) {
        table.text().note("Cells with %s were read as empty.", quote(cell));
      }
      return Double.NaN;
    }
    double value = numbers.parse(cell, row.line(), percentages.get(column));
    String limit = violatedLimit(parameter, value);
    if (limit != null) {
      throw table
          .origin()
          .errorAt(
              row.line(),
              "the %s of %s is %s, but must be %s",
              parameter.columns().get(index),
              quote(row.cell(table.key())),
              quote(cell),
              limit);
    }
    return value;
  }

  private static List<Integer> named(
      KeyedTable table, Parameter<?> parameter, List<String> wanted) {
    if (wanted.size() != parameter.columns().size()) {
      throw table
          .origin()
          .badOption(
              "columns",
              String.join(",", wanted),
              "the columns of " + String.join(",", parameter.columns()));
    }
    return wanted.stream()
        .map(name -> table.columns().find(name, table.origin().option("columns")))
        .toList();
  }

  /** Goes by the columns' names, and then by their order if just enough of them hold numbers. */
  private static List<Integer> detect(KeyedTable table, Parameter<?> parameter) {
    Columns columns = table.columns();
    List<Integer> rest = new ArrayList<>(table.others());
    List<Integer> found = new ArrayList<>();
    for (String name : parameter.columns()) {
      int match =
          rest.stream()
              .filter(column -> isCalled(columns.keyOf(column), name, parameter))
              .findFirst()
              .orElse(-1);
      found.add(match);
      rest.removeAll(List.of(match));
    }
    int lacking = Collections.frequency(found, -1);
    if (lacking > 0 && rest.size() != lacking) {
      rest.removeIf(
          column -> !columns.isNumeric(column) || ColumnName.of(columns.name(column)).isIdNumber());
    }
    if (lacking > 0 && (rest.size() > lacking || rest.size() + found.size() == lacking)) {
      throw table
          .origin()
          .error(
              "it needs numbers for %s beside each key, but has the columns %s; pass %s, or %s if the"
                  + " cells were cut wrongly",
              String.join(" and ", parameter.columns()),
              quote(columns.names(columns.where(column -> true))),
              table.origin().option("columns"),
              table.origin().option("delimiter"));
    }
    for (int index = 0; index < found.size(); index++) {
      if (found.get(index) < 0 && rest.isEmpty()) {
        table.text().note("No column gives the %s.", parameter.columns().get(index));
      } else if (found.get(index) < 0) {
        found.set(index, rest.remove(0));
        if (columns.hasNames() && table.others().size() > 1) {
          table
              .text()
              .note(
                  "The %s was read from column %s.",
                  parameter.columns().get(index), quote(columns.name(found.get(index))));
        }
      }
    }
    return found;
  }

  /** Whether a column's key stands for the parameter's column of this name. */
  static boolean isCalled(String key, String name, Parameter<?> parameter) {
    return SYNONYMS.getOrDefault(key, key).equals(Columns.key(name))
        || (parameter.columns().size() == 1 && key.equals(Columns.key(parameter.name())));
  }
}
