package dev.grapevine.formats.internal.edgelist;

import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.Sheet;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;

/** Reads one arc a row, under a header, a line of counts or neither. */
public final class EdgeListReader {
  private EdgeListReader() {}

  /** Returns the draft, or a fresh one if the first line turned out to be misjudged. */
  public static GraphDraft read(Text text, GraphDraft draft) throws IOException {
    Sheet sheet = Sheet.open(text, line -> false);
    if (sheet.sample().isEmpty()) {
      return draft;
    }
    LoneCounts lone = LoneCounts.of(sheet);
    if (!lone.rows().isEmpty()) {
      GraphDraft filled = fill(sheet, Columns.afterRows(sheet, lone.rows().size()), draft);
      lone.apply(filled);
      return filled;
    }
    EdgeHeader header = new EdgeHeader(sheet, draft.options().columns());
    CountLine counts = CountLine.of(sheet);
    if (counts == null) {
      return fill(sheet, header.find(), draft);
    }
    // Only the whole file shows whether "5 8" is an arc or the counts, so a guess may be undone.
    boolean guess = counts.isLikely();
    GraphDraft filled =
        fill(sheet, guess ? Columns.afterRows(sheet, 1) : header.byComment(), draft);
    boolean verdict = counts.fits(filled, guess);
    if (verdict != guess) {
      filled =
          fill(sheet, verdict ? Columns.afterRows(sheet, 1) : header.byComment(), filled.fresh());
    }
    counts.apply(filled, verdict);
    return filled;
  }

  private static GraphDraft fill(Sheet sheet, Columns columns, GraphDraft draft)
      throws IOException {
    columns.noteGuesses();
    if (columns.body().isEmpty()) {
      return draft;
    }
    EdgeLayout layout = EdgeLayout.detect(sheet, columns, draft.options());
    return EdgeRows.read(sheet, columns, layout, draft, EdgeRows.Kind.DIRECTED);
  }
}
