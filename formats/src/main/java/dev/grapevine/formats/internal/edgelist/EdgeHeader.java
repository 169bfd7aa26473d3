package dev.grapevine.formats.internal.edgelist;

import dev.grapevine.formats.internal.columns.ColumnName;
import dev.grapevine.formats.internal.columns.ColumnName.Kind;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.rows.Sheet;
import java.util.List;
import java.util.stream.IntStream;

/** Finds where the rows of an edge list start, and what names its columns. */
final class EdgeHeader {
  private final Sheet sheet;
  private final List<Row> sample;
  private final List<String> wanted;

  /** Takes the columns that the user named, since a row that has those names is the header. */
  EdgeHeader(Sheet sheet, List<String> wanted) {
    this.sheet = sheet;
    this.wanted = wanted.stream().filter(name -> Numbers.whole(name) < 0).toList();
    sample = sheet.sample();
  }

  Columns find() {
    Row first = sample.get(0);
    boolean open = sheet.text().options().header().isEmpty();
    int top = titles();
    boolean numbered = open && isColumnNumbers(sample.get(top));
    List<Row> below = sample.subList(top + 1, sample.size());
    if (numbered && (isUnlikeBody(sample.get(top), below) || areFarAboveOne(below))) {
      return Columns.underNumbers(sheet, top);
    }
    Columns columns =
        Columns.detect(sheet, this::isHeader, row -> recurs(row, sample), this::isObvious);
    if (!columns.isInBody(first.line())) {
      return columns;
    }
    Row last = sample.get(sample.size() - 1);
    boolean odd =
        Numbers.isNumber(last.cell(0)) ? !Numbers.isNumber(first.cell(0)) : !first.hasNumber();
    if (open
        && (odd
            || (numbered
                && !sheet.splitter().atBlanks()
                && sheet.isComplete()
                && sample.size() > 2))
        && !recurs(first, sample)) {
      sheet
          .text()
          .note(
              "Line %d (%s) was read as an arc; if it is a header, pass --header.",
              first.line(), first.shown());
    }
    return byComment();
  }

  /** SNAP names its columns in the last comment. */
  Columns byComment() {
    List<String> cells = sheet.commentAbove();
    if (cells.size() != sample.get(0).width()) {
      return Columns.named(sheet, List.of());
    }
    List<ColumnName> names = ColumnName.of(cells);
    // A comment such as "from A to" has the words of a header, among others.
    boolean fits =
        names.size() > 1
            && ((names.get(0).kind() == Kind.TAIL && names.get(1).kind() == Kind.HEAD)
                || (known(names) == names.size()
                    && namesAnEnd(names)
                    && names.stream().filter(ColumnName::isNode).count() > 1));
    return Columns.named(sheet, fits ? cells : List.of());
  }

