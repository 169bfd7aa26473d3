package dev.grapevine.formats.internal.adjacency;

import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.rows.Sheet;
import dev.grapevine.formats.internal.rows.Splitter;
import dev.grapevine.formats.internal.text.Lines;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A sheet seen as rows of a node and then its neighbors, as in "a b c" or "a: b, c". */
final class NeighborLists {
  private static final int MOST_ROWS_ABOVE = 12;
  private static final Pattern COLON = Pattern.compile(" ?:( +|$)");
  private static final Set<String> NODE_WORDS =
      Set.of("node", "nodeid", "id", "vertex", "user", "userid", "name", "person", "ego", "source");

  private final Sheet sheet;
  private final boolean colons;
  private final int start;

  NeighborLists(Sheet sheet) {
    this.sheet = sheet;
    List<Row> sample = sheet.sample();
    Optional<Boolean> header = sheet.text().options().header();
    int above = header.orElse(false) ? Math.min(1, sample.size()) : 0;
    while (header.orElse(true)
        && above < Math.min(MOST_ROWS_ABOVE, sample.size() - 1)
        && isHeading(sample.get(above), sample.subList(above + 1, sample.size()))) {
      above++;
    }
    start = above;
    colons =
        sample.stream()
            .skip(start)
            .allMatch(row -> COLON.matcher(row.cell(0)).find() || row.cell(1).equals(":"));
  }

  Sheet sheet() {
    return sheet;
  }

  /** Whether a colon follows each row's node. */
  boolean hasColons() {
    return colons;
  }

  /** The titles and the header. */
  List<Row> above() {
    return sheet.sample().subList(0, start);
  }

  /** The ids in each sampled row. */
  List<List<String>> sample() {
    return sheet.sample().stream().skip(start).map(row -> ids(row).cells()).toList();
  }

  /** Visits every row, with only its ids as cells. */
  void forEach(Consumer<Row> visitor) throws IOException {
    long lastAbove = start == 0 ? 0 : sheet.sample().get(start - 1).line();
    try (Lines lines = sheet.text().lines()) {
      while (lines.next()) {
        Row row = sheet.row(lines);
        if (row != null && row.line() > lastAbove) {
          visitor.accept(ids(row));
        }
      }
    }
  }

  private Row ids(Row row) {
    List<String> ids = new ArrayList<>();
    String[] first = colons ? COLON.split(row.cell(0), 2) : new String[] {row.cell(0)};
    ids.add(first[0]);
    if (first.length > 1 && !first[1].isEmpty()) {
      // A row with one neighbor, or with blanks between them, was not cut at all.
      boolean numbers = Splitter.BLANKS.split(first[1]).stream().allMatch(Numbers::isNumber);
      ids.addAll(numbers ? Splitter.BLANKS.split(first[1]) : List.of(first[1]));
    }
    for (String cell : row.cells().subList(1, row.width())) {
      // Rows of unequal length are padded by whoever writes them as a table.
      if (!Numbers.isMissing(cell) && !(colons && cell.equals(":"))) {
        ids.add(colons && cell.endsWith(",") ? cell.substring(0, cell.length() - 1) : cell);
      }
    }
    return new Row(row.line(), ids, "");
  }

  private static boolean isHeading(Row row, List<Row> below) {
    if (below.stream().anyMatch(other -> other.cells().contains(row.cell(0)))) {
      return false;
    }
    String first = row.cell(0);
    return NODE_WORDS.contains(Columns.key(first))
        || (row.width() == 1
            && first.contains(" ")
            && below.stream().noneMatch(other -> other.cell(0).contains(" ")))
        || (!startsWithDigit(first)
            && below.stream()
                .skip(below.size() / 2)
                .allMatch(other -> startsWithDigit(other.cell(0))));
  }

  private static boolean startsWithDigit(String cell) {
    return !cell.isEmpty() && Character.isDigit(cell.charAt(0));
  }
}
