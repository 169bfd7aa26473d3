package dev.grapevine.formats.internal.numbered;

import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.rows.Words;
import dev.grapevine.formats.internal.text.Lines;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/** Reads a square Matrix Market matrix. The entry in row i and column j is the arc from i to j. */
public final class MatrixMarketReader {
  private final Lines lines;
  private final GraphDraft draft;
  private final Fields fields;
  private final String banner;
  private final boolean symmetric;

  private MatrixMarketReader(Lines lines, GraphDraft draft, String banner) {
    this.lines = lines;
    this.draft = draft;
    this.banner = banner;
    fields = new Fields(lines, draft);
    symmetric = banner.contains("symmetric");
  }

  public static GraphDraft read(Text text, GraphDraft draft) throws IOException {
    String first = text.head().strip().lines().findFirst().orElse("").toLowerCase(Locale.ROOT);
    String banner = first.contains("matrixmarket") ? first : "";
    if (Stream.of("complex", "hermitian", "skew").anyMatch(banner::contains)) {
      throw text.origin()
          .errorAt(
              1, "a complex or skew-symmetric matrix is no network; save it as real and general");
    }
    draft.nameEnds("row", "column");
    try (Lines lines = text.lines()) {
      new MatrixMarketReader(lines, draft, banner).readMatrix();
    }
    return draft;
  }

  private void readMatrix() throws IOException {
    Words size = new Words(Objects.requireNonNullElse(Fields.nextLine(lines, false), ""));
    long rows = fields.declareNodes(size.next());
    long columns = fields.count(size.next(), "columns");
    if (rows != columns) {
      throw lines.error(
          "the matrix is %d by %d, but that of a network is square; save it as an edge list",
          rows, columns);
    }
    if (banner.contains("array")) {
      readArray(rows);
    } else {
      readCoordinates(fields.count(size.next(), "entries"));
    }
    if (Fields.nextLine(lines, false) != null) {
      throw lines.error("there are more entries than the size line declares; mend that line");
    }
    fields.addIsolatedNodes();
  }

  private void readCoordinates(long entries) throws IOException {
    draft.requireRoom(entries, lines.number());
    boolean pattern = banner.contains("pattern");
    for (long read = 0; read < entries; read++) {
      Words words = new Words(nextEntry(read, entries));
      int entry = draft.add(fields.node(words.next()), fields.node(words.next()), symmetric);
      if (!pattern && words.hasNext()) {
        fields.setWeight(entry, fields.number(words.next()));
      }
    }
  }

  /** Every cell, column by column; of a symmetric matrix, those on and below the diagonal. */
  private void readArray(long size) throws IOException {
    long entries = symmetric ? size * (size + 1) / 2 : size * size;
    long read = 0;
    for (long column = 1; column <= size; column++) {
      for (long row = symmetric ? column : 1; row <= size; row++) {
        double weight = fields.number(nextEntry(read++, entries));
        if (weight != 0) {
          fields.setWeight(
              draft.add(draft.nodes().of(row), draft.nodes().of(column), symmetric), weight);
        }
      }
    }
  }

  private String nextEntry(long read, long entries) throws IOException {
    String line = Fields.nextLine(lines, false);
    if (line == null) {
      throw lines.error(
          "the file ends after %,d of its %,d entries; get the whole file, or mend the size line",
          read, entries);
    }
    return line;
  }
}
