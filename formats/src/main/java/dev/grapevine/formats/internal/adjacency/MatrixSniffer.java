package dev.grapevine.formats.internal.adjacency;

import dev.grapevine.formats.internal.graph.ArcHeader;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.rows.Sheet;
import dev.grapevine.formats.internal.text.Origin;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/**
 * Tells an adjacency matrix from an edge list with columns of numbers. Labels that rows and columns
 * share settle it. Without them, a square of numbers is a matrix if it has a matrix's regularity
 * and makes a poor list of arcs.
 */
public final class MatrixSniffer {
  /** No edge list has more columns of bare numbers than this, and as many rows. */
  private static final int WIDEST_EDGE_LIST = 16;

  private final MatrixLayout layout;
  private final int size;

  private MatrixSniffer(MatrixLayout layout) {
    this.layout = layout;
    size = layout.size();
  }

  /** Whether the sheet is a matrix. It refuses one that could be either. */
  public static boolean isMatrix(Sheet sheet) {
    List<MatrixLayout> layouts = MatrixLayout.possible(sheet);
    List<Verdict> verdicts = layouts.stream().map(MatrixSniffer::verdict).toList();
    Origin origin = sheet.text().origin();
    if (verdicts.contains(Verdict.YES)) {
      return true;
    } else if (verdicts.contains(Verdict.EITHER)) {
      throw origin.error(
          "it could be an adjacency matrix or an edge list; pass --format matrix or --format"
              + " edgelist");
    } else if (layouts.stream().anyMatch(layout -> new MatrixSniffer(layout).isOblong())) {
      throw origin.error(
          "it looks like a matrix that is not square; if its rows and columns have labels, --format"
              + " matrix reads an arc from each row to its columns, and otherwise pass --columns"
              + " TAIL,HEAD");
    } else if (layouts.isEmpty() && isFlawedMatrix(sheet.sample())) {
      throw origin.error(
          "it looks like a matrix, but has cells that are neither numbers nor its one row and first"
              + " column of labels; mend it, or pass --columns TAIL,HEAD");
    } else if (layouts.stream().anyMatch(layout -> new MatrixSniffer(layout).isOddlySquare())) {
      sheet
          .text()
          .note("Each row was read as one arc; if the rows are a matrix, pass --format matrix.");
    }
    return false;
  }

  /** Mostly entries, under labels that some column repeats, or in a square of zeros and ones. */
  private static boolean isFlawedMatrix(List<Row> rows) {
    int width = rows.stream().mapToInt(Row::width).max().orElse(0);
    List<String> cells = rows.stream().flatMap(row -> row.cells().stream()).toList();
    long binary = cells.stream().filter(cell -> cell.equals("0") || cell.equals("1")).count();
    if (width < 4
        || rows.size() > 2 * width
        || 2 * cells.stream().filter(MatrixLayout::isEntry).count() < cells.size()) {
      return false;
    } else if (rows.size() == width && binary >= 0.85 * cells.size()) {
      return true;
    }
    for (int top = 0; top < Math.min(3, rows.size()); top++) {
      Set<String> labels = new HashSet<>(rows.get(top).cells());
      labels.removeIf(MatrixLayout::isEntry);
      long repeated =
          rows.stream()
              .skip(top + 1L)
              .filter(row -> row.cells().stream().anyMatch(labels::contains))
              .count();
      if (labels.size() > 3 && repeated >= labels.size() - 1 && !rows.get(top).hasNumber()) {
        return true;
      }
    }
    return false;
  }

  static Verdict verdict(MatrixLayout layout) {
    return new MatrixSniffer(layout).judge();
  }

  private Verdict judge() {
    if (size >= 2 && layout.hasRowLabels() && layout.hasColumnLabels()) {
      Verdict byLabels = byLabels();
      if (byLabels != Verdict.NO) {
        return byLabels;
      }
    }
    if (size < 3
        || !layout.isSquare()
        || namesEnds()
        || !(hasFullRows() || mayOmitZeros())
        || !hasLikelyRowLabels()) {
      return Verdict.NO;
    }
    boolean numberedTop = layout.hasColumnLabels() && areNumbers(layout.columnLabels());
    if (size > WIDEST_EDGE_LIST) {
      // Until the rows can be counted, numbers at the top are labels only if they count up.
      return !numberedTop || layout.complete() || MatrixLayout.counts(layout.columnLabels())
          ? Verdict.YES
          : Verdict.NO;
    } else if (!layout.complete()) {
      return Verdict.NO;
    }
    // One more row or column of numbers is more likely an arc, or a tail, than a label.
    boolean numberedSide = layout.hasRowLabels() && areNumbers(layout.rowLabels());
    boolean labelsInDoubt =
        numberedTop != numberedSide && !(layout.hasRowLabels() && layout.hasColumnLabels());
    Verdict verdict = byEntries();
    return labelsInDoubt && (verdict == Verdict.EITHER || makesArcs()) ? Verdict.NO : verdict;
  }

