package dev.grapevine.formats.internal.edgelist;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.formats.internal.graph.Vocabulary;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.rows.Sheet;
import dev.grapevine.formats.internal.text.Origin;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Which column of an edge list holds what.
 *
 * @param weight the column of weights, or -1
 * @param numbers the columns of numbers that are kept, the weight first
 * @param direction Gephi's column of "Directed" and "Undirected", or -1
 */
record EdgeLayout(int tail, int head, int weight, List<Integer> numbers, int direction) {
  private static final String CURE = "pass --columns TAIL,HEAD or TAIL,HEAD,WEIGHT";
  private static final int MOST_UNNAMED_COLUMNS = 16;

  /** Takes the columns that the user named, or that the header names, or else a safe guess. */
  static EdgeLayout detect(Sheet sheet, Columns columns, List<String> wanted) {
    List<Integer> given = wanted.stream().map(name -> columns.find(name, "--columns")).toList();
    if (Set.copyOf(given).size() < given.size()) {
      throw sheet
          .text()
          .origin()
          .badOption("columns", String.join(",", wanted), "different columns");
    }
    List<Integer> ends = given.isEmpty() ? ends(sheet, columns) : given.subList(0, 2);
    List<Integer> others =
        columns.where(column -> !ends.contains(column) && !columns.isIndex(column));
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
    int weight =
        given.size() == 3 ? given.get(2) : given.isEmpty() ? weight(columns, others, numbers) : -1;
    if (weight >= 0) {
      numbers.removeAll(List.of(weight));
      unread.removeAll(List.of(weight));
      numbers.add(0, weight);
    }
    if (!unread.isEmpty() && given.isEmpty()) {
      sheet.text().note("These columns were not read: %s.", quote(columns.names(unread)));
    }
    return new EdgeLayout(ends.get(0), ends.get(1), weight, numbers, direction);
  }

  static boolean isDirection(String cell) {
    return cell.equalsIgnoreCase("directed")
        || cell.equalsIgnoreCase("undirected")
        || cell.equalsIgnoreCase("mutual");
  }

  private static int weight(Columns columns, List<Integer> others, List<Integer> numbers) {
    int named = Vocabulary.weightAmong(columns.names(others));
    if (named >= 0) {
      return others.get(named);
    }
    return numbers.size() == 1 || (!numbers.isEmpty() && !columns.hasNames()) ? numbers.get(0) : -1;
  }

  private static List<Integer> ends(Sheet sheet, Columns columns) {
    Origin origin = sheet.text().origin();
    List<Integer> tails = columns.where(column -> Vocabulary.isTail(columns.name(column)));
    List<Integer> heads = columns.where(column -> Vocabulary.isHead(columns.name(column)));
    if (tails.size() > 1 || heads.size() > 1) {
      // "source,target,start,end" has times in its last two.
      tails = tails.stream().filter(column -> !columns.keyOf(column).equals("start")).toList();
      heads = heads.stream().filter(column -> !columns.keyOf(column).equals("end")).toList();
    }
    if (tails.size() == 1 && heads.size() == 1) {
      return List.of(tails.get(0), heads.get(0));
    }
    refuseOtherShapes(sheet, columns);
    List<Integer> filled = columns.where(column -> !columns.isEmpty(column));
    if (filled.size() < 2) {
      Row first = columns.body().get(0);
      throw origin.errorAt(
          first.line(),
          "%s is not a tail and a head; pass --delimiter if something else separates them, or"
              + " --format if this is no edge list",
          first.shown());
    }
    List<Integer> ids =
        filled.size() == 2
            ? filled
            : filled.stream().filter(column -> mayHoldIds(columns, column)).toList();
    // Ids such as 1.5 look like weights, and then only their place tells.
    ids = ids.size() < 2 && !columns.hasNames() ? filled : ids;
    if (ids.size() < 2
        || (ids.size() > 2 && columns.hasNames() && !firstTwoAreEnds(columns, ids))) {
      throw origin.error(
          "it is not clear which of the columns %s are the tail and the head; %s",
          quote(columns.names(filled)), CURE);
    }
    if (columns.hasNames() || !ids.subList(0, 2).equals(List.of(0, 1))) {
      sheet
          .text()
          .note(
              "Arcs were read from column %s to column %s; --columns chooses others.",
              quote(columns.name(ids.get(0))), quote(columns.name(ids.get(1))));
    }
    return ids.subList(0, 2);
  }

  private static boolean mayHoldIds(Columns columns, int column) {
    return !columns.isIndex(column)
        && Vocabulary.weightAmong(List.of(columns.name(column))) < 0
        && 4 * columns.count(column, Numbers::isFraction) < columns.body().size();
  }

  /** The ends of arcs share ids, which other columns do only by chance. */
  private static boolean firstTwoAreEnds(Columns columns, List<Integer> ids) {
    boolean numeric = columns.isNumeric(ids.get(0));
    if (numeric != columns.isNumeric(ids.get(1))) {
      return false;
    }
    List<Integer> rest = ids.subList(2, ids.size());
    if (numeric) {
      return rest.stream().noneMatch(columns::isNumeric);
    }
    Set<String> ends = new HashSet<>();
    columns.body().forEach(row -> ends.addAll(List.of(row.cell(ids.get(0)), row.cell(ids.get(1)))));
    boolean shared =
        columns.body().stream()
            .map(row -> row.cell(ids.get(0)))
            .anyMatch(id -> columns.count(ids.get(1), id::equals) > 0);
    return rest.stream()
        .allMatch(
            column ->
                columns.isNumeric(column)
                    || (shared && columns.count(column, ends::contains) == 0));
  }

  /** Adjacency lists and matrices, and names with bare spaces, would pass for edge lists. */
  private static void refuseOtherShapes(Sheet sheet, Columns columns) {
    Origin origin = sheet.text().origin();
    List<Row> body = columns.body();
    int width = columns.width();
    boolean labelled =
        width > 2
            && (body.size() == width - 1 || !sheet.isComplete())
            && IntStream.range(1, Math.min(width, body.size() + 1))
                .allMatch(
                    column ->
                        columns.isNamed(column)
                            && columns.name(column).equals(body.get(column - 1).cell(0)));
    boolean square =
        width > 2
            && body.size() == width
            && columns.where(column -> Numbers.plain(body.get(column).cell(column)) == 0).size()
                == width;
    if (labelled
        || square
        || (width > MOST_UNNAMED_COLUMNS
            && body.get(0).width() == width
            && body.size() > 1
            && body.get(1).width() == width)) {
      throw origin.error(
          "it looks like a matrix, not one arc a row; save it as an edge list, or %s", CURE);
    }
    if (!columns.hasNames()) {
      Row widest = Collections.max(body, Comparator.comparingInt(Row::width));
      for (Row row : body) {
        boolean lacksNumber = row.width() == width - 1 && Numbers.isNumber(widest.cell(width - 1));
        if (row.width() > 1 && row.width() < width && !lacksNumber && sheet.splitter().atBlanks()) {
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
