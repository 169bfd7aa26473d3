package dev.grapevine.formats.internal.edgelist;

import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.graph.Vocabulary;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.rows.Sheet;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;

/** Reads one arc a row, under a header, a line of counts or neither. */
public final class EdgeListReader {
  private EdgeListReader() {}

  /** Returns the draft, or a fresh one if the first line turned out to be misjudged. */
  public static GraphDraft read(Text text, GraphDraft draft) throws IOException {
    Sheet sheet = Sheet.open(text, line -> false);
    if (sheet.sample().isEmpty()) {
      return draft;
    }
    CountLine counts = CountLine.of(sheet);
    if (counts == null) {
      return fill(sheet, findColumns(sheet, draft.options().columns()), draft);
    }
    // Only the whole file shows whether "5 8" is an arc or the counts, so a guess may be undone.
    boolean guess = counts.isLikely();
    GraphDraft filled = fill(sheet, guess, draft);
    boolean verdict = counts.fits(filled, guess);
    if (verdict != guess) {
      filled = fill(sheet, verdict, filled.fresh());
    }
    counts.apply(filled, verdict);
    return filled;
  }

  private static GraphDraft fill(Sheet sheet, boolean skipFirst, GraphDraft draft)
      throws IOException {
    return fill(sheet, skipFirst ? Columns.afterFirstRow(sheet) : namedByComment(sheet), draft);
  }

  private static GraphDraft fill(Sheet sheet, Columns columns, GraphDraft draft)
      throws IOException {
    columns.noteGuesses();
    if (!columns.body().isEmpty()) {
      EdgeLayout layout = EdgeLayout.detect(sheet, columns, draft.options().columns());
      new EdgeRows(sheet, columns, layout, draft, EdgeRows.Kind.DIRECTED).readAll();
    }
    return draft;
  }

  private static Columns findColumns(Sheet sheet, List<String> wanted) {
    Predicate<Row> recurs = row -> recurs(row, sheet.sample());
    Columns columns = Columns.detect(sheet, row -> isHeader(row.cells(), wanted), recurs);
    Row first = sheet.sample().get(0);
    if (!columns.isInBody(first.line())) {
      return columns;
    }
    Row last = sheet.sample().get(sheet.sample().size() - 1);
    boolean odd =
        Numbers.isNumber(last.cell(0)) ? !Numbers.isNumber(first.cell(0)) : !first.hasNumber();
    if (odd && !recurs.test(first) && sheet.text().options().header().isEmpty()) {
      sheet
          .text()
          .note(
              "Line %d (%s) was read as an arc; if it is a header, pass --header.",
              first.line(), first.shown());
    }
    return namedByComment(sheet);
  }

  /** SNAP names its columns in the last comment. */
  private static Columns namedByComment(Sheet sheet) {
    List<String> names = sheet.commentAbove();
    boolean fits =
        names.size() == sheet.sample().get(0).width()
            && names.size() > 1
            && Vocabulary.isTail(names.get(0))
            && Vocabulary.isHead(names.get(1));
    return Columns.named(sheet, fits ? names : List.of());
  }

  private static boolean isHeader(List<String> cells, List<String> wanted) {
    if (cells.stream().allMatch(Numbers::isNumber)) {
      return false;
    }
    List<String> names = wanted.stream().filter(name -> Numbers.whole(name) < 0).toList();
    if (!names.isEmpty() && names.stream().allMatch(name -> Columns.indexOf(cells, name) >= 0)) {
      return true;
    }
    return cells.stream().anyMatch(Vocabulary::isTail)
        && cells.stream().anyMatch(Vocabulary::isHead);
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
}
