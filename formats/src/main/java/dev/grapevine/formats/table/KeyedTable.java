package dev.grapevine.formats.table;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.formats.internal.columns.ColumnJudge;
import dev.grapevine.formats.internal.columns.ColumnName;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.rows.Sheet;
import dev.grapevine.formats.internal.text.Lines;
import dev.grapevine.formats.internal.text.Origin;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;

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
  private final Optional<GroupLines> groupLines;
  private final int key;
  private List<Row> judged;

  /** Opens a table of nodes, or of groups if there are no finders. */
  KeyedTable(Text text, Parameter<?> parameter, TableInput input, List<NodeFinder> finders)
      throws IOException {
    this.finders = finders;
    this.parameter = parameter;
    this.input = input;
    boolean list = parameter.kind() == Parameter.Kind.NODES;
    sheet = Sheet.open(text, line -> list && isNode(line));
    int headers = !sheet.sample().isEmpty() && isHeaderOfWords(sheet.sample().get(0)) ? 1 : 0;
    groupLines =
        mayListGroups(headers)
            ? GroupLines.of(sheet.sample().subList(headers, sheet.sample().size()), this::isNode)
            : Optional.empty();
    columns =
        groupLines.isPresent()
            ? Columns.afterRows(sheet, headers)
            : Columns.detect(sheet, this::isHeader, this::namesANode, row -> !namesANode(row));
    columns.noteGuesses();
    if (columns.body().isEmpty() && !list) {
      throw text.origin().error("the table has no rows; is this the right file?");
    }
    judged = columns.body();
    if (columns.body().isEmpty() || groupLines.isPresent()) {
      key = 0;
    } else if (!input.keyColumn().isEmpty()) {
      key = columns.find(input.keyColumn(), text.origin().option("key"));
    } else if (finders.isEmpty()) {
      key = groupColumn();
    } else {
      ColumnJudge judge = new ColumnJudge(sheet, columns);
      key =
          judge.key(
              this::isNode,
              column -> isKeyWord(columns.keyOf(column)),
              column -> columns.isNamed(column) && isValueWord(columns.name(column)));
      judged = judge.rows();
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

  /** How each line gives a group, if it does. */
  Optional<GroupLines> groupLines() {
    return groupLines;
  }

  /** A matcher by the ids or names that suit the keys. */
  RowMatcher matcher() {
    List<String> keys =
        judged.stream()
            .flatMap(
                row ->
                    groupLines
                        .map(form -> form.members(row))
                        .orElse(List.of(row.cell(key)))
                        .stream())
            .toList();
    NodeFinder finder = NodeFinder.best(finders, keys, note -> text().note("%s", note));
    Optional<Boolean> strict =
        parameter.kind() == Parameter.Kind.NODES
            ? Optional.of(true)
            : input.strict().or(() -> Optional.of(true).filter(always -> parameter.isStrict()));
    return new RowMatcher(text(), finder, strict, this::cure);
  }

  /** Visits the rows of the nodes that the graph has. */
  void forEachNode(ObjIntConsumer<Row> visitor) throws IOException {
    RowMatcher matcher = matcher();
    forEach(
        row -> {
          int node = matcher.node(row, row.cell(key));
          if (node != RowMatcher.SKIPPED) {
            visitor.accept(row, node);
          }
        });
    matcher.finish("rows");
  }

  /** Visits the rows below the header. */
  void forEach(Consumer<Row> visitor) throws IOException {
    try (Lines lines = text().lines()) {
      while (lines.next()) {
        Row row = sheet.row(lines);
        if (row != null && columns.isData(row)) {
          if (groupLines.isEmpty()) {
            columns.requireFit(row);
          }
          visitor.accept(row);
        }
      }
    }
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

  /** Whether neither an option nor a header other than "group,members" rules out a group a line. */
  private boolean mayListGroups(int headers) {
    return parameter.kind() == Parameter.Kind.GROUPS
        && input.keyColumn().isEmpty()
        && input.columns().isEmpty()
        && sheet.sample().stream().skip(1).noneMatch(this::isHeaderOfWords)
        && input.text().header().orElse(headers > 0) == (headers > 0)
        && (headers == 0
            || (sheet.sample().get(0).width() == 2
                && isGroupWord(Columns.key(sheet.sample().get(0).cell(0)))));
  }

  private boolean isHeaderOfWords(Row row) {
    return row.filled() > 1 && !row.hasNumber() && isHeader(row);
  }

  private String cure(Row row) {
    if (isFirst(row) && !row.hasNumber()) {
      return ", or pass " + origin().option("header") + " if it is a header";
    }
    return columns.width() > 1 && groupLines.isEmpty()
        ? ", or pass " + origin().option("key") + " if another column has the nodes"
        : "";
  }

  private boolean namesANode(Row row) {
    return row.cells().stream().anyMatch(cell -> isNode(cell) && !Numbers.isNumber(cell));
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
      if (isKeyWord(Columns.key(cell))
          || (!Numbers.isNumber(cell) && isWanted(cell))
          || (isFirst(row) && namesNodes(cell))) {
        words++;
      }
      nodes += isNode(cell) && !Numbers.isNumber(cell) ? 1 : 0;
    }
    // A node may be called "user", and a group "team": one such word beside data is data.
    return words > 0
        && !Numbers.isNumber(row.cell(0))
        && (nodes == 0 || words > Math.max(1, nodes));
  }

  private boolean isFirst(Row row) {
    return row.line() == sheet.sample().get(0).line();
  }

  /** As "screen_name" and "email" do. */
  private boolean namesNodes(String cell) {
    ColumnName name = ColumnName.of(cell);
    return !finders.isEmpty() && name.kind() == ColumnName.Kind.PERSON && !name.isSymbol();
  }

  private boolean isWanted(String cell) {
    return isValueWord(cell)
        || (!cell.isEmpty() && Columns.indexOf(List.of(input.keyColumn()), cell) >= 0);
  }

  private boolean isValueWord(String cell) {
    return Columns.indexOf(input.columns(), cell) >= 0
        || parameter.columns().stream()
            .anyMatch(name -> NumberTables.isCalled(Columns.key(cell), name, parameter))
        || isAmong(Set.of(Columns.key(parameter.name())), Columns.key(cell))
        || isGroupWord(Columns.key(cell));
  }

  private boolean isKeyWord(String word) {
    return finders.isEmpty() ? isGroupWord(word) || word.equals("name") : isAmong(NODE_WORDS, word);
  }

  private static boolean isAmong(Set<String> words, String key) {
    for (String suffix : List.of("", "s", "id", "ids", "str", "idstr", "name")) {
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
      throw origin()
          .error(
              "it is not clear which of the columns %s has the groups; pass %s",
              quote(columns.names(words)), origin().option("key"));
    }
    return !words.isEmpty() ? words.get(0) : rest.isEmpty() ? 0 : rest.get(0);
  }
}
