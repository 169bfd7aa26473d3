package dev.grapevine.formats.internal.edgelist;

import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.graph.NodeDraft;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.rows.Sheet;
import dev.grapevine.formats.internal.text.Text;
import java.util.List;

/** One or two lines at the top that each hold just the number of nodes or of arcs. */
record LoneCounts(Text text, List<Row> rows) {
  /** The lines of this form, of which most files have none. */
  static LoneCounts of(Sheet sheet) {
    List<Row> sample = sheet.sample();
    int count = 0;
    while (count < sample.size()
        && sample.get(count).width() == 1
        && Numbers.whole(sample.get(count).cell(0)) > 0) {
      count++;
    }
    boolean form =
        count <= 2 && count < sample.size() && sheet.text().options().header().orElse(true);
    return new LoneCounts(sheet.text(), sample.subList(0, form ? count : 0));
  }

  /** Holds each count to the arcs that were read, and adds the isolated nodes that it implies. */
  void apply(GraphDraft draft) {
    NodeDraft nodes = draft.nodes();
    for (Row row : rows) {
      long count = Numbers.whole(row.cell(0));
      int firstId = nodes.areWithin(1, count) ? 1 : nodes.areWithin(0, count - 1) ? 0 : -1;
      boolean ofArcs = count == draft.entries() && !(rows.size() == 2 && row.equals(rows.get(0)));
      // A year above the rows would pass for a count of nodes, most of them isolated.
      if (count == nodes.count() || (!ofArcs && firstId >= 0 && count <= 2L * nodes.count())) {
        nodes.addUnmentioned(Math.max(0, firstId), count, row.line());
        text.note("Line %d (%s) was read as the count of nodes.", row.line(), row.shown());
      } else if (count == draft.entries()) {
        text.note("Line %d (%s) was read as the count of arcs.", row.line(), row.shown());
      } else if (text.options().header().isEmpty()) {
        throw text.origin()
            .errorAt(
                row.line(),
                "%s looks like a count, but %,d rows with %,d nodes follow; if the file is whole, pass"
                    + " --header to skip the line",
                row.shown(),
                draft.entries(),
                nodes.count());
      }
    }
  }
}
