package dev.grapevine.formats.internal.edgelist;

import dev.grapevine.formats.internal.graph.ColumnDraft;
import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.Dates;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.rows.Sheet;
import dev.grapevine.formats.internal.text.Limits;
import dev.grapevine.formats.internal.text.Lines;
import dev.grapevine.formats.internal.text.Text;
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
  private final EndColumn tails;
  private final EndColumn heads;
  private long repeatedHeaders;
  private long longRows;

  private EdgeRows(
      Sheet sheet,
      Columns columns,
      EdgeLayout layout,
      GraphDraft draft,
      Kind kind,
      EndColumn.Hindsight hindsight) {
    this.sheet = sheet;
    this.columns = columns;
    this.layout = layout;
    this.draft = draft;
    this.kind = kind;
    numbers = Numbers.detect(sheet, columns, layout.numbers());
    tails = new EndColumn(columns, layout.judged(), layout.tail(), layout.head(), hindsight);
    heads = new EndColumn(columns, layout.judged(), layout.head(), layout.tail(), hindsight);
    draft.markOriented();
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

  /** Returns the draft, or a fresh one if the top of the file misled. */
  static GraphDraft read(
      Sheet sheet, Columns columns, EdgeLayout layout, GraphDraft draft, Kind kind)
      throws IOException {
    EdgeRows rows = new EdgeRows(sheet, columns, layout, draft, kind, EndColumn.Hindsight.NONE);
    rows.readAll();
    EndColumn.Hindsight hindsight = rows.tails.misjudged(rows.heads);
    if (!hindsight.changesNothing()) {
      rows = new EdgeRows(sheet, columns, layout, draft.fresh(), kind, hindsight);
      rows.readAll();
    }
    rows.note();
    return rows.draft;
  }

  private void readAll() throws IOException {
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
          if (row != null
              && columns.isData(row)
              && !(tails.isNamedBy(row) && heads.isNamedBy(row))) {
            requireShape(row, lines);
            read(row);
          } else if (row != null && columns.isInBody(row.line())) {
            repeatedHeaders++;
          }
        }
      }
    }
  }

  private void note() {
    Text text = sheet.text();
    tails.note(text);
    heads.note(text);
    if (repeatedHeaders > 0) {
      text.note("Headers among the rows were skipped: %,d.", repeatedHeaders);
    }
    if (longRows > 0) {
      text.note(
          "Cells after column %d were not read; rows that have them: %,d.",
          columns.width(), longRows);
    }
  }

  private void requireShape(Row row, Lines lines) {
    if (row.width() > columns.width() && isOnlyLonger(row)) {
      longRows++;
    } else {
      columns.requireFit(row);
    }
    // An empty cell has its delimiter. A line without any was cut short, or is no row at all.
    boolean cutShort =
        row.width() <= Math.max(layout.tail(), layout.head())
            && (sheet.splitter().atBlanks()
                || (row.width() == 1 && lines.text().indexOf(sheet.splitter().delimiter()) < 0));
    if (cutShort) {
      throw sheet
          .text()
          .origin()
          .errorAt(
              row.line(),
              "%s has no %s; mend or remove the line, or pass --delimiter or --columns",
              row.shown(),
              row.width() <= layout.tail() ? "tail" : "head");
    }
  }

  /** Whether a row's extra cells are tags or text at its end, so that the others are in place. */
  private boolean isOnlyLonger(Row row) {
    int last = columns.width() - 1;
    int lastEnd = Math.max(layout.tail(), layout.head());
    String extra = row.cell(last + 1);
    if (extra.startsWith("#")) {
      return true;
    }
    boolean endsInText = last > lastEnd && !layout.numbers().contains(last);
    if (!endsInText && Numbers.isNumber(extra)) {
      return false;
    }
    // A name with a delimiter in it would have pushed a word into these.
    boolean inPlace =
        Numbers.whole(row.cell(layout.tail())) >= 0 && Numbers.whole(row.cell(layout.head())) >= 0;
    for (int column = lastEnd + 1; column <= last && !inPlace; column++) {
      inPlace =
          Numbers.isNumber(row.cell(column))
              ? layout.numbers().contains(column)
              : Dates.isDateOrTime(row.cell(column))
                  && Dates.isDateOrTime(columns.body().get(0).cell(column));
    }
    return inPlace || (endsInText && sheet.splitter().delimiter() == '\t');
  }

  private void read(Row row) {
    String tail = row.cell(layout.tail());
    String head = row.cell(layout.head());
    if (tails.isOneId(tail) && heads.isOneId(head)) {
      add(node(tail, true, row), node(head, false, row), row);
    } else {
      readUnusual(row);
    }
  }

  private void readUnusual(Row row) {
    List<String> tailIds = tails.ids(row);
    List<String> headIds = heads.ids(row);
    if (Math.max(1L, tailIds.size()) * Math.max(1, headIds.size()) > Limits.CELLS_IN_ROW) {
      throw sheet
          .text()
          .origin()
          .errorAt(
              row.line(), "the row's lists are past the limit of %,d arcs", Limits.CELLS_IN_ROW);
    }
    for (String tail : tailIds) {
      // Someone who wrote to no one is a node all the same.
      int from = node(tail, true, row);
      for (String head : headIds) {
        add(from, node(head, false, row), row);
      }
    }
    if (tailIds.isEmpty()) {
      headIds.forEach(head -> node(head, false, row));
    }
  }

  private int node(String id, boolean isTail, Row row) {
    if (kind == Kind.BIPARTITE) {
      return draft
          .nodes()
          .of((isTail != draft.options().reverse() ? "left:" : "right:") + id, row.line());
    }
    return draft.nodes().of(id, row.line());
  }

  private void add(int tail, int head, Row row) {
    int entry = draft.add(tail, head, kind != Kind.DIRECTED || isUndirected(row));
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
