package dev.grapevine.formats.internal.adjacency;

import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.NoValue;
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
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A sheet seen as rows of a node and then its neighbors, as in "a b c" or "a: b, c". */
final class NeighborLists {
  private static final int MOST_ROWS_ABOVE = 12;
  private static final Pattern BEFORE_COLON = Pattern.compile("([^,]+?):( |$)");
  private static final Set<String> NODE_WORDS =
      Set.of("node", "nodeid", "id", "vertex", "user", "userid", "name", "person", "ego", "source");

  private final Sheet sheet;
  private final boolean colons;
  private final Splitter afterColon;
  private final int start;
  private String padding = "";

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
    List<String> lines = sample.stream().skip(start).map(this::rejoined).toList();
    colons = lines.stream().allMatch(line -> BEFORE_COLON.matcher(line).lookingAt());
    afterColon =
        lines.stream().anyMatch(line -> line.contains(",")) ? new Splitter(',') : Splitter.BLANKS;
  }

  Sheet sheet() {
    return sheet;
  }

  /** Whether a colon follows each row's node. */
  boolean hasColons() {
    return colons;
  }

  /** A word for no value that was seen among the neighbors and left out, or the empty text. */
  String padding() {
    return padding;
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
    List<String> ids = new ArrayList<>(List.of(row.cell(0)));
    List<String> neighbors = row.cells().subList(1, row.width());
    if (colons) {
      String line = rejoined(row);
      Matcher node = BEFORE_COLON.matcher(line);
      if (node.lookingAt()) {
        ids.set(0, Lines.trim(node.group(1)));
        neighbors = afterColon.split(line.substring(node.end()));
      }
    }
    for (String cell : neighbors) {
      // Rows of unequal length are padded by whoever writes them as a table.
      if (NoValue.isLikely(cell)) {
        padding = cell;
      } else if (!cell.isEmpty()) {
        ids.add(cell);
      }
    }
    return new Row(row.line(), ids, "");
  }

  /** A line with a colon has two kinds of delimiter, so the cut at one of them is undone. */
  private String rejoined(Row row) {
    boolean blanks = sheet.splitter().atBlanks() || sheet.splitter().delimiter() == '\t';
    return String.join(blanks ? " " : ",", row.cells());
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
