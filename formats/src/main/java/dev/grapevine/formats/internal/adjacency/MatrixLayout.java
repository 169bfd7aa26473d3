package dev.grapevine.formats.internal.adjacency;

import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.rows.Sheet;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * One way to see the top of a sheet as a matrix.
 *
 * @param body the sampled rows of entries
 * @param complete whether those are all
 * @param columnLabels empty if there are none
 * @param hasRowLabels whether each row starts with a label
 */
record MatrixLayout(
    List<Row> body, boolean complete, List<String> columnLabels, boolean hasRowLabels) {
  private static final int MOST_TITLES = 12;
  private static final int MOST_BY_CHANCE = 5;
  private static final Set<String> YES = Set.of("true", "x", "yes");
  private static final Set<String> NO = Set.of("false", ".", "no");
  private static final Set<String> TOTALS = Set.of("total", "totals", "grandtotal", "sum", "all");

  /** The layouts whose entries are all numbers or marks, those with the most labels first. */
  static List<MatrixLayout> possible(Sheet sheet) {
    List<Row> rows = belowTitles(sheet);
    List<MatrixLayout> layouts = new ArrayList<>();
    Optional<Boolean> header = sheet.text().options().header();
    boolean complete = sheet.isComplete();
    if (rows.size() > 1 && header.orElse(true)) {
      List<String> top = rows.get(0).cells();
      List<Row> body = rows.subList(1, rows.size());
      // R's write.table leaves out the corner.
      boolean cornerless = !top.get(0).isEmpty() && widest(body) == top.size() + 1;
      // In a small square of numbers, the first row equals the first column by mere symmetry.
      if (cornerless || top.size() > MOST_BY_CHANCE || !Numbers.isNumber(top.get(0))) {
        List<String> labels = top.subList(cornerless ? 0 : 1, top.size());
        layouts.add(new MatrixLayout(body, complete, labels, true));
      }
      layouts.add(new MatrixLayout(body, complete, top, false));
      layouts.removeIf(layout -> layout.columnLabels().isEmpty());
    }
    if (!rows.isEmpty() && !header.orElse(false)) {
      layouts.add(new MatrixLayout(rows, complete, List.of(), true));
      layouts.add(new MatrixLayout(rows, complete, List.of(), false));
    }
    layouts.removeIf(layout -> !layout.fits());
    return layouts;
  }

  /** The value of a cell that is not a number: 1 or 0, or NaN if it is no entry at all. */
  static double mark(String cell) {
    String lower = cell.toLowerCase(Locale.ROOT);
    return YES.contains(lower) ? 1 : NO.contains(lower) || Numbers.isMissing(cell) ? 0 : Double.NaN;
  }

  static boolean isEntry(String cell) {
    return Numbers.isNumber(cell) || !Double.isNaN(mark(cell));
  }

  /** Whether a label in the last place is that of the sums that a pivot table adds. */
  static boolean isTotal(String label) {
    return TOTALS.contains(Columns.key(label));
  }

  /** Whether the labels count from 0 or 1, perhaps after a letter as in R's V1 and X1. */
  static boolean counts(List<String> labels) {
    String first = labels.get(0);
    String prefix = first.substring(0, Math.max(0, first.length() - 1));
    int from = first.endsWith("0") ? 0 : 1;
    return List.of("", "V", "X", "Var").contains(prefix)
        && IntStream.range(0, labels.size())
            .allMatch(index -> labels.get(index).equals(prefix + (from + index)));
  }

  boolean hasColumnLabels() {
    return !columnLabels.isEmpty();
  }

  /** The place of a row's first entry. */
  int offset() {
    return hasRowLabels ? 1 : 0;
  }

  /** How many columns of entries there are. */
  int size() {
    return hasColumnLabels() ? columnLabels.size() : widest(body) - offset();
  }

  List<String> rowLabels() {
    return hasRowLabels ? body.stream().map(row -> row.cell(0)).toList() : List.of();
  }

  /** Whether there are as many rows as columns, as far as the sample shows. */
  boolean isSquare() {
    return complete ? body.size() == size() : body.size() <= size();
  }

  /** A sampled entry, roughly: a comma is taken as a decimal mark. */
  double entry(int row, int column) {
    String cell = body.get(row).cell(offset() + column);
    return Numbers.isNumber(cell) ? Numbers.programmatic(cell) : mark(cell);
  }

  /** Whether row i and column i have the same label, but for what R does to a column's name. */
  boolean labelsAgree() {
    return hasRowLabels
        && hasColumnLabels()
        && isSquare()
        && IntStream.range(0, body.size())
            .allMatch(
                index -> {
                  String row = body.get(index).cell(0);
                  String column = columnLabels.get(index);
                  String mangled = row.replaceAll("[^\\p{L}\\p{N}_]", ".");
                  return column.equalsIgnoreCase(row)
                      || column.equals(mangled)
                      || column.equals("X" + mangled);
                });
  }

  /** How many of the sampled rows have the label of some column. */
  int sharedLabels() {
    Set<String> columns = new HashSet<>(columnLabels);
    return (int) rowLabels().stream().filter(columns::contains).count();
  }

  private boolean fits() {
    int size = size();
    return size > 0
        && widest(body) <= offset() + size
        && areLabels(columnLabels)
        && areLabels(rowLabels())
        && body.stream()
            .allMatch(row -> row.dictionary().isEmpty() && hasEntriesFrom(row, offset()));
  }

  private static boolean hasEntriesFrom(Row row, int column) {
    return row.cells().stream().skip(column).allMatch(MatrixLayout::isEntry);
  }

  private static boolean areLabels(List<String> labels) {
    return new HashSet<>(labels).size() == labels.size()
        && labels.stream().noneMatch(label -> label.isEmpty() || Numbers.isFraction(label));
  }

  private static int widest(List<Row> rows) {
    return rows.stream().mapToInt(Row::width).max().orElse(0);
  }

  private static List<Row> belowTitles(Sheet sheet) {
    List<Row> sample = sheet.sample();
    int width = sample.isEmpty() ? 0 : sample.get(sample.size() - 1).width();
    int start = 0;
    for (; start < Math.min(MOST_TITLES, sample.size() - 1); start++) {
      Row row = sample.get(start);
      // Where blanks separate the cells, a title has several.
      boolean misfit =
          sheet.splitter().atBlanks()
              && !isEntry(row.cell(0))
              && (row.width() < width - 1 || row.width() > width);
      boolean aboveLabels =
          !row.hasNumber()
              && !hasEntriesFrom(sample.get(start + 1), 1)
              && !sample.get(start + 1).hasNumber();
      if (row.filled() > 1 && !misfit && !aboveLabels) {
        break;
      }
    }
    // Rows of words do not end where a matrix of marks or numbers would start.
    return start < Math.min(MOST_TITLES, sample.size() - 1)
        ? sample.subList(start, sample.size())
        : List.of();
  }
}
