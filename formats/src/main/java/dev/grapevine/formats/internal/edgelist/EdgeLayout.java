package dev.grapevine.formats.internal.edgelist;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.formats.ReadOptions;
import dev.grapevine.formats.internal.columns.ColumnJudge;
import dev.grapevine.formats.internal.columns.ColumnName;
import dev.grapevine.formats.internal.columns.Ends;
import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.Dates;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.rows.Sheet;
import dev.grapevine.formats.internal.text.Origin;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Which column of an edge list holds what.
 *
 * @param weight the column of weights, or -1
 * @param numbers the columns of numbers that are kept, the weight first
 * @param direction Gephi's column of "Directed" and "Undirected", or -1
 * @param judged the rows that this rests on
 */
record EdgeLayout(
    int tail, int head, int weight, List<Integer> numbers, int direction, List<Row> judged) {
  private static final int MOST_UNNAMED_COLUMNS = 16;

  /** Takes the columns that the user named, or that the header names, or else a safe guess. */
  static EdgeLayout detect(Sheet sheet, Columns columns, ReadOptions options) throws IOException {
    if (options.columns().isEmpty() && isBarePairs(columns)) {
      int tail = options.reverse() ? 1 : 0;
      return new EdgeLayout(tail, 1 - tail, -1, List.of(), -1, columns.body());
    }
    ColumnJudge judge = new ColumnJudge(sheet, columns);
    List<Integer> given = given(sheet, columns, options.columns());
    Optional<Ends> named = given.isEmpty() ? judge.namedEnds() : Optional.of(ends(columns, given));
    if (named.isEmpty()
        && (options.format().isEmpty()
            || columns.body().stream().anyMatch(row -> row.width() != columns.width()))) {
      refuseOtherShapes(sheet, columns);
    }
    return around(named.orElseGet(judge::unnamedEnds), given, sheet, columns, judge, options);
  }

  /** For a format whose rows start with the two nodes. */
  static EdgeLayout withEndsFirst(Sheet sheet, Columns columns, ReadOptions options)
      throws IOException {
    if (columns.width() < 2 || !options.columns().isEmpty()) {
      return detect(sheet, columns, options);
    }
    return around(
        ends(columns, List.of(0, 1)),
        List.of(),
        sheet,
        columns,
        new ColumnJudge(sheet, columns),
        options);
  }

  static boolean isDirection(String cell) {
    return cell.equalsIgnoreCase("directed")
        || cell.equalsIgnoreCase("undirected")
        || cell.equalsIgnoreCase("mutual");
  }

  /** Two ids a row and no header leave nothing to judge, and so the judge is never loaded. */
  private static boolean isBarePairs(Columns columns) {
    if (columns.hasNames()) {
      return false;
    }
    for (Row row : columns.body()) {
      if (row.width() != 2 || !isPlainId(row.cell(0)) || !isPlainId(row.cell(1))) {
        return false;
      }
    }
    return true;
  }

  private static boolean isPlainId(String cell) {
    return !cell.isEmpty() && !Dates.isDateOrTime(cell);
  }

  private static List<Integer> given(Sheet sheet, Columns columns, List<String> wanted) {
    List<Integer> given = wanted.stream().map(name -> columns.find(name, "--columns")).toList();
    if (Set.copyOf(given).size() < given.size()) {
      throw sheet
          .text()
          .origin()
          .badOption("columns", String.join(",", wanted), "different columns");
    }
    return given;
  }

  private static Ends ends(Columns columns, List<Integer> given) {
    int first = given.get(0);
    int second = given.get(1);
    return Ends.of(
        first,
        ColumnName.of(columns.name(first)),
        second,
        ColumnName.of(columns.name(second)),
        false);
  }

  private static EdgeLayout around(
      Ends ends,
      List<Integer> given,
      Sheet sheet,
      Columns columns,
      ColumnJudge judge,
      ReadOptions options) {
    List<Integer> others =
        columns.where(
            column ->
                column != ends.first() && column != ends.second() && !columns.isIndex(column));
    List<Integer> numbers = new ArrayList<>();
    List<Integer> unread = new ArrayList<>();
    int direction = -1;
    for (int column : others) {
      if (columns.isNumeric(column) && !columns.keyOf(column).equals("id")) {
        numbers.add(column);
      } else if (columns.hasNames()
          && columns.count(column, EdgeLayout::isDirection) == columns.body().size()) {
        direction = column;
      } else if (!columns.isEmpty(column)) {
        unread.add(column);
      }
    }
    boolean turned = isTurned(ends, options);
    noteEnds(sheet, columns, ends, options);
    boolean unsettled = given.isEmpty() && !options.reverse() && options.directed().orElse(true);
    if (unsettled && ends.flow() == Ends.Flow.UNSTATED && columns.hasNames() && !unread.isEmpty()) {
      judge.noteActs(ends);
    }
    int weight =
        given.size() == 3
            ? given.get(2)
            : given.isEmpty() ? judge.weight(ends, others, numbers) : -1;
    if (weight >= 0) {
      numbers.removeAll(List.of(weight));
      unread.removeAll(List.of(weight));
      numbers.add(0, weight);
    } else if (given.isEmpty() && !numbers.stream().allMatch(judge::isPlainlyNoWeight)) {
      GraphDraft.noteNoWeight(sheet.text(), columns.names(numbers));
    }
    if (!unread.isEmpty() && given.isEmpty()) {
      sheet.text().note("These columns were not read: %s.", quote(columns.names(unread)));
    }
    return new EdgeLayout(
        turned ? ends.second() : ends.first(),
        turned ? ends.first() : ends.second(),
        weight,
        numbers,
        direction,
        judge.rows());
  }

  /** An option takes the place of the header's direction, so the two never cancel. */
  private static boolean isTurned(Ends ends, ReadOptions options) {
    return options.reverse() || (options.columns().isEmpty() && ends.flow() == Ends.Flow.BACKWARD);
  }

  private static void noteEnds(Sheet sheet, Columns columns, Ends ends, ReadOptions options) {
    boolean turned = isTurned(ends, options);
    String tail = quote(columns.name(turned ? ends.second() : ends.first()));
    String head = quote(columns.name(turned ? ends.first() : ends.second()));
    Text text = sheet.text();
    if (ends.flow() == Ends.Flow.UNSTATED || !options.directed().orElse(true)) {
      if (ends.guessed()) {
        text.note(
            "Arcs were read from column %s to column %s; --columns chooses others.", tail, head);
      }
    } else if (turned != (ends.flow() == Ends.Flow.BACKWARD)) {
      text.note(
          "Arcs run from column %s to column %s, as %s says, but by their names influence runs the other way.",
          tail, head, options.reverse() ? "--reverse" : "--columns");
    } else if (options.reverse()) {
      text.note(
          "Arcs run from column %s to column %s, as both --reverse and their names say.",
          tail, head);
    } else if (options.columns().isEmpty()) {
      text.note(
          "Arcs run from column %s to column %s, the direction of influence by their names; --columns"
              + " TAIL,HEAD sets another.",
          tail, head);
    }
  }

  /**
   * Whether the cells that one row has beyond another are tags, or words after ids that are
   * numbers.
   */
  private static boolean endsInRemarks(Row wider, Row row) {
    String extra = wider.cell(row.width());
    boolean numbered = Numbers.whole(wider.cell(0)) >= 0 && Numbers.whole(wider.cell(1)) >= 0;
    return extra.startsWith("#")
        || (numbered
            && wider.cells().stream().skip(2).anyMatch(cell -> !Numbers.isNumber(cell))
            && !Numbers.isNumber(extra));
  }

  /** Whether many of the ids that start the rows come again in their further cells. */
  private static boolean listsEnds(List<Row> body) {
    Set<String> ends = new HashSet<>();
    body.forEach(row -> ends.addAll(List.of(row.cell(0), row.cell(1))));
    int all = ends.size();
    body.forEach(row -> row.cells().stream().skip(2).forEach(ends::remove));
    return 10 * (all - ends.size()) > all;
  }

  /** Wide tables of numbers, and names with bare spaces, would pass for edge lists. */
  private static void refuseOtherShapes(Sheet sheet, Columns columns) {
    Origin origin = sheet.text().origin();
    List<Row> body = columns.body();
    int width = columns.width();
    if (width > MOST_UNNAMED_COLUMNS
        && body.size() > 1
        && columns.where(columns::isNumeric).size() >= width - 1
        && ((body.get(0).width() == width && body.get(1).width() == width) || listsEnds(body))) {
      throw origin.error(
          "its rows have up to %,d numbers, and so are hardly one arc each; pass --format adjlist,"
              + " --format matrix or --columns TAIL,HEAD",
          width);
    }
    if (!columns.hasNames()) {
      Row widest = Collections.max(body, Comparator.comparingInt(Row::width));
      for (Row row : body) {
        boolean lacksNumber = row.width() == width - 1 && Numbers.isNumber(widest.cell(width - 1));
        if (row.width() > 1
            && row.width() < width
            && !lacksNumber
            && sheet.splitter().atBlanks()
            && !endsInRemarks(widest, row)) {
          throw origin.errorAt(
              widest.line(),
              "%s has %d cells but line %d has %d; put quotes around names with spaces, or pass"
                  + " --delimiter, --columns or --format",
              widest.shown(),
              width,
              row.line(),
              row.width());
        }
      }
    }
  }
}
