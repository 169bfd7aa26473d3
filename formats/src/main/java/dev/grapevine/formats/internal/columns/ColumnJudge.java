package dev.grapevine.formats.internal.columns;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.api.InputException;
import dev.grapevine.formats.internal.columns.ColumnName.Kind;
import dev.grapevine.formats.internal.graph.Vocabulary;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.rows.Sheet;
import dev.grapevine.formats.internal.text.Origin;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Decides which columns hold the nodes and the weights, for edge lists and tables alike. It judges
 * by the first rows where they leave no doubt, and else by a {@link Survey}. Where the evidence is
 * weak it refuses, and names the option that settles the matter.
 */
public final class ColumnJudge {
  private static final String CURE = "pass --columns TAIL,HEAD or TAIL,HEAD,WEIGHT";

  /** Columns further right are used only if an option names them. */
  private static final int MOST_JUDGED = 1 << 10;

  /** So many different values are not in order by chance. */
  private static final int TELLING_VALUES = 5;

  /** In fewer rows than this, the ends of arcs may share no id by chance. */
  static final int TELLING_ROWS = 20;

  private final Sheet sheet;
  private final Columns columns;
  private final Origin origin;
  private List<Row> rows;
  private List<Column> all;
  private boolean surveyed;

  public ColumnJudge(Sheet sheet, Columns columns) {
    this.sheet = sheet;
    this.columns = columns;
    origin = sheet.text().origin();
    rows = columns.body();
    all = profile(columns, rows);
    surveyed = sheet.isComplete();
  }

  /** The rows by which it has judged. */
  public List<Row> rows() {
    return rows;
  }

  /** The ends of the arcs, if the header names them. */
  public Optional<Ends> namedEnds() throws IOException {
    List<Column> open = all.stream().filter(each -> each.mayHoldNodes() || each.isEmpty()).toList();
    if (open.stream().anyMatch(Column::isEmpty)
        || (open.size() > 2 && !new EndsByValue(open).isPlain())) {
      survey();
    }
    List<Pair> offers = columns.hasNames() ? new EndsByName(all).offers() : List.of();
    if (offers.size() > 1) {
      List<String> choices = offers.stream().map(this::ends).map(this::asOption).toList();
      throw origin.error(
          "the arcs could be any of %s; pass one of them as --columns", quote(choices));
    }
    return offers.stream().findFirst().map(this::ends);
  }

  /** The ends of the arcs, where {@link #namedEnds} found none. */
  public Ends unnamedEnds() {
    List<Column> filled = all.stream().filter(this::isFilled).toList();
    if (filled.size() < 2) {
      Row first = rows.get(0);
      throw origin.errorAt(
          first.line(),
          "%s is not a tail and a head; pass --delimiter if something else separates them, or"
              + " --format if this is no edge list",
          first.shown());
    }
    List<Column> holders = filled.size() == 2 ? filled : holders();
    // Ids such as 1.5 look like weights, and then only their place tells.
    holders = holders.size() < 2 && !columns.hasNames() ? filled : holders;
    if (holders.size() < 2) {
      throw unclearEnds(filled);
    }
    EndsByValue values = new EndsByValue(holders);
    Pair pair = values.choose(columns.hasNames()).orElseThrow(() -> unclearEnds(filled));
    if (pair.left().isTime() != pair.right().isTime()) {
      throw origin.error(
          "column %s holds times, and so no arcs are left; if its values are nodes, %s",
          quote(columns.name((pair.left().isTime() ? pair.left() : pair.right()).index())), CURE);
    }
    if (columns.hasNames()) {
      doubtOtherTables(pair, filled);
    }
    boolean guessed =
        columns.hasNames() || pair.right().index() > 1 || (surveyed && values.restsOnPlace());
    if (guessed && (surveyed || !pair.isOfOneType())) {
      noteSides(pair);
    }
    return Ends.of(
        pair.left().index(),
        pair.left().name(),
        pair.right().index(),
        pair.right().name(),
        guessed);
  }

  /**
   * The column of weights, or -1. It is named so, or is the only column of numbers, or with no
   * header the first. Times and ids are no weights.
   *
   * @param others the columns beside the ends
   * @param numeric those of them that hold numbers
   */
  public int weight(Ends ends, List<Integer> others, List<Integer> numeric) {
    int named = Vocabulary.weightAmong(columns.names(others));
    if (named >= 0) {
      return others.get(named);
    }
    List<Column> numbers =
        numeric.stream().filter(index -> index < all.size()).map(all::get).toList();
    for (Column column : numbers) {
      boolean offered = !columns.hasNames() || numbers.size() == 1 || column.name().isTally();
      if (offered && isMeasure(column, ends)) {
        return column.index();
      }
    }
    return -1;
  }

