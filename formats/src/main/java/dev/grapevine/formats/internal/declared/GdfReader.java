package dev.grapevine.formats.internal.declared;

import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.text.Limits;
import dev.grapevine.formats.internal.text.Lines;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads GDF, of GUESS and Gephi: a table of nodes, and then a table of edges. */
public final class GdfReader {
  private static final Pattern TABLE = Pattern.compile("(?i)(\"?)(node|edge)def>");
  private static final Pattern TYPE =
      Pattern.compile(
          "(?i) (varchar|char|double|float|(tiny|big)?int|integer|long|boolean|date|default)\\b");

  private final Lines lines;
  private final GraphDraft draft;
  private List<String> names = List.of();
  private boolean inEdges;

  private GdfReader(Lines lines, GraphDraft draft) {
    this.lines = lines;
    this.draft = draft;
  }

  public static GraphDraft read(Text text, GraphDraft draft) throws IOException {
    try (Lines lines = text.lines()) {
      GdfReader reader = new GdfReader(lines, draft);
      while (lines.next()) {
        reader.readLine(lines.trimmed());
      }
    }
    return draft;
  }

  private void readLine(String line) {
    Matcher table = TABLE.matcher(line);
    if (table.lookingAt()) {
      inEdges = table.group(2).equalsIgnoreCase("edge");
      names =
          cells(table.group(1) + line.substring(table.end())).stream()
              .map(cell -> TYPE.split(cell, 2)[0].strip())
              .toList();
    } else if (line.isEmpty() || names.isEmpty() || line.equals("```")) {
      return;
    } else if (inEdges) {
      readEdge(cells(line));
    } else {
      List<String> cells = cells(line);
      int node = draft.nodes().declare(cells.get(0), lines.number());
      for (int column = 1; column < Math.min(cells.size(), names.size()); column++) {
        draft.nodes().set(node, names.get(column), cells.get(column), lines.number());
      }
    }
  }

  private void readEdge(List<String> cells) {
    if (cells.size() < 2) {
      throw lines.error("an edge needs two nodes with a comma between them; mend the line");
    }
    int direction = names.indexOf("directed");
    boolean undirected =
        direction >= 0
            && direction < cells.size()
            && List.of("false", "0").contains(cells.get(direction).toLowerCase(Locale.ROOT));
    long line = lines.number();
    int entry =
        draft.add(
            draft.nodes().of(cells.get(0), line), draft.nodes().of(cells.get(1), line), undirected);
    for (int column = 2; column < Math.min(cells.size(), names.size()); column++) {
      if (column != direction) {
        draft.set(entry, names.get(column), cells.get(column), line);
      }
    }
  }

  /** Cuts at commas. A cell may be in single or double quotes, which CSV parsers do not allow. */
  private List<String> cells(String line) {
    List<String> cells = new ArrayList<>();
    for (int from = 0; from <= line.length(); ) {
      while (line.startsWith(" ", from)) {
        from++;
      }
      boolean opens = line.startsWith("'", from) || line.startsWith("\"", from);
      int close = opens ? closingQuote(line, from) : -1;
      int comma = line.indexOf(',', Math.max(from, close));
      int to = comma < 0 ? line.length() : comma;
      cells.add(Lines.trim(close < 0 ? line.substring(from, to) : line.substring(from + 1, close)));
      if (cells.size() > Limits.CELLS_IN_ROW) {
        throw lines.error("the row is past the limit of %,d cells", Limits.CELLS_IN_ROW);
      }
      from = to + 1;
    }
    return cells;
  }

  /** The next quote of the same kind that ends a cell. */
  private int closingQuote(String line, int open) {
    for (int at = line.indexOf(line.charAt(open), open + 1);
        at >= 0;
        at = line.indexOf(line.charAt(open), at + 1)) {
      if (at + 1 == line.length()
          || line.startsWith(",", at + 1)
          || line.startsWith(" ,", at + 1)) {
        return at;
      }
    }
    throw lines.error("a quote opens and never closes; close it, or remove it");
  }
}
