package dev.grapevine.formats.internal.edgelist;

import dev.grapevine.formats.internal.graph.ColumnDraft;
import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.rows.Sheet;
import dev.grapevine.formats.internal.text.Lines;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads the body of an edge list: plain rows by {@link PlainRows}, and all others cell by cell. */
final class EdgeRows {
  /** What a row stands for. */
  enum Kind {
    DIRECTED,
    UNDIRECTED,
    /** An edge between two sides that each number their nodes from 1. */
    BIPARTITE
  }

  private record Kept(int column, boolean percentages, ColumnDraft values) {}

  private final Sheet sheet;
  private final Columns columns;
  private final EdgeLayout layout;
  private final GraphDraft draft;
  private final Kind kind;
  private final Numbers numbers;
  private final List<Kept> kept = new ArrayList<>();

  EdgeRows(Sheet sheet, Columns columns, EdgeLayout layout, GraphDraft draft, Kind kind) {
    this.sheet = sheet;
    this.columns = columns;
    this.layout = layout;
    this.draft = draft;
    this.kind = kind;
    numbers = Numbers.detect(sheet, columns, layout.numbers());
    draft.nameEnds(columns.name(layout.tail()), columns.name(layout.head()));
    if (layout.weight() >= 0 || columns.body().get(0).dictionary().isEmpty()) {
      draft.settleWeight(layout.weight() < 0 ? null : columns.name(layout.weight()));
    }
    Set<String> names = new HashSet<>();
    for (int column : layout.numbers()) {
      String name = columns.name(column);
      ColumnDraft values =
          draft.column(names.add(name) ? name : Integer.toString(column + 1), column + 1);
      if (values != null) {
        kept.add(new Kept(column, columns.holdsPercentages(column), values));
      }
    }
  }

  void readAll() throws IOException {
    PlainRows plain =
        new PlainRows(sheet.splitter(), columns.width(), layout, draft, kind != Kind.DIRECTED);
    boolean mayBePlain =
        kind != Kind.BIPARTITE
            && layout.direction() < 0
            && numbers.hasDecimalPoint()
            && PlainRows.suits(sheet.splitter());
    for (Kept each : kept) {
      plain.keep(each.column(), each.values());
      mayBePlain &= !each.percentages();
    }
    try (Lines lines = sheet.text().lines()) {
      while (lines.next()) {
        if (!(mayBePlain && columns.isInBody(lines.number()) && plain.read(lines))) {

          Row row = sheet.row(lines);
          if (row != null && columns.isInBody(row.line())) {
            read(row);
          }
        }
      }
    }
  }

  private void read(Row row) {
    columns.requireFit(row);
    String tail = row.cell(layout.tail());
    String head = row.cell(layout.head());
    if (tail.isEmpty() || head.isEmpty()) {
      throw sheet
          .text()
          .origin()
          .errorAt(
              row.line(),
              "%s has no %s; mend or remove the line, or pass --delimiter or --columns",
              row.shown(),
              tail.isEmpty() ? "tail" : "head");
    }
    boolean sides = kind == Kind.BIPARTITE;
    int entry =
        draft.add(
            draft.nodes().of(sides ? "left:" + tail : tail, row.line()),
            draft.nodes().of(sides ? "right:" + head : head, row.line()),
            kind != Kind.DIRECTED || isUndirected(row));
    for (Kept each : kept) {
      each.values()
          .set(
              entry,
              numbers.parse(row.cell(each.column()), row.line(), each.percentages()),
              row.line());
    }
    if (!row.dictionary().isEmpty()) {
      PythonDictionary.forEach(
          row.dictionary(), (key, value) -> draft.set(entry, key, value, row.line()));
    }
  }

  private boolean isUndirected(Row row) {
    String cell = layout.direction() < 0 ? "" : row.cell(layout.direction());
    return EdgeLayout.isDirection(cell) && !cell.equalsIgnoreCase("directed");
  }
}