  /** Whether a column's name says that it is no weight, so that leaving it out is no guess. */
  public boolean isPlainlyNoWeight(int index) {
    return index < all.size() && !all.get(index).name().mayBeWeight();
  }

  /**
   * The key of a table: the column that finds the nodes.
   *
   * @param isKeyName whether a column has a usual name for a key
   * @param isValue whether a column is known to hold the table's values
   */
  public int key(Predicate<String> isNode, IntPredicate isKeyName, IntPredicate isValue)
      throws IOException {
    KeyByValue choice = new KeyByValue(all, isNode, isKeyName, isValue);
    if (!choice.isPlain()) {
      survey();
      choice = new KeyByValue(all, isNode, isKeyName, isValue);
    }
    Column key =
        choice
            .choose()
            .orElseThrow(
                () ->
                    origin.error(
                        "it is not clear which of the columns %s has the nodes; pass %s",
                        quote(names(all.stream().filter(this::isFilled).toList())),
                        origin.option("key")));
    if (choice.isGuess(key)) {
      sheet
          .text()
          .note(
              "Nodes were read from column %s; %s chooses another.",
              quote(columns.name(key.index())), origin.option("key"));
    }
    return key.index();
  }

  /** A table of people, and a log of who took part in what, have columns of ids but no arcs. */
  private void doubtOtherTables(Pair pair, List<Column> filled) {
    if (filled.stream().anyMatch(Column::isTime) && pair.joinsNodeAndEvent()) {
      throw origin.error(
          "it looks like a log of events with one node each, not one arc a row; if %s and %s are"
              + " both nodes, %s",
          quote(columns.name(pair.left().index())),
          quote(columns.name(pair.right().index())),
          CURE);
    } else if (rows.size() < TELLING_VALUES) {
      return;
    }
    boolean wide = filled.size() > 2;
    boolean unlikeArcs = pair.isMostlyLoops() || (pair.shared() == 0 && !pair.isNamedAsNodes());
    boolean classes =
        pair.describesKey() && (!pair.isOfOneType() || pair.right().name().describes());
    Column key = filled.get(filled.get(0).isRowNames() && wide ? 1 : 0);
    if (key.name().isBareKey() && key.isAllDistinct() && ((wide && unlikeArcs) || classes)) {
      if (filled.stream().anyMatch(column -> column.name().isEnd())) {
        throw unclearEnds(filled);
      }
      throw origin.error(
          "it looks like a table with one row for each %s, not one arc a row; name the file of the"
              + " arcs, or %s",
          quote(columns.name(key.index())), CURE);
    } else if ((wide && pair.describesOneEnd()) || hasStrayEnd(pair)) {
      throw unclearEnds(filled);
    } else if (pair.describesKey()) {
      sheet
          .text()
          .note(
              "Each %s seems to have just one row, as in a table of people; check that this is the"
                  + " file of the arcs.",
              quote(columns.name(pair.left().index())));
    }
  }

  /** Whether a "source" or "parent_id", among many columns, shares no id with the people. */
  private boolean hasStrayEnd(Pair pair) {
    return rows.size() >= TELLING_ROWS
        && pair.shared() == 0
        && pair.left().name().isEnd() != pair.right().name().isEnd()
        && all.stream().filter(Column::mayHoldNodes).count() > 2;
  }

  /** Warns of a column that calls the rows retweets or replies, which run against influence. */
  public void noteActs(Ends ends) {
    for (Column column : all) {
      if (column.index() != ends.first()
          && column.index() != ends.second()
          && !column.isNumeric()
          && 2 * column.count(ColumnName::isAct) > rows.size()) {
        sheet
            .text()
            .note(
                "By column %s, the rows are retweets, replies or the like. If each %s acted on its"
                    + " %s, influence runs the other way; pass --reverse.",
                quote(columns.name(column.index())),
                quote(columns.name(ends.first())),
                quote(columns.name(ends.second())));
        return;
      }
    }
  }

  private void noteSides(Pair pair) {
    String left = quote(columns.name(pair.left().index()));
    String right = quote(columns.name(pair.right().index()));
    if (pair.shared() == 0 && (rows.size() >= TELLING_ROWS || !pair.isOfOneType())) {
      sheet
          .text()
          .note(
              "Columns %s and %s seem to share no id; then influence goes just one step.",
              left, right);
    } else if (pair.shared() > 0
        && pair.left().name().isNode()
        && pair.right().name().kind() == Kind.CONTENT) {
      sheet
          .text()
          .note(
              "An id that is in both %s and %s is one node; a prefix keeps them apart.",
              left, right);
    }
  }

