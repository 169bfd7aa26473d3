package dev.grapevine.formats.table;

import static dev.grapevine.formats.internal.text.Phrases.format;
import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.api.InputException;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.engine.graph.internal.NameTable;
import dev.grapevine.formats.NodeAttribute;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.NoValue;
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
  private static final String ONE_ROW_EACH =
      "keep one row for each node, and one column in " + OPTION;

  /** A word that may stand for no value, in the column that gives its groups this prefix. */
  private record Mark(String prefix, String word) {}

  private final Parameter<?> parameter;
  private final NameTable nodeNames;
  private final Map<String, IntArrayList> members = new HashMap<>();

  private final Map<Mark, IntArrayList> marked = new LinkedHashMap<>();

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
    if (table.groupLines().isPresent()) {
      return fromLines(table, table.groupLines().get());
    }
    Columns columns = table.columns();
    List<Integer> chosen =
        wanted.isEmpty()
            ? List.of(groupColumn(table))
            : wanted.stream().map(name -> columns.find(name, OPTION)).distinct().toList();
    table.forEachNode(
        (row, node) -> {
          for (int column : chosen) {
            String value = table.text().decoded(row.cell(column), row.line());
            String conflict = add(node, chosen.size() > 1 ? columns.name(column) + "=" : "", value);
            if (conflict != null) {
              throw table.origin().errorAt(row.line(), "%s", conflict);
            }
          }
        });
    settleMarks(note -> table.text().note("%s", note));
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
    settleMarks(notes);
    return build(notes);
  }

  private Groups fromLines(KeyedTable table, GroupLines form) throws IOException {
    RowMatcher matcher = table.matcher();
    int[] count = {0};
    table.forEach(
        row -> {
          String group = name(table.text().decoded(form.name(row, ++count[0]), row.line()));
          if (group.isEmpty()) {
            throw table
                .origin()
                .errorAt(row.line(), "%s has no group's name; give it one", row.shown());
          }
          for (String member : form.members(row)) {
            int node = matcher.node(row, member);
            String conflict =
                node == RowMatcher.SKIPPED ? null : join(node, group, "list each node once");
            if (conflict != null) {
              throw table.origin().errorAt(row.line(), "%s", conflict);
            }
          }
        });
    table
        .text()
        .note(
            "Each line was read as one group, %s; if a line is a node's row, pass %s.",
            form.named() ? "named by its first cell" : "numbered from 1",
            table.origin().option("key"));
    matcher.finish("members");
    return build(note -> table.text().note("%s", note));
  }

  /** Returns what is wrong with the membership, if anything. */
  private @Nullable String add(int node, String prefix, String value) {
    if (value.isEmpty()) {
      return null;
    }
    if (NoValue.isLikely(value)) {
      marked.computeIfAbsent(new Mark(prefix, value), unused -> new IntArrayList()).add(node);
      return null;
    }
    return join(node, prefix + name(value), ONE_ROW_EACH);
  }

  /** Leaves the nodes with a word such as NA in no group, unless the word is a code among codes. */
  private void settleMarks(Consumer<String> notes) {
    marked.forEach(
        (mark, nodes) -> {
          List<String> others =
              members.keySet().stream()
                  .filter(group -> group.startsWith(mark.prefix()))
                  .map(group -> group.substring(mark.prefix().length()))
                  .toList();
          String group = mark.prefix() + mark.word();
          if (!mark.word().equals("NA") || !NoValue.isCode(mark.word(), others)) {
            notes.accept(
                format(
                    "%s was read as no group, for %,d of the nodes.", quote(group), nodes.size()));
            return;
          }
          notes.accept(
              format(
                  "%s was read as a group, since the others are codes too; an empty cell is no group.",
                  quote(group)));
          for (int node : nodes.toIntArray()) {
            String conflict = join(node, group, ONE_ROW_EACH);
            if (conflict != null) {
              throw InputException.invalid(parameter, "%s", conflict);
            }
          }
        });
  }

  private @Nullable String join(int node, String group, String cure) {
    members.computeIfAbsent(group, unused -> new IntArrayList()).add(node);
    if (parameter.isDisjoint()) {
      String earlier = groupOfNode[node];
      if (earlier != null && !earlier.equals(group)) {
        return format(
            "node %s is in two groups, %s and %s, but these groups may not overlap; %s",
            quote(nodeNames.name(node)), quote(earlier), quote(group), cure);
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
      if (Numbers.isMissing(name) && !NoValue.isLikely(name)) {
        notes.accept(format("%s was read as a group; an empty cell is no group.", quote(name)));
      }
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
