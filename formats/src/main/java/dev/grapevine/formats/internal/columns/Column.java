package dev.grapevine.formats.internal.columns;

import dev.grapevine.formats.internal.columns.ColumnName.Kind;
import dev.grapevine.formats.internal.rows.Dates;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** One column's name, and what its values in some rows are like. */
final class Column {
  private static final Set<String> FLAGS = Set.of("true", "false", "yes", "no");

  /** Seconds since 1970, from the year 1990 to 2040. */
  private static final double FIRST_EPOCH = 6.3e8;

  private static final double LAST_EPOCH = 2.2e9;

  /** Ratings, signs and small counts go no higher. */
  private static final int TOP_OF_SCALE = 10;

  private final int index;
  private final ColumnName name;
  private final boolean rowNames;
  private final List<Row> rows;
  private final Map<String, Integer> ids = new HashMap<>();

  /** In increasing order. */
  private final double[] numbers;

  private int filled;
  private int numbered;
  private int fractions;
  private int dates;
  private int flags;
  private int rises;
  private int falls;

  Column(int index, ColumnName name, boolean rowNames, List<Row> rows) {
    this.index = index;
    this.rows = rows;
    this.name = name;
    this.rowNames = rowNames;
    double[] inOrder = new double[rows.size()];
    for (Row row : rows) {
      if (!Numbers.isMissing(row.cell(index))) {
        add(row.cell(index), inOrder);
      }
    }
    numbers = Arrays.copyOf(inOrder, numbered);
    Arrays.sort(numbers);
  }

  int index() {
    return index;
  }

  ColumnName name() {
    return name;
  }

  List<Row> rows() {
    return rows;
  }

  /** How often each value comes, in a spelling that is the same in every column. */
  Map<String, Integer> ids() {
    return ids;
  }

  String idIn(Row row) {
    return id(row.cell(index));
  }

  int filled() {
    return filled;
  }

  /** How many different cells pass a test. */
  int distinct(Predicate<String> test) {
    return (int) rows.stream().map(row -> row.cell(index)).distinct().filter(test).count();
  }

  boolean isEmpty() {
    return filled == 0;
  }

  boolean isRowNames() {
    return rowNames;
  }

  boolean isNumeric() {
    return 2 * numbers.length > filled;
  }

  /** Whether most values are several words. */
  boolean isPhrases() {
    return 2 * count(id -> id.indexOf(' ') > 0) > filled;
  }

  /** Whether the numbers are counts, under a name such as "followers" or "friends". */
  boolean countsPeople() {
    return isNumeric() && name.isRole() && name.isPlural();
  }

  /** How many cells have an id that passes a test. */
  int count(Predicate<String> test) {
    int count = 0;
    for (Map.Entry<String, Integer> id : ids.entrySet()) {
      count += test.test(id.getKey()) ? id.getValue() : 0;
    }
    return count;
  }

  boolean hasFractions() {
    return fractions > 0;
  }

  boolean isDates() {
    return 2 * dates > filled;
  }

  /** Whether nothing in the name or the values rules nodes out. */
  boolean mayHoldNodes() {
    return !isEmpty()
        && !rowNames
        && name.kind() != Kind.MEASURE
        && !isTime()
        && 4 * fractions < filled
        && flags < filled;
  }

  /** Whether the name or the form of the values leaves no doubt that they are times. */
  boolean isTime() {
    boolean span = name.key().equals("start") || name.key().equals("end");
    return name.kind() == Kind.TIME || isDates() || (span && isClockLike());
  }

  /** Whether the numbers could be seconds, or their parts, since 1970, or days such as 20240131. */
  boolean isClockLike() {
    return isWithin(FIRST_EPOCH, LAST_EPOCH)
        || isWithin(1e3 * FIRST_EPOCH, 1e3 * LAST_EPOCH)
        || isWithin(1e6 * FIRST_EPOCH, 1e6 * LAST_EPOCH)
        || (isWithin(19_000_101, 21_001_231) && Arrays.stream(numbers).allMatch(Column::isDay));
  }

  /** Whether the numbers are too long to be a measure of anything, as the ids of tweets are. */
  boolean isHuge() {
    return fractions == 0 && isWithin(1e13, 2e19);
  }

  /** Whether the numbers rise or fall throughout, but for the few rows that a log has late. */
  boolean isSorted() {
    return isNumeric() && rises + falls > 1 && 20 * Math.min(rises, falls) <= rises + falls;
  }

  /** Whether each row has the next number. */
  boolean countsRows() {
    return isSorted()
        && falls == 0
        && isAllDistinct()
        && numbers[numbers.length - 1] - numbers[0] == filled - 1;
  }

  boolean rises() {
    return rises > falls;
  }

  boolean isSmallScale() {
    return isWithin(-TOP_OF_SCALE, TOP_OF_SCALE);
  }

  boolean isAllDistinct() {
    return ids.size() == filled;
  }

  boolean isWithin(double least, double most) {
    return isNumeric() && numbers[0] >= least && numbers[numbers.length - 1] <= most;
  }

  /** Whether both hold words, or both hold numbers of one size. */
  boolean resembles(Column other) {
    if (!isNumeric() || !other.isNumeric()) {
      return isNumeric() == other.isNumeric();
    }
    return Math.max(size(), other.size()) <= 4 * Math.min(size(), other.size());
  }

  /** The median, raised so that all small numbers are of one size. */
  private double size() {
    return Math.abs(numbers[numbers.length / 2]) + TOP_OF_SCALE;
  }

  private void add(String cell, double[] inOrder) {
    filled++;
    ids.merge(id(cell), 1, Integer::sum);
    double number = Numbers.programmatic(cell);
    if (Double.isNaN(number)) {
      dates += Dates.isDateOrTime(cell) ? 1 : 0;
      flags += FLAGS.contains(id(cell)) ? 1 : 0;
      fractions += Numbers.isFraction(cell) ? 1 : 0;
      return;
    }
    fractions += number != Math.rint(number) || cell.endsWith("%") ? 1 : 0;
    if (numbered > 0) {
      rises += number > inOrder[numbered - 1] ? 1 : 0;
      falls += number < inOrder[numbered - 1] ? 1 : 0;
    }
    inOrder[numbered++] = number;
  }

  private static String id(String cell) {
    return Numbers.whole(cell) >= 0
        ? cell
        : Numbers.unpointed(cell.startsWith("@") ? cell.substring(1) : cell)
            .toLowerCase(Locale.ROOT);
  }

  private static boolean isDay(double number) {
    long month = (long) number / 100 % 100;
    long day = (long) number % 100;
    return month >= 1 && month <= 12 && day >= 1 && day <= 31;
  }
}