  private Verdict byLabels() {
    int rows = layout.body().size();
    int shared = layout.sharedLabels();
    if (!areNumbers(layout.columnLabels())) {
      // A cross table lacks the rows and columns that would be empty.
      return layout.labelsAgree() || (shared >= 2 && 2 * shared >= Math.min(rows, size))
          ? Verdict.YES
          : Verdict.NO;
    } else if (layout.isSquare() && shared == rows) {
      // pandas numbers the rows and columns of a short edge list in just this way.
      boolean regular = isBinary() || hasDiagonalOf(0);
      return regular || size > 4 ? Verdict.YES : size == 4 ? Verdict.EITHER : Verdict.NO;
    }
    return size > 4
            && 2 * shared >= rows
            && shared > 2
            && 3 * count(value -> value == 0) >= (long) rows * size
        ? Verdict.YES
        : Verdict.NO;
  }

  private Verdict byEntries() {
    boolean hollow = hasDiagonalOf(0);
    boolean symmetric = isSymmetric();
    if (hollow && (symmetric || size > 3)) {
      return Verdict.YES;
    } else if (makesArcs()) {
      return hollow || (symmetric && size > 3) ? Verdict.EITHER : Verdict.NO;
    }
    boolean unit = count(value -> value < 0 || value > 1) == 0;
    if (hollow || (size > 3 && (symmetric || unit)) || (isBinary() && hasDiagonalOf(1))) {
      return Verdict.YES;
    }
    boolean fractionalEnds = !hasWholeColumn(0) || !hasWholeColumn(1);
    return isBinary()
            || (unit && fractionalEnds)
            || (size > 3 && 3 * count(value -> value == 0) >= (long) size * size)
        ? Verdict.EITHER
        : Verdict.NO;
  }

  /** Whether most rows, read as an edge list, would give a new arc between whole ids. */
  private boolean makesArcs() {
    if (layout.hasRowLabels() && !layout.hasColumnLabels()) {
      return hasWholeColumn(0)
          && IntStream.range(0, size).anyMatch(row -> layout.entry(row, 0) > 1);
    }
    Set<List<Double>> arcs = new HashSet<>();
    for (int row = 0; row < size; row++) {
      if (layout.entry(row, 0) != layout.entry(row, 1)) {
        arcs.add(List.of(layout.entry(row, 0), layout.entry(row, 1)));
      }
    }
    return hasWholeColumn(0) && hasWholeColumn(1) && 3 * arcs.size() > 2 * size;
  }

  /** Few edge lists have five columns of numbers and just as many rows. */
  private boolean isOddlySquare() {
    return size > 4 && layout.complete() && layout.isSquare() && hasFullRows() && !namesEnds();
  }

  /** Zeros and ones throughout, as where people are crossed with events. */
  private boolean isOblong() {
    boolean labelled =
        layout.hasRowLabels() && layout.hasColumnLabels() && !areNumbers(layout.rowLabels());
    return size >= (labelled ? 3 : 4)
        && layout.body().size() >= 2
        && (labelled || (hasFullRows() && hasLikelyRowLabels()))
        && !namesEnds()
        && isBinary();
  }

  /** "node1" and "node2" name the ends of an arc, unless "node3" follows. */
  private boolean namesEnds() {
    List<String> labels = layout.columnLabels();
    return ArcHeader.namesEnds(labels)
        && !(size > 3 && layout.isSquare() && hasDiagonalOf(0))
        && labels.stream()
            .noneMatch(
                label ->
                    label.equals(labels.get(0).replace('1', '3')) && !label.equals(labels.get(0)));
  }

  private boolean hasFullRows() {
    return layout.body().stream()
        .mapToInt(Row::width)
        .allMatch(width -> width == layout.offset() + size);
  }

  /** Labels give the width, so a spreadsheet's empty cells at the end of a row do no harm. */
  private boolean mayOmitZeros() {
    return size > 3 && layout.hasColumnLabels() && !areNumbers(layout.columnLabels());
  }

  private boolean hasLikelyRowLabels() {
    return !layout.hasRowLabels()
        || layout.hasColumnLabels()
        || !areNumbers(layout.rowLabels())
        || MatrixLayout.counts(layout.rowLabels());
  }

  private boolean hasWholeColumn(int column) {
    return IntStream.range(0, size)
        .mapToDouble(row -> layout.entry(row, column))
        .allMatch(value -> value == Math.rint(value));
  }

  private boolean hasDiagonalOf(double value) {
    return IntStream.range(0, layout.body().size())
        .allMatch(index -> layout.entry(index, index) == value);
  }

  private boolean isSymmetric() {
    return IntStream.range(0, size * size)
        .allMatch(at -> layout.entry(at / size, at % size) == layout.entry(at % size, at / size));
  }

  private boolean isBinary() {
    return count(value -> value != 0 && value != 1) == 0;
  }

  private long count(DoublePredicate test) {
    return IntStream.range(0, layout.body().size() * size)
        .filter(at -> test.test(layout.entry(at / size, at % size)))
        .count();
  }

  private static boolean areNumbers(List<String> labels) {
    return 2 * labels.stream().filter(Numbers::isNumber).count() > labels.size();
  }
}
