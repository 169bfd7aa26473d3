package dev.grapevine.formats.internal.edgelist;

import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.rows.Sheet;
import dev.grapevine.formats.internal.text.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A first row that may give the numbers of nodes and arcs, as "n m" or as "n n m". */
final class CountLine {
  private final Sheet sheet;
  private final Text text;
  private final Row row;
  private final List<Row> below;
  private final long nodes;
  private final long arcs;

  private CountLine(Sheet sheet, Row row) {
    this.sheet = sheet;
    this.row = row;
    text = sheet.text();
    below = sheet.sample().subList(1, sheet.sample().size());
    nodes = Numbers.whole(row.cell(0));
    arcs = Numbers.whole(row.cell(row.width() - 1));
  }

  /** The first row, if it has the form of counts and the user has not said that it is data. */
  static @Nullable CountLine of(Sheet sheet) {
    Row row = sheet.sample().get(0);
    boolean form =
        (row.width() == 2 || (row.width() == 3 && row.cell(0).equals(row.cell(1))))
            && row.dictionary().isEmpty()
            && row.cells().stream()
                .allMatch(cell -> Numbers.whole(cell) > 0 && !cell.startsWith("0"));
    return form && sheet.sample().size() > 1 && sheet.text().options().header().orElse(true)
        ? new CountLine(sheet, row)
        : null;
  }

  /** Whether the sample speaks for counts. */
  boolean isLikely() {
    return isGiven() || (arcs >= below.size() && nodes > 1 && boundsSampledIds());
  }

  /**
   * Whether the whole file bears the counts out.
   *
   * @param skipped whether the draft was read without this row
   */
  boolean fits(GraphDraft draft, boolean skipped) {
    int rows = draft.entries() - (skipped ? 0 : 1);
    int mentioned = draft.nodes().count();
    if (isGiven()) {
      return true;
    } else if (rows == arcs) {
      if (skipped) {
        return mentioned == nodes || firstId(draft) >= 0;
      }
      // Ids need not run from 0 or 1. Read as an arc, the row then added two nodes of its own.
      return !EdgeHeader.recurs(row, sheet.sample())
          && mentioned == nodes + (nodes == arcs ? 1 : 2);
    } else if (skipped && hasOwnShape()) {
      throw text.origin()
          .errorAt(
              row.line(),
              "%s looks like counts of nodes and arcs, but %,d rows follow; if the file is whole,"
                  + " pass --header to skip the line or --no-header to read it as an arc",
              row.shown(),
              rows);
    }
    return false;
  }

  /** Adds the isolated nodes that counts imply, and says how the row was taken. */
  void apply(GraphDraft draft, boolean isCounts) {
    if (isCounts) {
      int firstId = firstId(draft);
      boolean agrees = draft.entries() == arcs;
      if (agrees && firstId >= 0) {
        draft.nodes().addUnmentioned(firstId, nodes, row.line());
      }
      if (agrees || !isGiven()) {
        text.note(
            "Line %d (%s) was read as the counts of nodes and arcs; if it is an arc, pass"
                + " --no-header.",
            row.line(), row.shown());
      }
    } else if (nodes > 2
        && arcs + 1 >= nodes
        && boundsSampledIds()
        && draft.nodes().count() <= nodes + 2) {
      text.note(
          "Line %d (%s) was read as an arc, since the rest does not match it as counts of nodes and"
              + " arcs; --header skips it.",
          row.line(), row.shown());
    }
  }

  private boolean isGiven() {
    return text.options().header().isPresent();
  }

  /** Whether the ids count from 1 or from 0, or -1 if they do neither. */
  private int firstId(GraphDraft draft) {
    if (draft.nodes().areWithin(1, nodes)) {
      return 1;
    }
    return draft.nodes().areWithin(0, nodes - 1) ? 0 : -1;
  }

  private boolean boundsSampledIds() {
    return below.stream()
        .allMatch(
            other ->
                Numbers.whole(other.cell(0)) <= nodes && Numbers.whole(other.cell(1)) <= nodes);
  }

  private boolean hasOwnShape() {
    return (below.size() > 2 || !sheet.isComplete())
        && below.stream().noneMatch(other -> other.width() == row.width());
  }
}
