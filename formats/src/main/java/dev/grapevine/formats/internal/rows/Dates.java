package dev.grapevine.formats.internal.rows;

import java.util.regex.Pattern;

/** Tells dates and times of day by their form. It never needs their values. */
public final class Dates {
  private static final int LONGEST = 48;
  private static final String CLOCK =
      "\\d{1,2}:\\d\\d(:\\d\\d([.,]\\d+)?)? ?([ap]m)? ?(z|utc|gmt|[+-]\\d\\d(:?\\d\\d)?)?";
  private static final String MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?";
  private static final String DAY =
      "(19|20)\\d\\d[-/.]\\d\\d?[-/.]\\d\\d?|(19|20)\\d\\d-(0\\d|1[0-2])"
          + "|\\d\\d?[-/.]\\d\\d?[-/.](19|20)\\d\\d|\\d\\d?/\\d\\d?/\\d\\d"
          + "|([a-z]{3,9},? )?(\\d\\d?[ -]"
          + MONTH
          + "[ -]\\d{2,4}|"
          + MONTH
          + " +\\d\\d?(,? \\d{4})?)";

  /** The patterns, which a file with nothing like a date never compiles. */
  private static final class Forms {
    static final Pattern TIME_OF_DAY = Pattern.compile(CLOCK, Pattern.CASE_INSENSITIVE);
    static final Pattern DATE =
        Pattern.compile("(" + DAY + ")((t|_|,? +)\\d\\d?[:.]\\d\\d.*)?", Pattern.CASE_INSENSITIVE);

    private Forms() {}
  }

  private Dates() {}

  /** As in "2024-01-31", "1/31/24 9:30", "Wed Oct 10 20:19:24 +0000 2018" or "09:30:00". */
  public static boolean isDateOrTime(String cell) {
    return isTimeOfDay(cell) || (mayBeOne(cell) && Forms.DATE.matcher(cell).matches());
  }

  static boolean isTimeOfDay(String cell) {
    return mayBeOne(cell) && Forms.TIME_OF_DAY.matcher(cell).matches();
  }

  /** Rules out nearly every id, at a small part of a pattern's cost. */
  private static boolean mayBeOne(String cell) {
    boolean digit = false;
    boolean mark = false;
    for (int at = 0; at < cell.length() && cell.length() <= LONGEST; at++) {
      digit |= Character.isDigit(cell.charAt(at));
      mark |= ":-/. ".indexOf(cell.charAt(at)) >= 0;
    }
    return digit && mark;
  }
}
