package dev.grapevine.formats.internal.adjacency;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.rows.Sheet;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;

/** Reads an adjacency list: on each row a node, and then the heads of its arcs. */
public final class ListReader {
  private static final int BANNER_LINES = 3;

  private ListReader() {}

  public static GraphDraft read(Text text, GraphDraft draft) throws IOException {
    if (ListSniffer.hasNetworkXBanner(text)) {
      // Its first line, such as "#script.py", would pass for a hashtag.
      text.skipLines(BANNER_LINES);
    }
    NeighborLists lists = new NeighborLists(Sheet.open(text, line -> false));
    for (Row row : lists.above()) {
      text.note(
          "Line %d (%s) was skipped as a heading; if it is data, pass --no-header.",
          row.line(), row.shown());
    }
    lists.forEach(
        row -> {
          int tail = draft.nodes().of(row.cell(0), row.line());
          for (String head : row.cells().subList(1, row.width())) {
            // pandas writes 7.0 for 7 in a column that some rows leave empty.
            String id = row.cell(0).contains(".") ? head : Numbers.unpointed(head);
            draft.add(tail, draft.nodes().of(id, row.line()), false);
          }
        });
    if (!lists.padding().isEmpty()) {
      text.note("Neighbors such as %s were read as no value.", quote(lists.padding()));
    }
    draft.nameEnds("node", "neighbors");
    return draft;
  }
}
