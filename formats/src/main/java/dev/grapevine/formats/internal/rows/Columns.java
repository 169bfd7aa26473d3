package dev.grapevine.formats.internal.rows;

import static dev.grapevine.formats.internal.text.Phrases.format;
import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.api.InputException;
import dev.grapevine.formats.internal.text.Text;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The body of a sheet: where it starts, below any title and header, and what its columns hold. */
public final class Columns {
  private static final int MOST_ROWS_ABOVE = 12;

  private final Text text;
  private final List<Row> body;
  private final List<String> names;
  private final List<String> headerCells;
  private final List<String> notes = new ArrayList<>();
  private final long lastLineAbove;
  private final int width;
  private final boolean numbered;

  private Columns(Sheet sheet, int start, @Nullable Row header, List<String> names) {
    List<Row> sample = sheet.sample();
    text = sheet.text();
    headerCells = header == null || header.hasNumber() ? List.of() : header.cells();
    lastLineAbove = start == 0 ? 0 : sample.get(start - 1).line();
    body = sample.stream().filter(this::isData).toList();
    this.names = header == null ? names : ShortHeader.complete(names, body, sheet);
    width =
        names.isEmpty() ? body.stream().mapToInt(Row::width).max().orElse(0) : this.names.size();
    numbered = width > 2 && sheet.quotesOnlyFirstCell() && ShortHeader.countFromOne(body);
    for (Row title : sample.subList(0, header == null ? start : start - 1)) {
      notes.add(format("Line %d (%s) was skipped as a title.", title.line(), title.shown()));
    }
  }

  /**
   * Finds the header, by its words or else by how it differs from the rows below it.
   *
   * @param isHeader whether a row has the words of a header
   * @param isData whether a row of words is known to be data all the same
   * @param isObvious whether a row with the words of a header is one beyond doubt, and needs no
   *     note
   */
  public static Columns detect(
      Sheet sheet, Predicate<Row> isHeader, Predicate<Row> isData, Predicate<Row> isObvious) {
    List<Row> sample = sheet.sample();
    Optional<Boolean> given = sheet.text().options().header();
    if (sample.isEmpty() || !given.orElse(true)) {
      return new Columns(sheet, 0, null, List.of());
    }
    int index = byWords(sample, isHeader);
    boolean guessed = given.isEmpty() && (index < 0 || !isObvious.test(sample.get(index)));
    if (index < 0) {
      int above = rowsUnlikeBody(sample, isData);
      if (above > 0
          && fitsAbove(sample.get(above - 1), sample.subList(above, sample.size()), sheet)) {
        index = above - 1;
      } else if (given.isPresent() || (above == 0 && ShortHeader.isAboveRowNames(sheet))) {
        index = above;
      } else {
        return new Columns(sheet, above, null, List.of());
      }
    }
    Row header = sample.get(index);
    Columns columns = new Columns(sheet, index + 1, header, header.cells());
    if (guessed) {
      columns.guessHeader(header);
    }
    return columns;
  }

  /** Takes a row that only numbers the columns as the header, and those above it as titles. */
  public static Columns underNumbers(Sheet sheet, int index) {
    Row header = sheet.sample().get(index);
    Columns columns = new Columns(sheet, index + 1, header, List.of());
    columns.guessHeader(header);
    return columns;
  }

  private void guessHeader(Row header) {
    notes.add(
        format(
            "Line %d (%s) was read as a header; if it is data, pass %s.",
            header.line(), header.shown(), text.origin().option("no-header")));
  }

  /** Takes every row as data, under names that come from elsewhere. */
  public static Columns named(Sheet sheet, List<String> names) {
    return new Columns(sheet, 0, null, names);
  }

  /** Takes the rows after the first few as data, with no names. */
  public static Columns afterRows(Sheet sheet, int count) {
    Columns columns = new Columns(sheet, count, null, List.of());
    columns.notes.clear();
    return columns;
  }

