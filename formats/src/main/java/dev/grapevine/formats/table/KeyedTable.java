package dev.grapevine.formats.table;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.api.InputException;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.rows.Sheet;
import dev.grapevine.formats.internal.text.Lines;
import dev.grapevine.formats.internal.text.Origin;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** A file whose rows each belong to a node or to a group. */
final class KeyedTable {
  private static final Set<String> NODE_WORDS =
      Set.of(
          "node", "id", "vertex", "user", "name", "label", "person", "account", "member", "seed");
  private static final Set<String> GROUP_WORDS =
      Set.of(
          "group", "community", "cluster", "category", "class", "department", "team", "partition");

  private static final Set<String> DESCRIPTIVE_WORDS =
      Set.of("id", "label", "name", "remark", "comment", "note", "description");

  private final Sheet sheet;
  private final Columns columns;
  private final List<NodeFinder> finders;
  private final Parameter<?> parameter;
  private final TableInput input;
  private final int key;

  /** Opens a table of nodes, or of groups if there are no finders. */
  KeyedTable(Text text, Parameter<?> parameter, TableInput input, List<NodeFinder> finders)
      throws IOException {
    this.finders = finders;
    this.parameter = parameter;
    this.input = input;
    boolean list = parameter.kind() == Parameter.Kind.NODES;
    sheet = Sheet.open(text, line -> list && isNode(line));
    columns =
        Columns.detect(
            sheet,
            this::isHeader,
            row -> row.cells().stream().anyMatch(cell -> isNode(cell) && !Numbers.isNumber(cell)));
    if (!isSavedSelection(sheet)) {
      columns.noteGuesses();
    }
    if (columns.body().isEmpty() && !list) {
      throw text.origin().error("the table has no rows; is this the right file?");
    }
    if (columns.body().isEmpty()) {
      key = 0;
    } else if (!input.keyColumn().isEmpty()) {
      key = columns.find(input.keyColumn(), text.origin().option("key"));
    } else {
      key = finders.isEmpty() ? groupColumn() : nodeColumn();
    }
  }

  /** Whether a column's {@link Columns#key} is a usual word for a group. */
  static boolean isGroupWord(String key) {
    return isAmong(GROUP_WORDS, key) || key.equals("modularityclass");
  }

  /** Likewise, for a column that describes a row without grouping it. */
  static boolean isDescriptive(String key) {
    return isAmong(DESCRIPTIVE_WORDS, key);
  }

  Sheet sheet() {
    return sheet;
  }

  Columns columns() {
    return columns;
  }

  Text text() {
    return sheet.text();
  }

  Origin origin() {
    return sheet.text().origin();
  }

  int key() {
    return key;
  }

  /** The columns other than the key and a row number. */
  List<Integer> others() {
    return columns.where(column -> column != key && !columns.isIndex(column));
  }

  /** The finder that suits the sampled keys. */
  NodeFinder finder() {
    List<String> keys = columns.body().stream().map(row -> row.cell(key)).toList();
    return NodeFinder.best(finders, keys, note -> text().note("%s", note));
  }

  /** Visits the rows below the header. */
  void forEach(Consumer<Row> visitor) throws IOException {
    try (Lines lines = text().lines()) {
      while (lines.next()) {
        Row row = sheet.row(lines);
        if (row != null && columns.isInBody(row.line())) {
          columns.requireFit(row);
          visitor.accept(row);
        }
      }
    }
  }

  /** The node that a cell of the row names. */
  int node(Row row, String cell, NodeFinder finder) {
    if (cell.isEmpty()) {
      throw origin().errorAt(row.line(), "%s has no node; mend or remove the line", row.shown());
    }
    int node = finder.find(text().decoded(cell, row.line()));
    if (node < 0 && finder.find(Numbers.unpointed(cell)) >= 0) {
      text().note("Ids that end in .0 were matched without it.");
      return finder.find(Numbers.unpointed(cell));
    }
    if (node < 0) {
      String cure = "mend or remove the line";
      if (row.line() == sheet.sample().get(0).line() && !row.hasNumber()) {
        cure += ", or pass " + origin().option("header") + " if it is a header";
      } else if (columns.width() > 1) {
        cure += ", or pass " + origin().option("key") + " if another column has the nodes";
      }
      throw origin()
          .failure(
              InputException.Reason.UNKNOWN_NODE, row.line(), finder.unknown(cell) + "; " + cure);
    }
    return node;
  }

