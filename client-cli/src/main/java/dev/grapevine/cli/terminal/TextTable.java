package dev.grapevine.cli.terminal;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Rows of text under named columns, for a terminal, a page or a spreadsheet. */
public record TextTable(List<String> columns, List<List<String>> rows) {
  private static final Pattern NUMERIC = Pattern.compile("|-|-?[\\d,.]+(%| s| ms| [KMGT]?i?B)?");
  private static final Pattern WHOLE_PART = Pattern.compile("^[-\\d,]*");
  private static final Pattern FORMULA = Pattern.compile("'*[=+\\-@\t\r]");

  /** Makes a table that has no rows yet. */
  public static TextTable of(String... columns) {
    return new TextTable(List.of(columns), new ArrayList<>());
  }

  public void add(String... cells) {
    rows.add(List.of(cells));
  }

  /** The same table, cut to at most this many rows. */
  public TextTable first(int most) {
    return new TextTable(columns, rows.subList(0, Math.min(most, rows.size())));
  }

  /** Whether a column reads best aligned to the right. */
  public boolean isNumeric(int column) {
    return rows.stream()
        .allMatch(row -> column >= row.size() || NUMERIC.matcher(row.get(column)).matches());
  }

  public void print(Terminal terminal) {
    print(terminal, rows.size(), "");
  }

  /** Prints up to {@code most} rows in aligned columns, then says where the rest can be had. */
  public void print(Terminal terminal, int most, String whereTheRestIs) {
    List<List<String>> shown = first(most).rows();
    List<StringBuilder> lines =
        Stream.generate(StringBuilder::new).limit(shown.size() + 1L).toList();
    for (int column = 0; column < columns.size(); column++) {
      List<String> cells = new ArrayList<>();
      for (List<String> row : shown) {
        cells.add(column < row.size() ? Text.printable(row.get(column)) : "");
      }
      boolean right = first(most).isNumeric(column);
      if (right) {
        alignPoints(cells);
      }
      cells.add(0, Text.printable(columns.get(column)));
      int width = cells.stream().mapToInt(String::length).max().orElseThrow();
      for (int line = 0; line < cells.size(); line++) {
        String cell = cells.get(line);
        String padding = " ".repeat(width - cell.length());
        lines.get(line).append("  ").append(right ? padding + cell : cell + padding);
      }
    }
    lines.forEach(line -> terminal.print(line.toString().stripTrailing()));
    if (shown.size() < rows.size()) {
      terminal.print(
          "  ... and " + Text.count(rows.size() - shown.size()) + " more; " + whereTheRestIs);
    }
  }

  /**
   * Writes CSV. A cell that a spreadsheet would run as a formula gets an apostrophe before it,
   * unless it is in one of the columns that hold numbers of our own.
   */
  public void writeCsv(Writer out, Set<String> numberColumns) throws IOException {
    CSVPrinter csv = CSVFormat.RFC4180.builder().setRecordSeparator('\n').get().print(out);
    csv.printRecord(columns.stream().map(TextTable::guard));
    for (List<String> row : rows) {
      for (int column = 0; column < row.size(); column++) {
        boolean number = column < columns.size() && numberColumns.contains(columns.get(column));
        csv.print(number ? row.get(column) : guard(row.get(column)));
      }
      csv.println();
    }
    csv.flush();
  }

  /** Pads numbers on the right, so that their whole parts end in the same place. */
  private static void alignPoints(List<String> numbers) {
    int longest = numbers.stream().mapToInt(TextTable::afterWholePart).max().orElse(0);
    numbers.replaceAll(number -> number + " ".repeat(longest - afterWholePart(number)));
  }

  private static int afterWholePart(String number) {
    return WHOLE_PART.matcher(number).replaceFirst("").length();
  }

  private static String guard(String cell) {
    return FORMULA.matcher(cell).lookingAt() ? "'" + cell : cell;
  }
}
