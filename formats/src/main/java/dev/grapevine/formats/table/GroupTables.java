package dev.grapevine.formats.table;

import static dev.grapevine.formats.internal.text.Phrases.format;
import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.api.InputException;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.engine.graph.internal.NameTable;
import dev.grapevine.formats.NodeAttribute;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.Numbers;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Collects groups from the columns of a file, or from the node attributes of the graph. */
final class GroupTables {
  static final String OPTION = "--group-by";

  private final Parameter<?> parameter;
  private final NameTable nodeNames;
  private final Map<String, IntArrayList> members = new HashMap<>();

  /** Each node's group so far, where groups must be disjoint. */
  private final @Nullable String[] groupOfNode;

  GroupTables(Parameter<?> parameter, NameTable nodeNames) {
    this.parameter = parameter;
    this.nodeNames = nodeNames;
    groupOfNode = new String[parameter.isDisjoint() ? nodeNames.size() : 0];
  }

  /** The name of a group in a cell, in one form however its accents were stored. */
  static String name(String cell) {
    return Normalizer.normalize(NodeFinder.unguarded(cell), Normalizer.Form.NFC);
  }

  Groups fromFile(KeyedTable table, List<String> wanted) throws IOException {
    Columns columns = table.columns();
    List<Integer> chosen =
        wanted.isEmpty()
            ? List.of(groupColumn(table))
            : wanted.stream().map(name -> columns.find(name, OPTION)).distinct().toList();
    NodeFinder finder = table.finder();
    table.forEach(
        row -> {
          int node = table.node(row, row.cell(table.key()), finder);
          for (int column : chosen) {
            String value = table.text().decoded(row.cell(column), row.line());
            String conflict = add(node, chosen.size() > 1 ? columns.name(column) + "=" : "", value);
            if (conflict != null) {
              throw table.origin().errorAt(row.line(), "%s", conflict);
            }
          }
        });
    if (members.isEmpty()) {
      throw table
          .origin()
          .error(
              "no node has a group in %s; choose another column with %s",
              quote(columns.names(chosen)), OPTION);
    }
    return build(note -> table.text().note("%s", note));
  }

  Groups fromAttributes(List<NodeAttribute> attributes, Consumer<String> notes) {
    for (NodeAttribute attribute : attributes) {
      String prefix = attributes.size() > 1 ? attribute.name() + "=" : "";
      for (int node = 0; node < nodeNames.size(); node++) {
        int value = attribute.valueOfNode()[node];
        String conflict = value < 0 ? null : add(node, prefix, attribute.values().name(value));
        if (conflict != null) {
          throw InputException.invalid(parameter, "%s", conflict);
        }
      }
    }
    return build(notes);
  }

  /** Returns what is wrong with the membership, if anything. */
  private @Nullable String add(int node, String prefix, String value) {
    if (value.isEmpty()) {
      return null;
    }
    String group = prefix + name(value);
    members.computeIfAbsent(group, unused -> new IntArrayList()).add(node);
    if (parameter.isDisjoint()) {
      String earlier = groupOfNode[node];
      if (earlier != null && !earlier.equals(group)) {
        return format(
            "node %s is in two groups, %s and %s, but these groups may not overlap; keep one row"
                + " for each node, and one column in %s",
            quote(nodeNames.name(node)), quote(earlier), quote(group), OPTION);
      }
      groupOfNode[node] = group;
    }
    return null;
  }

  private Groups build(Consumer<String> notes) {
    Map<String, int[]> ordered = new LinkedHashMap<>();
    Map<String, String> bySpelling = new HashMap<>();
    boolean warned = false;
    for (String name : members.keySet().stream().sorted(NaturalOrder::compare).toList()) {
      ordered.put(name, Objects.requireNonNull(members.get(name)).toIntArray());
      String alike = bySpelling.put(spelling(name), name);
      if (alike != null && !warned) {
        warned = true;
        notes.accept(
            format("%s and %s look alike, but are separate groups.", quote(alike), quote(name)));
      }
    }
    return new Groups(nodeNames.size(), ordered);
  }

  private static String spelling(String name) {
    double number = Numbers.plain(name);
    return Double.isNaN(number) ? Columns.key(name) : Double.toString(number);
  }

  private static int groupColumn(KeyedTable table) {
    Columns columns = table.columns();
    List<Integer> others = table.others();
    if (others.size() == 1) {
      return others.get(0);
    } else if (others.isEmpty()) {
      throw table
          .origin()
          .error(
              "each row needs a node and its group, but there is one column; pass %s if the cells were cut wrongly",
              table.origin().option("delimiter"));
    }
    List<Integer> likely =
        others.stream().filter(column -> KeyedTable.isGroupWord(columns.keyOf(column))).toList();
    if (likely.isEmpty()) {
      likely =
          others.stream()
              .filter(
                  column ->
                      !columns.isEmpty(column) && !KeyedTable.isDescriptive(columns.keyOf(column)))
              .toList();
    }
    if (likely.size() != 1) {
      throw table
          .origin()
          .error(
              "any of the columns %s could hold the groups; choose with %s",
              quote(columns.names(others)), OPTION);
    }
    table
        .text()
        .note(
            "Groups were read from column %s; %s chooses others.",
            quote(columns.name(likely.get(0))), OPTION);
    return likely.get(0);
  }
}
