package dev.grapevine.formats.internal.declared;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.formats.internal.adjacency.MatrixEntries;
import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Words;
import dev.grapevine.formats.internal.text.Lines;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;

/** Reads UCINET's DL: a full matrix, an edge list or a node list, of one mode. */
public final class DlReader {
  private final Lines lines;
  private final GraphDraft draft;
  private final DlHeader header;
  private final MatrixEntries entries;
  private final long size;
  private final boolean numbered;
  private Words words;

  private DlReader(Lines lines, GraphDraft draft) throws IOException {
    this.lines = lines;
    this.draft = draft;
    header = new DlHeader(lines, draft.nodes());
    entries = new MatrixEntries(draft);
    size = header.size();
    words = header.rest();
    int labels = draft.nodes().count();
    numbered = labels == 0 && !header.hasEmbeddedLabels();
    if (labels > 0 && labels != size) {
      throw lines.error(
          "the DL file has %,d different labels for %,d nodes; mend them", labels, size);
    }
  }

  public static GraphDraft read(Text text, GraphDraft draft) throws IOException {
    try (Lines lines = text.lines()) {
      new DlReader(lines, draft).readData();
    }
    return draft;
  }

  private void readData() throws IOException {
    if (header.form() == DlHeader.Form.FULLMATRIX) {
      readMatrix();
    }
    while (hasWord()) {
      if (header.form() == DlHeader.Form.FULLMATRIX) {
        throw lines.error("more follows the matrix of %,d nodes; mend the count", size);
      }
      int tail = node(words.next());
      if (header.form() == DlHeader.Form.EDGELIST && words.hasNext()) {
        int head = node(words.next());
        entries.add(tail, head, words.hasNext() ? number(words.next()) : 1, lines.number());
      }
      while (words.hasNext() && header.form() == DlHeader.Form.NODELIST) {
        entries.add(tail, node(words.next()), 1, lines.number());
      }
      words = new Words("");
    }
    if (numbered) {
      draft.nodes().addUnmentioned(1, size, 0);
    }
    entries.finish();
  }

  private void readMatrix() throws IOException {
    for (long column = 0; header.hasEmbeddedLabels() && column < size; column++) {
      if (node(word()) != column) {
        throw lines.error("two columns of the matrix have one label; give each its own");
      }
    }
    for (long row = 0; row < size; row++) {
      int tail = header.hasEmbeddedLabels() ? node(word()) : nodeAt(row);
      for (long column = 0; column < size; column++) {
        double value = column == row && !header.hasDiagonal() ? 0 : number(word());
        if (value != 0) {
          entries.add(tail, nodeAt(column), value, lines.number());
        }
      }
    }
  }

  private int node(String word) {
    long number = Numbers.whole(word);
    if (header.hasEmbeddedLabels() || (number < 0 && draft.nodes().has(word))) {
      return draft.nodes().of(word, lines.number());
    } else if (number < 1 || number > size) {
      throw lines.error(
          "%s is not a node from 1 to %d; mend it, or add 'labels embedded'", quote(word), size);
    }
    return nodeAt(number - 1);
  }

  private int nodeAt(long place) {
    return numbered ? draft.nodes().of(place + 1) : (int) place;
  }

  private double number(String word) {
    double number = Numbers.programmatic(word);
    if (Double.isNaN(number)) {
      throw lines.error("%s stands where a number should; mend the line", quote(word));
    }
    return number;
  }

  private String word() throws IOException {
    if (!hasWord()) {
      throw lines.error("the file ends inside its matrix of %,d nodes; mend the count", size);
    }
    return words.next();
  }

  private boolean hasWord() throws IOException {
    while (!words.hasNext() && lines.next()) {
      words = DlHeader.words(lines.trimmed(), ",");
    }
    return words.hasNext();
  }
}
