package dev.grapevine.formats.internal.edgelist;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.formats.internal.columns.ColumnName;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.NoValue;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.text.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** The column of the tails or of the heads. A cell of it names one node, several or none. */
final class EndColumn {
  private static final String MINUS_ONE = "-1";
  private static final int LONGEST_MARK = 4;

  private final int column;
  private final int otherColumn;
  private final String name;
  private final IdLists lists;
  private final Set<String> nodeWords;
  private final Set<String> marksMet = new TreeSet<>();
  private final boolean numeric;
  private final boolean codes;
  private final boolean pointed;
  private final boolean oftenZero;
  private long blanks;
  private long listings;
  private boolean negatives;
  private boolean unpointed;

  /**
   * What the whole file has shown, against its top.
   *
   * @param nodeWords words that are nodes, although they could stand for no value
   * @param wholeIds whether cells that looked like lists are ids
   */
  record Hindsight(Set<String> nodeWords, boolean wholeIds) {
    static final Hindsight NONE = new Hindsight(Set.of(), false);

    boolean changesNothing() {
      return nodeWords.isEmpty() && !wholeIds;
    }
  }

  EndColumn(Columns columns, List<Row> rows, int column, int otherColumn, Hindsight hindsight) {
    this.column = column;
    this.otherColumn = otherColumn;
    nodeWords = hindsight.nodeWords();
    name = columns.name(column);
    lists = new IdLists(rows, column, otherColumn, columns.keyOf(column), hindsight.wholeIds());
    List<String> own = values(rows, column);
    List<String> other = values(rows, otherColumn);
    List<String> sampledIds = new ArrayList<>(own);
    sampledIds.addAll(other);
    // One row of words may be a header that is out of place.
    long words = sampledIds.stream().filter(id -> !Numbers.isNumber(id)).count();
    numeric = words == 0 || (words == 2 && sampledIds.size() > 4);
    codes = !numeric && NoValue.isCode("NA", sampledIds);
    oftenZero =
        numeric
            && 4 * Collections.frequency(own, "0") > rows.size()
            && !other.contains("0")
            && sampledIds.stream().allMatch(id -> id.equals("0") || id.length() > 1);
    // pandas writes 7 as 7.0 in a column that has a gap.
    pointed =
        other.stream().allMatch(cell -> Numbers.whole(cell) >= 0)
            && !other.isEmpty()
            && own.stream().noneMatch(cell -> Numbers.unpointed(cell).equals(cell));
  }

  /** Whether a cell is an id as it stands. It is quick, and says no to a few that are. */
  boolean isOneId(String cell) {
    return !pointed
        && !cell.isEmpty()
        && cell.charAt(0) != '-'
        && !lists.mayList(cell)
        && (cell.length() > LONGEST_MARK || !isNoNode(cell));
  }

  /**
   * Whether a row has a column's name here, among ids that are numbers, as after sorting a file.
   */
  boolean isNamedBy(Row row) {
    String cell = row.cell(column);
    return numeric
        && !cell.isEmpty()
        && Character.isLetter(cell.charAt(0))
        && ColumnName.of(cell).isEnd()
        && cell.length() > 1;
  }

  /** The ids that a row has here. */
  List<String> ids(Row row) {
    String cell = row.cell(column);
    lists.compare(row.cell(otherColumn));
    if (cell.isEmpty() || (cell.length() <= LONGEST_MARK && isNoNode(cell))) {
      blanks++;
      if (!cell.isEmpty()) {
        marksMet.add(cell);
      }
      return List.of();
    }
    negatives |= cell.charAt(0) == '-';
    String plain = pointed ? Numbers.unpointed(cell) : cell;
    unpointed |= plain.length() < cell.length();
    List<String> ids = lists.split(plain, row.cell(otherColumn));
    blanks += ids.isEmpty() ? 1 : 0;
    listings += ids.size() > 1 ? 1 : 0;
    return ids;
  }

  /**
   * What was misjudged. Skipped words are nodes if they are "null" or -1 at both ends of arcs, or
   * -1 among other negative ids.
   */
  Hindsight misjudged(EndColumn other) {
    Set<String> words = new TreeSet<>(marksMet);
    words.addAll(other.marksMet);
    words.removeIf(
        word -> {
          boolean atBothEnds = marksMet.contains(word) && other.marksMet.contains(word);
          return word.equals(MINUS_ONE)
              ? !(atBothEnds || negatives || other.negatives)
              : numeric || NoValue.isMark(word) || !atBothEnds;
        });
    return new Hindsight(words, lists.isMisjudged() || other.lists.isMisjudged());
  }

  /** Says what was made of the cells that were not just one id. */
  void note(Text text) {
    if (blanks > 0) {
      text.note(
          "Rows with no node in column %s gave no arc: %,d%s.",
          quote(name),
          blanks,
          marksMet.isEmpty() ? "" : ", counting those with " + quote(List.copyOf(marksMet)));
    }
    if (listings > 0) {
      text.note(
          "Rows that list several nodes in column %s gave an arc for each: %,d.",
          quote(name), listings);
    }
    if (lists.mayListWords()) {
      text.note(
          "A cell of several words in column %s was read as one node; if it lists several, give each a row.",
          quote(name));
    }
    if (oftenZero) {
      text.note(
          "'0' fills much of column %s, and was read as a node; if it stands for no one, empty those cells.",
          quote(name));
    }
    if (unpointed) {
      text.note("The ids in column %s were read without their final .0.", quote(name));
    }
  }

  private boolean isNoNode(String cell) {
    if (nodeWords.contains(cell) || (codes && cell.equals("NA"))) {
      return false;
    }
    return NoValue.isLikely(cell)
        || cell.equals("None")
        || (numeric && (cell.equals(MINUS_ONE) || Numbers.isMissing(cell)));
  }

  private static List<String> values(List<Row> rows, int column) {
    List<String> values = new ArrayList<>();
    for (Row row : rows) {
      String cell = row.cell(column);
      if (!Numbers.isMissing(cell) && !NoValue.isMark(cell) && !cell.startsWith(MINUS_ONE)) {
        values.add(cell);
      }
    }
    return values;
  }
}
