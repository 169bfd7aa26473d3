package dev.grapevine.formats.internal.adjacency;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.api.InputException;
import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.rows.Sheet;
import dev.grapevine.formats.internal.text.Lines;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads an adjacency matrix from rows, with labels on its rows, its columns, both or neither. */
public final class MatrixReader {
  private final Sheet sheet;
  private final Text text;
  private final MatrixLayout layout;
  private final GraphDraft draft;
  private final MatrixEntries entries;
  private final Numbers numbers;

  /** Whether row i and column i are one node. Otherwise their labels say which they are. */
  private final boolean positional;

  private final List<String> ids = new ArrayList<>();

  private MatrixReader(Sheet sheet, MatrixLayout layout, GraphDraft draft) {
    this.sheet = sheet;
    this.layout = layout;
    this.draft = draft;
    text = sheet.text();
    entries = new MatrixEntries(draft);
    numbers =
        Numbers.detect(
            sheet,
            Columns.named(sheet, List.of()),
            IntStream.range(layout.offset(), layout.offset() + layout.size()).boxed().toList());
    positional =
        !layout.hasRowLabels()
            || !layout.hasColumnLabels()
            || layout.labelsAgree()
            || (layout.isSquare() && namesColumnsOtherwise(layout));
  }

  /** Whether the columns are the rows' nodes under numbers, initials or the like. */
  private static boolean namesColumnsOtherwise(MatrixLayout layout) {
    return MatrixLayout.counts(layout.columnLabels())
        ? layout.sharedLabels() < layout.body().size()
        : layout.sharedLabels() == 0 && MatrixSniffer.verdict(layout) == Verdict.YES;
  }

  public static GraphDraft read(Text text, GraphDraft draft) throws IOException {
    Sheet sheet = Sheet.open(text, line -> false);
    MatrixLayout layout =
        MatrixLayout.possible(sheet).stream()
            .min(Comparator.comparingInt(MatrixReader::doubt))
            .orElseThrow(
                () ->
                    text.origin()
                        .error(
                            "it is not a matrix of numbers under labels that all differ; mend it,"
                                + " or pass another --format"));
    new MatrixReader(sheet, layout, draft).readAll();
    return draft;
  }

  /** Ranks the layouts, of which several may fit a file that the user says is a matrix. */
  private static int doubt(MatrixLayout layout) {
    if (MatrixSniffer.verdict(layout) == Verdict.YES) {
      return 0;
    }
    long numbered =
        Stream.of(layout.columnLabels(), layout.rowLabels())
            .filter(labels -> labels.stream().anyMatch(Numbers::isNumber))
            .count();
    return (layout.isSquare() ? 1 : 4) + (int) numbered;
  }

  private void readAll() throws IOException {
    nameColumns();
    int size = ids.size();
    boolean totals = layout.hasRowLabels() && MatrixLayout.isTotal(ids.get(size - 1));
    if (totals) {
      noteSums("column", ids.get(size - 1));
    }
    long top = layout.body().get(0).line();
    int[] heads = new int[totals ? size - 1 : size];
    for (int column = 0; column < heads.length; column++) {
      heads[column] = draft.nodes().of(ids.get(column), top);
    }
    int rows = 0;
    try (Lines lines = text.lines()) {
      while (lines.next()) {
        Row row = sheet.row(lines);
        if (row == null || row.line() < top) {
          continue;
        } else if (positional && rows == size) {
          throw notSquare(row.line(), "more rows than that");
        }
        String id = positional ? ids.get(rows) : row.cell(0);
        // A node may be called "All" too, but then some column is.
        boolean sums = MatrixLayout.isTotal(id) && layout.hasRowLabels() && !draft.nodes().has(id);
        if (sums) {
          noteSums("row", id);
        } else {
          readRow(row, draft.nodes().of(id, row.line()), heads);
        }
        rows++;
      }
    }
    if (positional && rows < size) {
      throw notSquare(0, rows + " rows");
    }
    entries.finish();
    draft.nameEnds("row", "column");
  }

  private void noteSums(String what, String label) {
    text.note("The %s %s was left out as sums.", what, quote(label));
  }

  private void nameColumns() throws IOException {
    if (positional && layout.hasRowLabels()) {
      try (Lines lines = text.lines()) {
        while (ids.size() < layout.size() && lines.next()) {
          Row row = sheet.row(lines);
          if (row != null && row.line() >= layout.body().get(0).line()) {
            requireNew(row);
            ids.add(row.cell(0));
          }
        }
      }
      if (ids.size() < layout.size()) {
        throw notSquare(0, ids.size() + " rows");
      } else if (layout.hasColumnLabels()
          && !layout.labelsAgree()
          && !MatrixLayout.counts(layout.columnLabels())) {
        text.note(
            "The columns have other labels than the rows, and were taken for the same nodes.");
      }
    } else if (layout.hasColumnLabels()) {
      ids.addAll(layout.columnLabels());
    } else {
      IntStream.rangeClosed(1, layout.size()).forEach(number -> ids.add(Integer.toString(number)));
      text.note("The matrix has no labels, so its nodes are numbered from 1.");
    }
  }

  private void requireNew(Row row) {
    if (draft.nodes().has(row.cell(0))) {
      throw text.origin()
          .errorAt(
              row.line(), "a second row has the label %s; give each its own", quote(row.cell(0)));
    } else if (ids.size() < layout.size() - 1 || !MatrixLayout.isTotal(row.cell(0))) {
      draft.nodes().of(row.cell(0), row.line());
    }
  }

  private void readRow(Row row, int tail, int[] heads) {
    int filled = row.width() - layout.offset();
    // Only between blanks can an empty cell not be told from one that was lost.
    if (filled > ids.size() || (filled < ids.size() && sheet.splitter().atBlanks())) {
      throw text.origin()
          .errorAt(
              row.line(),
              "the row has %d entries where the matrix has %d columns; mend it",
              filled,
              ids.size());
    }
    for (int column = 0; column < Math.min(filled, heads.length); column++) {
      String cell = row.cell(layout.offset() + column);
      if (!cell.equals("0") && !cell.equals("0.0")) {
        entries.add(tail, heads[column], value(cell, row.line()), row.line());
      }
    }
  }

  private double value(String cell, long line) {
    double value = numbers.parse(cell, line);
    value = Double.isNaN(value) ? MatrixLayout.mark(cell) : value;
    if (Double.isNaN(value)) {
      throw text.origin().errorAt(line, "%s stands where a number should; mend it", quote(cell));
    }
    return value;
  }

  private InputException notSquare(long line, String rows) {
    return text.origin()
        .errorAt(
            line,
            "the matrix has %d columns and %s; make it square, label its rows and columns, or pass"
                + " --columns TAIL,HEAD if it is an edge list",
            layout.size(),
            rows);
  }
}