  /** Whether an id of this row is in another, as the name of a column would not be. */
  static boolean recurs(Row row, List<Row> sample) {
    for (Row other : sample) {
      for (int column = 0; column < 2 && other.line() != row.line(); column++) {
        String cell = row.cell(column);
        if (!cell.isEmpty() && (cell.equals(other.cell(0)) || cell.equals(other.cell(1)))) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean isHeader(Row row) {
    List<String> cells = row.cells();
    if (cells.stream().allMatch(Numbers::isNumber)) {
      return false;
    } else if (hasWantedNames(row)) {
      return true;
    }
    List<ColumnName> names = ColumnName.of(cells);
    if (hasTailAndHead(names)) {
      return names.stream().anyMatch(name -> name.isEnd() && !name.isSymbol())
          || !looksLikeIds(row);
    }
    // Looser words count only at the top of the rows, where no arc stands above them.
    int place = sample.indexOf(row);
    boolean top = place == 0 || sample.get(place - 1).filled() < row.filled();
    boolean defaultOfR = cells.contains("V1") && cells.contains("V2");
    // A short word such as "fan" may well be a node.
    boolean hasRole =
        names.stream()
            .anyMatch(name -> name.isRole() && name.key().length() >= "follower".length());
    return top
        && !row.hasNumber()
        && !looksLikeIds(row)
        && (defaultOfR
            || hasRole
            || (cells.size() > 1 && cells.stream().allMatch(EdgeHeader::endsInId))
            || (known(names) > 1
                && (names.get(0).isBareKey() || names.stream().anyMatch(ColumnName::isNode))));
  }

  /** As "movieID" and "genre_id" do, but not "David". */
  private static boolean endsInId(String cell) {
    return cell.endsWith("_id")
        || (cell.length() > 2
            && (cell.endsWith("ID") || cell.endsWith("Id"))
            && Character.isLowerCase(cell.charAt(cell.length() - 3)));
  }

  /** Whether no one could take this header for an arc. */
  private boolean isObvious(Row header) {
    List<ColumnName> names = ColumnName.of(header.cells());
    return hasWantedNames(header)
        || sample.get(sample.size() - 1).hasNumber() && !header.hasNumber()
        || (!looksLikeIds(header)
            && names.stream().anyMatch(name -> name.isEnd() && name.key().length() > 1));
  }

  private boolean hasWantedNames(Row row) {
    return !wanted.isEmpty()
        && wanted.stream().allMatch(name -> Columns.indexOf(row.cells(), name) >= 0);
  }

  /** Whether the cells come again as ids, or are like the ids below, as "user1" is like "user7". */
  private boolean looksLikeIds(Row row) {
    // A header comes again whole where files were joined.
    List<Row> others = sample.stream().filter(other -> !other.cells().equals(row.cells())).toList();
    String letters = withoutDigits(row.cell(0));
    return recurs(row, others)
        || (!letters.isEmpty()
            && !letters.equals(row.cell(0))
            && others.stream().anyMatch(other -> withoutDigits(other.cell(0)).equals(letters)));
  }

  /** How many rows at the top are a single cell of text. */
  private int titles() {
    int count = 0;
    while (count < sample.size() - 1
        && sample.get(count).filled() == 1
        && !sample.get(count).hasNumber()) {
      count++;
    }
    return count;
  }

  /** pandas calls columns that have no names 0, 1, 2. */
  private boolean isColumnNumbers(Row row) {
    return row.width() > 1
        && (!sheet.splitter().atBlanks() || !recurs(row, sample))
        && row.dictionary().isEmpty()
        && IntStream.range(0, row.width())
            .allMatch(column -> row.cell(column).equals(Integer.toString(column)));
  }

  /** Whether some column has no plain whole number but that of the first row. */
  private boolean isUnlikeBody(Row first, List<Row> below) {
    for (int column = 0; column < first.width() && below.size() > 2; column++) {
      int index = column;
      List<String> cells = below.stream().map(row -> row.cell(index)).toList();
      boolean unlike = cells.stream().noneMatch(cell -> cell.isEmpty() || Numbers.whole(cell) >= 0);
      // Among weights such as 1.5, a 2 is in place; among probabilities, times or words it is not.
      boolean inPlace =
          cells.stream().map(Numbers::programmatic).anyMatch(number -> number > 1 && number < 1000);
      if (unlike && !(inPlace && recurs(first, sample))) {
        return true;
      }
    }
    return false;
  }

  /** Whether the rows below a first row of 0 and 1 have no other id of one digit. */
  private boolean areFarAboveOne(List<Row> below) {
    return !sheet.splitter().atBlanks()
        && below.size() > 2
        && below.stream().allMatch(row -> row.cell(0).length() > 1 && row.cell(1).length() > 1);
  }

  private static long known(List<ColumnName> names) {
    return names.stream().filter(name -> name.kind() != Kind.UNKNOWN).count();
  }

  private static boolean namesAnEnd(List<ColumnName> names) {
    return names.stream().anyMatch(ColumnName::isEnd);
  }

  private static boolean hasTailAndHead(List<ColumnName> names) {
    return names.stream().anyMatch(name -> name.kind() == Kind.TAIL)
        && names.stream().anyMatch(name -> name.kind() == Kind.HEAD);
  }

  private static String withoutDigits(String cell) {
    StringBuilder letters = new StringBuilder();
    cell.chars().filter(letter -> !Character.isDigit(letter)).forEach(letters::appendCodePoint);
    return letters.toString();
  }
}
