package dev.grapevine.formats.internal.numbered;

import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.rows.Words;
import dev.grapevine.formats.internal.text.Lines;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;

/** Reads METIS: row i lists the neighbors of node i, so an empty row is an isolated node. */
public final class MetisReader {
  private MetisReader() {}

  public static GraphDraft read(Text text, GraphDraft draft) throws IOException {
    try (Lines lines = text.lines()) {
      MetisHeader header = MetisHeader.parse(Fields.nextLine(lines, false));
      if (header == null) {
        throw lines.error(
            "METIS starts with 'NODES EDGES [FORMAT]'; mend the line, or pass another --format");
      }
      Fields fields = new Fields(lines, draft);
      fields.declareNodes(Long.toString(header.nodes()));
      draft.requireRoom(2 * header.edges(), lines.number());
      draft.nameEnds("node", "neighbor");
      draft.markListedBothWays();
      // Editors drop the blank rows at the end, so the count of edges shows whether any are lost.
      for (long id = 1; id <= header.nodes(); id++) {
        String line = Fields.nextLine(lines, true);
        if (line == null) {
          break;
        }
        readRow(new Words(line), draft.nodes().of(id), header, fields, draft, lines.number());
      }
      if (Fields.nextLine(lines, false) != null) {
        throw lines.error(
            "this METIS file has more rows than its %,d nodes, as blank rows count too; mend it, or pass another --format",
            header.nodes());
      }
      if (draft.entries() != 2 * header.edges()) {
        throw text.origin()
            .error(
                "this METIS file declares %,d edges, each to be listed twice, but lists %,d neighbors;"
                    + " mend it, or pass another --format",
                header.edges(), draft.entries());
      }
      fields.addIsolatedNodes();
    }
    return draft;
  }

  private static void readRow(
      Words words, int node, MetisHeader header, Fields fields, GraphDraft draft, long line) {
    if (header.sizes()) {
      draft.nodes().set(node, "size", words.next(), line);
    }
    for (int index = 1; index <= header.nodeWeights(); index++) {
      draft
          .nodes()
          .set(node, header.nodeWeights() == 1 ? "weight" : "weight" + index, words.next(), line);
    }
    while (words.hasNext()) {
      int entry = draft.add(node, fields.node(words.next()), false);
      if (header.edgeWeights()) {
        fields.setWeight(entry, fields.number(words.next()));
      }
    }
  }
}