  /** A name with only its letters and digits, in lower case, so that spellings compare equal. */
  public static String key(String name) {
    StringBuilder key = new StringBuilder();
    String plain = Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    plain.codePoints().filter(Character::isLetterOrDigit).forEach(key::appendCodePoint);
    return key.toString();
  }

  /** The place of a name among others: as it is spelled, or else in any spelling. Or -1. */
  public static int indexOf(List<String> names, String name) {
    int exact = names.indexOf(name);
    return exact >= 0 || key(name).isEmpty()
        ? exact
        : names.stream().map(Columns::key).toList().indexOf(key(name));
  }

  /** Records what was skipped. */
  public void noteGuesses() {
    notes.forEach(note -> text.note("%s", note));
  }

  /** The sampled rows of data. */
  public List<Row> body() {
    return body;
  }

  /** Whether a line lies below the title and the header. */
  public boolean isInBody(long line) {
    return line > lastLineAbove;
  }

  /** Whether a row is in the body, and is not the header again, as where files were joined. */
  public boolean isData(Row row) {
    return isInBody(row.line()) && !isHeaderAgain(row);
  }

  private boolean isHeaderAgain(Row row) {
    // This runs for every row, and the first cell settles nearly all.
    return !headerCells.isEmpty()
        && row.cell(0).equalsIgnoreCase(headerCells.get(0))
        && String.join("\n", row.cells()).equalsIgnoreCase(String.join("\n", headerCells));
  }

  public int width() {
    return width;
  }

  public boolean hasNames() {
    return !names.isEmpty();
  }

  /** The column's name, or else its position from 1. */
  public String name(int column) {
    return isNamed(column) ? names.get(column) : Integer.toString(column + 1);
  }

  public List<String> names(List<Integer> columns) {
    return columns.stream().map(this::name).toList();
  }

  public boolean isNamed(int column) {
    return column < names.size() && !names.get(column).isEmpty();
  }

  /** The {@link #key} of the column's name, or the empty text. */
  public String keyOf(int column) {
    return isNamed(column) ? key(names.get(column)) : "";
  }

  /** Whether the column is the row number that pandas and R write first. */
  public boolean isIndex(int column) {
    return column == 0 && (hasNames() ? !isNamed(0) || keyOf(0).equals("unnamed0") : numbered);
  }

  /** Whether the column's name says that it holds percentages, which is then noted. */
  public boolean holdsPercentages(int column) {
    boolean percentages = name(column).contains("%") || keyOf(column).endsWith("percent");
    if (percentages) {
      text.note("Column %s was read as percentages.", quote(name(column)));
    }
    return percentages;
  }

  /** The columns that pass a test, from left to right. */
  public List<Integer> where(IntPredicate test) {
    return IntStream.range(0, width).filter(test).boxed().toList();
  }

  /** How many sampled cells of a column pass a test. */
  public int count(int column, Predicate<String> test) {
    int count = 0;
    for (Row row : body) {
      count += test.test(row.cell(column)) ? 1 : 0;
    }
    return count;
  }

  public boolean isEmpty(int column) {
    return count(column, String::isEmpty) == body.size();
  }

  /** Whether at least half of the sampled values are numbers. */
  public boolean isNumeric(int column) {
    int numbers = count(column, Numbers::isNumber);
    return numbers > 0 && 2 * numbers >= body.size() - count(column, Numbers::isMissing);
  }

  /** The column that the user named, or gave by its position from 1, in an option. */
  public int find(String wanted, String option) {
    int named = indexOf(names, wanted.strip());
    long position = Numbers.whole(wanted.strip());
    if (named < 0 && (position < 1 || position > width)) {
      throw text.origin()
          .failure(
              InputException.Reason.INVALID_PARAMETER,
              0,
              format(
                  "%s names the column %s, but the columns are %s",
                  option, quote(wanted), quote(names(where(column -> true)))));
    }
    return named >= 0 ? named : (int) position - 1;
  }

