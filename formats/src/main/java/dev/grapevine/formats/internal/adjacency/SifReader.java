package dev.grapevine.formats.internal.adjacency;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.rows.Sheet;
import dev.grapevine.formats.internal.text.Lines;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Reads Cytoscape's SIF: a node, a relation and one or more other nodes; or a node alone. */
public final class SifReader {
  private static final int MOST_RELATIONS_NOTED = 13;

  /** The relations that Cytoscape's manual and its exports use. */
  private static final Set<String> USUAL_RELATIONS =
      Set.of("pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts with", "interacts-with");

  private SifReader() {}

  /** Whether a few words in the second column stand between columns that share their ids. */
  public static boolean isSif(Sheet sheet) {
    if (!sheet.splitter().atBlanks() && sheet.splitter().delimiter() != '\t') {
      return false;
    }
    Set<String> tails = new HashSet<>();
    Set<String> relations = new HashSet<>();
    Set<String> heads = new HashSet<>();
    List<Row> rows = sheet.sample().stream().filter(row -> row.width() > 1).toList();
    for (Row row : rows) {
      if (row.width() == 2 || row.cell(1).isEmpty() || Numbers.isNumber(row.cell(1))) {
        return false;
      }
      tails.add(row.cell(0));
      relations.add(row.cell(1));
      heads.addAll(row.cells().subList(2, row.width()));
    }
    if (rows.size() < 2
        || sheet.text().options().header().orElse(false)
        || 2 * relations.size() > rows.size() + 1
        || relations.stream().anyMatch(word -> tails.contains(word) || heads.contains(word))
        || rows.stream().allMatch(row -> row.width() > 3)
        || heads.stream().anyMatch(Numbers::isFraction)
        || startsWithHeader(rows)) {
      return false;
    } else if (USUAL_RELATIONS.containsAll(relations)) {
      return true;
    }
    // In "1 a 2" the last may be a rating, which is some node's id by chance.
    boolean ratings = relations.size() > 1 && heads.stream().allMatch(Numbers::isNumber);
    return !ratings
        && 4 * heads.stream().filter(tails::contains).count()
            >= Math.min(tails.size(), heads.size());
  }

  public static GraphDraft read(Text text, GraphDraft draft) throws IOException {
    Sheet sheet = Sheet.open(text, line -> false);
    Set<String> relations = new LinkedHashSet<>();
    boolean atHeader = text.options().header().orElse(false);
    try (Lines lines = text.lines()) {
      while (lines.next()) {
        Row row = sheet.row(lines);
        if (row != null && !atHeader) {
          readRow(row, text, draft);
          if (row.width() > 1 && relations.size() < MOST_RELATIONS_NOTED) {
            relations.add(row.cell(1));
          }
        }
        atHeader &= row == null;
      }
    }
    text.note(
        "The second cell of each row (%s) was read as a relation from the node before it to those"
            + " after; if influence runs the other way, pass --reverse.",
        quote(List.copyOf(relations)));
    if (relations.size() > 1) {
      text.note(
          "All relations were merged into one graph; remove the rows of any that should not count.");
    }
    return draft;
  }

  private static void readRow(Row row, Text text, GraphDraft draft) {
    if (row.width() == 2) {
      throw text.origin()
          .errorAt(
              row.line(),
              "%s has no node after its relation; mend the line, or pass --format",
              row.shown());
    }
    int tail = draft.nodes().of(row.cell(0), row.line());
    for (int column = 2; column < row.width(); column++) {
      if (!row.cell(column).isEmpty()) {
        draft.add(tail, draft.nodes().of(row.cell(column), row.line()), false);
      }
    }
  }

  /** A header's cells are in no other row. */
  private static boolean startsWithHeader(List<Row> rows) {
    List<String> first = rows.get(0).cells();
    return rows.stream().skip(1).flatMap(row -> row.cells().stream()).noneMatch(first::contains);
  }
}
