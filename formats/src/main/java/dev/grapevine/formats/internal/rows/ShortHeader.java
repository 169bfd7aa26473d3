package dev.grapevine.formats.internal.rows;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Lines up a header that has one name fewer than the rows have cells. */
final class ShortHeader {
  /** Fewer rows than this count from 1 by chance. */
  private static final int TELLING_ROWS = 5;

  private ShortHeader() {}

  /** The names, with one more for R's row names or for the time of day after a date. */
  static List<String> complete(List<String> names, List<Row> body, Sheet sheet) {
    if (body.isEmpty() || body.stream().anyMatch(row -> row.width() != names.size() + 1)) {
      return names;
    }
    List<String> all = new ArrayList<>(names);
    Row first = body.get(0);
    for (int column = 1; column < first.width() && sheet.splitter().atBlanks(); column++) {
      if (Dates.isTimeOfDay(first.cell(column)) && Dates.isDateOrTime(first.cell(column - 1))) {
        all.add(column, "time of day");
        return all;
      }
    }
    if (startsWithRowNames(body, sheet)) {
      all.add(0, "");
    }
    return all;
  }

  /** Whether the first row is a header that only its missing name for the row names gives away. */
  static boolean isAboveRowNames(Sheet sheet) {
    Row first = sheet.sample().get(0);
    List<Row> body = sheet.sample().subList(1, sheet.sample().size());
    return !first.hasNumber()
        && body.size() > 1
        && body.stream()
            .allMatch(row -> row.width() == first.width() + 1 && Numbers.whole(row.cell(0)) > 0)
        && startsWithRowNames(body, sheet);
  }

  /** R quotes its row names, or else they count from 1. */
  private static boolean startsWithRowNames(List<Row> body, Sheet sheet) {
    if (sheet.startsRowsWithQuote()) {
      boolean numbered = body.stream().allMatch(row -> Numbers.whole(row.cell(0)) > 0);
      // Two names over "a" "b" 0.5 are those of the ids, and the weight has none.
      boolean quotedIds =
          body.get(0).width() == 3
              && !Numbers.isNumber(body.get(0).cell(1))
              && Numbers.isNumber(body.get(0).cell(2));
      return (numbered || !quotedIds)
          && body.stream().map(row -> row.cell(0)).distinct().count() == body.size();
    }
    Row last = body.get(body.size() - 1);
    // Under "source target", the rows "1 2 0.5" and "2 3 0.5" have a weight with no name.
    boolean path =
        body.stream().allMatch(row -> Numbers.whole(row.cell(1)) == Numbers.whole(row.cell(0)) + 1);
    return !path
        && !(last.width() == 3
            && Numbers.isNumber(last.cell(1))
            && Numbers.isFraction(last.cell(2)))
        && countFromOne(body);
  }

  /** Whether the first cells number the rows. */
  static boolean countFromOne(List<Row> body) {
    return body.size() >= TELLING_ROWS
        && IntStream.range(0, body.size())
            .allMatch(row -> Numbers.whole(body.get(row).cell(0)) == row + 1);
  }
}