  /** Refuses a row with cells beyond the last column, since its other cells may be misplaced. */
  public void requireFit(Row row) {
    if (row.width() > width) {
      throw text.origin()
          .errorAt(
              row.line(),
              "%s has %d cells where %s %d; put quotes around a value that holds the delimiter, or"
                  + " pass %s",
              row.shown(),
              row.width(),
              hasNames() ? "the header has" : "the first rows have",
              width,
              text.origin().option("delimiter"));
    }
  }

  private static int byWords(List<Row> sample, Predicate<Row> isHeader) {
    int lastFilled = sample.get(sample.size() - 1).filled();
    int rowsLikeData = 0;
    int found = -1;
    for (int index = 0; index < Math.min(MOST_ROWS_ABOVE, sample.size()); index++) {
      Row row = sample.get(index);
      if (row.filled() >= Math.min(2, lastFilled) && isHeader.test(row)) {
        found = index;
      } else if (found >= 0) {
        break;
      } else if (row.filled() == lastFilled
          && (++rowsLikeData > 1 || Numbers.isNumber(row.cell(0)))) {
        // A title can have the shape of a row by chance, but two cannot.
        break;
      }
    }
    return found;
  }

  /** How many rows at the top are words where the rest has numbers, or fill a single cell. */
  private static int rowsUnlikeBody(List<Row> sample, Predicate<Row> isData) {
    Row last = sample.get(sample.size() - 1);
    int above = 0;
    while (above < Math.min(MOST_ROWS_ABOVE, sample.size() - 1)) {
      Row row = sample.get(above);
      List<Row> below = sample.subList(above + 1, sample.size());
      boolean lone = row.filled() == 1 && last.filled() > 1 && !row.hasNumber();
      // pandas and R leave the column of row names without a name.
      boolean unnamedIndex =
          above == 0
              && row.cell(0).isEmpty()
              && row.filled() > 1
              && below.stream().noneMatch(other -> other.cell(0).isEmpty());
      boolean failedFormula = Numbers.isSpreadsheetError(row.cell(0));
      if (!unnamedIndex
          && (failedFormula || isData.test(row) || !(lone || hasWordsOverNumbers(row, below)))) {
        break;
      }
      above++;
    }
    return above;
  }

  private static boolean hasWordsOverNumbers(Row row, List<Row> below) {
    Row last = below.get(below.size() - 1);
    if (!row.hasNumber() && hasWordOverDates(row, below)) {
      return true;
    } else if (row.hasNumber() && (row.width() == last.width() || Numbers.isNumber(row.cell(0)))) {
      return false;
    }
    // A row with a number in it is a title only if its first word is out of place.
    int columns = row.hasNumber() ? 1 : Math.min(row.width(), last.width());
    for (int column = 0; column < columns; column++) {
      int numbers = 0;
      for (Row other : below) {
        numbers += Numbers.isNumber(other.cell(column)) || !other.hasNumber() ? 1 : 0;
      }
      if (Numbers.isNumber(last.cell(column))
          && !Numbers.isMissing(row.cell(column))
          && numbers >= 0.9 * below.size()) {
        return true;
      }
    }
    return false;
  }

  private static boolean hasWordOverDates(Row row, List<Row> below) {
    return IntStream.range(0, row.width())
        .filter(
            column ->
                !Numbers.isMissing(row.cell(column))
                    && row.cell(column).chars().noneMatch(Character::isDigit))
        .anyMatch(
            column -> below.stream().allMatch(other -> Dates.isDateOrTime(other.cell(column))));
  }

  private static boolean fitsAbove(Row header, List<Row> body, Sheet sheet) {
    Row data = body.get(body.size() - 1);
    int width = ShortHeader.complete(header.cells(), body, sheet).size();
    return sheet.splitter().atBlanks()
        ? width == data.width()
        : width >= data.width() && header.filled() >= Math.min(2, data.filled());
  }
}
