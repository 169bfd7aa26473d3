package dev.grapevine.formats.internal.edgelist;

import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.Sheet;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads KONECT's edge lists, whose first comments give the direction and the counts. */
public final class KonectReader {
  private static final Pattern BANNER =
      Pattern.compile(
          "%[ \t]*(sym|asym|bip)([ \t]+\\w+)?[ \t]*([\r\n]|$)", Pattern.CASE_INSENSITIVE);
  private static final Pattern COUNTS =
      Pattern.compile("\\s*%[ \t]*(\\d{1,18})[ \t]+(\\d{1,18})[ \t]+\\d+[ \t]*[\r\n]");

  private KonectReader() {}

  /** Whether a text starts with a line such as "% sym unweighted". */
  public static boolean isBanner(String head) {
    return BANNER.matcher(head).lookingAt();
  }

  public static GraphDraft read(Text text, GraphDraft empty) throws IOException {
    String head = text.head().strip();
    Matcher banner = BANNER.matcher(head);
    if (!banner.lookingAt()) {
      throw text.origin()
          .errorAt(
              1,
              "KONECT starts with '%% sym', '%% asym' or '%% bip'; add that, or pass --format edgelist");
    }
    EdgeRows.Kind kind =
        switch (banner.group(1).toLowerCase(Locale.ROOT)) {
          case "sym" -> EdgeRows.Kind.UNDIRECTED;
          case "bip" -> EdgeRows.Kind.BIPARTITE;
          default -> EdgeRows.Kind.DIRECTED;
        };
    Sheet sheet = Sheet.open(text, line -> false);
    if (sheet.sample().isEmpty()) {
      return empty;
    }
    Columns columns = Columns.named(sheet, List.of());
    EdgeLayout layout = EdgeLayout.withEndsFirst(sheet, columns, empty.options());
    GraphDraft draft = EdgeRows.read(sheet, columns, layout, empty, kind);
    if (kind == EdgeRows.Kind.BIPARTITE) {
      text.note("Each side numbers its nodes from 1, so ids start with 'left:' or 'right:'.");
    }
    Matcher counts = COUNTS.matcher(head.substring(banner.end()));
    if (counts.lookingAt()) {
      long edges = Long.parseLong(counts.group(1));
      long nodes = Long.parseLong(counts.group(2));
      // Some of KONECT's own files count an edge by its weight, so a mismatch is no error.
      if (edges != draft.entries()) {
        text.note("Line 2 declares %,d edges, but the file has %,d.", edges, draft.entries());
      }
      if (kind != EdgeRows.Kind.BIPARTITE && draft.nodes().areWithin(1, nodes)) {
        draft.nodes().addUnmentioned(1, nodes, 2);
      }
    }
    return draft;
  }
}