  /**
   * The columns that may hold nodes; but not the ids of tweets or their texts, if others remain.
   */
  private List<Column> holders() {
    List<Column> holders =
        all.stream().filter(each -> each.mayHoldNodes() && !each.countsPeople()).toList();
    List<Column> likelier =
        holders.stream()
            .filter(each -> each.name().kind() != Kind.ROW_ID && each.name().kind() != Kind.CONTENT)
            .toList();
    if (likelier.size() < 2
        || likelier.size() == holders.size()
        || new EndsByValue(holders).startsWithBestPair()) {
      return holders;
    }
    // A first column "id" may be an end itself, or the key of a table that is no edge list.
    Pair pair = Pair.of(likelier.get(0), likelier.get(1));
    return pair.shared() > 0 || pair.isNamedAsNodes() || likelier.size() > 2 ? likelier : holders;
  }

  private boolean isMeasure(Column column, Ends ends) {
    if (column.isTime() || !column.name().mayBeWeight()) {
      return false;
    } else if (column.name().kind() == Kind.MEASURE) {
      return true;
    } else if (column.isClockLike() || column.isHuge()) {
      return false;
    } else if (column.hasFractions()) {
      // A short list of probabilities is often in order too.
      boolean probabilities = column.isWithin(Double.MIN_VALUE, 1);
      boolean leads =
          column.index() < ends.first()
              && column.isSorted()
              && column.ids().size() >= TELLING_VALUES;
      return !(leads && !probabilities && !columns.hasNames())
          && !(column.ids().size() >= TELLING_ROWS && isSteps(column, ends));
    }
    // After a word such as "retweet", numbers that are often 0 describe the event.
    boolean flag =
        !columns.hasNames()
            && column.ids().containsKey("0")
            && column.index() > ends.second() + 1
            && !all.get(column.index() - 1).isNumeric();
    // Whole numbers that stand before a node are times, or number the rows.
    boolean leads = !columns.hasNames() && column.index() < ends.second();
    return !flag && !leads && !isSteps(column, ends);
  }

  /** Whether sorted numbers count time: a list that is sorted by weight has each arc once. */
  private boolean isSteps(Column column, Ends ends) {
    if (!column.isSorted() || column.ids().size() < TELLING_VALUES) {
      return false;
    }
    long arcs =
        rows.stream()
            .map(row -> List.of(row.cell(ends.first()), row.cell(ends.second())))
            .distinct()
            .count();
    return 10 * arcs <= 9L * rows.size()
        || (column.rises() && column.isWithin(1000, Double.MAX_VALUE));
  }

  private Ends ends(Pair pair) {
    boolean tailIsRight =
        pair.left().name().kind() == Kind.HEAD && pair.right().name().kind() == Kind.TAIL;
    Column first = tailIsRight ? pair.right() : pair.left();
    Column second = tailIsRight ? pair.left() : pair.right();
    boolean plain = first.name().kind() == Kind.TAIL && second.name().kind() == Kind.HEAD;
    // Knowledge graphs write "head,tail" for an arc that starts at the head.
    boolean doubtful = tailIsRight && first.name().key().equals("tail");
    return Ends.of(first.index(), first.name(), second.index(), second.name(), !plain || doubtful);
  }

  private String asOption(Ends ends) {
    return ends.flow() == Ends.Flow.BACKWARD
        ? columns.name(ends.second()) + "," + columns.name(ends.first())
        : columns.name(ends.first()) + "," + columns.name(ends.second());
  }

  private InputException unclearEnds(List<Column> among) {
    return origin.error(
        "it is not clear which of the columns %s are the tail and the head; %s",
        quote(names(among)), CURE);
  }

  private List<String> names(List<Column> some) {
    return columns.names(some.stream().map(Column::index).toList());
  }

  /** Whether the column has any cell, be it only a word for no value. */
  private boolean isFilled(Column column) {
    return !column.isEmpty()
        || !columns.isEmpty(column.index())
        || (column.name().isNode() && all.size() == 2);
  }

  private void survey() throws IOException {
    if (!surveyed) {
      surveyed = true;
      rows = Survey.rows(sheet, columns);
      all = profile(columns, rows);
    }
  }

  private static List<Column> profile(Columns columns, List<Row> rows) {
    int judged = Math.min(MOST_JUDGED, columns.width());
    List<ColumnName> names =
        ColumnName.of(
            IntStream.range(0, judged)
                .mapToObj(index -> columns.isNamed(index) ? columns.name(index) : "")
                .toList());
    return IntStream.range(0, judged)
        .mapToObj(index -> new Column(index, names.get(index), columns.isIndex(index), rows))
        .toList();
  }
}