  /** How many different nodes the sampled cells of a column name. */
  int nodesIn(int column) {
    return (int)
        columns.body().stream()
            .map(row -> row.cell(column))
            .distinct()
            .filter(this::isNode)
            .count();
  }

  /** The header that --output writes is no guess. */
  private static boolean isSavedSelection(Sheet sheet) {
    return !sheet.sample().isEmpty()
        && sheet.sample().get(0).cells().equals(List.of("node", "role", "gain"));
  }

  private boolean isNode(String cell) {
    return finders.stream().anyMatch(finder -> finder.find(cell) >= 0);
  }

  private boolean isHeader(Row row) {
    if (finders.isEmpty() && row.cells().stream().skip(1).anyMatch(Numbers::isNumber)) {
      return false;
    }
    int words = 0;
    int nodes = 0;
    for (String cell : row.cells()) {
      if (isKeyWord(Columns.key(cell)) || (!Numbers.isNumber(cell) && isWanted(cell))) {
        words++;
      }
      nodes += isNode(cell) && !Numbers.isNumber(cell) ? 1 : 0;
    }
    // A node may be called "user", and a group "team": one such word beside data is data.
    return words > 0
        && !Numbers.isNumber(row.cell(0))
        && (nodes == 0 || words > Math.max(1, nodes));
  }

  private boolean isWanted(String cell) {
    return Columns.indexOf(input.columns(), cell) >= 0
        || (!cell.isEmpty() && Columns.indexOf(List.of(input.keyColumn()), cell) >= 0)
        || parameter.columns().stream()
            .anyMatch(name -> NumberTables.isCalled(Columns.key(cell), name, parameter))
        || isAmong(Set.of(Columns.key(parameter.name())), Columns.key(cell))
        || isGroupWord(Columns.key(cell));
  }

  private boolean isKeyWord(String word) {
    return finders.isEmpty() ? isGroupWord(word) || word.equals("name") : isAmong(NODE_WORDS, word);
  }

  private static boolean isAmong(Set<String> words, String key) {
    for (String suffix : List.of("", "s", "id", "ids", "name")) {
      if (key.endsWith(suffix)
          && words.contains(key.substring(0, key.length() - suffix.length()))) {
        return true;
      }
    }
    return false;
  }

  private int groupColumn() {
    List<Integer> named = columns.where(column -> isKeyWord(columns.keyOf(column)));
    if (!named.isEmpty()) {
      return named.get(0);
    }
    List<Integer> rest =
        columns.where(
            column ->
                !columns.isEmpty(column)
                    && !columns.isIndex(column)
                    && !isDescriptive(columns.keyOf(column))
                    && !isWanted(columns.name(column)));
    List<Integer> words = rest.stream().filter(column -> !columns.isNumeric(column)).toList();
    if (words.size() > 1) {
      throw unclearKey(words, "groups");
    }
    return !words.isEmpty() ? words.get(0) : rest.isEmpty() ? 0 : rest.get(0);
  }

  private int nodeColumn() {
    Comparator<Integer> byNodes = Comparator.comparingInt(this::nodesIn);
    List<Integer> named = columns.where(column -> isKeyWord(columns.keyOf(column)));
    if (!named.isEmpty()) {
      int best = Collections.max(named, byNodes);
      if (nodesIn(best) > 0 || !columns.isIndex(0)) {
        return best;
      }
    }
    List<Integer> filled = columns.where(column -> !columns.isEmpty(column));
    if (filled.isEmpty()) {
      return 0;
    }
    int first = filled.get(0);
    int best = Collections.max(filled, byNodes);
    // In "99 3", an unknown node is likelier than swapped columns.
    boolean unlikeIds =
        !columns.isNumeric(best)
            || columns.count(first, Numbers::isFraction) > 0
            || (!columns.isNumeric(first) && columns.body().size() > 2);
    if (nodesIn(first) == 0 && nodesIn(best) > 0 && unlikeIds) {
      text()
          .note(
              "Nodes were read from column %s; %s chooses another.",
              quote(columns.name(best)), origin().option("key"));
      return best;
    }
    boolean rowNumbers = columns.isIndex(first) && filled.size() > 2;
    if (rowNumbers || (nodesIn(best) >= 10 && nodesIn(best) > 3 * nodesIn(first))) {
      throw unclearKey(filled, "nodes");
    }
    return first;
  }

  private InputException unclearKey(List<Integer> candidates, String what) {
    return origin()
        .error(
            "it is not clear which of the columns %s has the %s; pass %s",
            quote(columns.names(candidates)), what, origin().option("key"));
  }
}
