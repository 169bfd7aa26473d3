package dev.grapevine.formats.internal.workbook;

import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.text.Lines;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.jspecify.annotations.Nullable;

/** Writes a cell's value as a person would type it: 7 and not 7.0, a date and not its serial. */
final class CellTexts {
  /** A spreadsheet keeps this many digits. Further ones are the noise of binary fractions. */
  private static final MathContext KEPT_DIGITS = new MathContext(15);

  private static final int LONGEST_FORMAT = 255;
  private static final int SECONDS_A_DAY = 86_400;
  private static final int DAYS_TO_YEAR_10000 = 2_958_466;
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^]]*]|general");
  private static final DateTimeFormatter DATE = DateTimeFormatter.ISO_LOCAL_DATE;
  private static final DateTimeFormatter TIME = DateTimeFormatter.ISO_LOCAL_TIME;

  private enum Style {
    PLAIN,
    /** As in "00000", for ids with leading zeros. */
    PADDED,
    PERCENT,
    DATE,
    TIME,
    DATE_AND_TIME
  }

  private final LocalDateTime dayZero;
  private final char decimalMark;
  private final Map<Integer, Style> styles = new HashMap<>();
  private String firstRounded = "";

  CellTexts(boolean from1904, char decimalMark) {
    dayZero = from1904 ? LocalDateTime.of(1904, 1, 1, 0, 0) : LocalDateTime.of(1899, 12, 30, 0, 0);
    this.decimalMark = decimalMark;
  }

  /** The text of a cell, on one line. */
  String of(@Nullable Cell cell) {
    Object value = cell == null ? null : cell.getValue();
    if (cell == null || value == null) {
      return cell != null && cell.getType() == CellType.ERROR ? "#VALUE!" : "";
    } else if (value instanceof BigDecimal number) {
      return number(cell, number.doubleValue());
    } else if (value instanceof Boolean flag) {
      return flag ? "TRUE" : "FALSE";
    }
    String text = value.toString();
    if (text.contains("_x")) {
      text =
          ESCAPE
              .matcher(text)
              .replaceAll(found -> Matcher.quoteReplacement(letter(found.group(1))));
    }
    return Lines.trim(
        text.replace("\r\n", " ").replace('\r', ' ').replace('\n', ' ').replace('\t', ' '));
  }

  /** The first cell with a whole number of more digits than a spreadsheet keeps, or nothing. */
  String firstRounded() {
    return firstRounded;
  }

  private static String letter(String hexadecimal) {
    return String.valueOf((char) Integer.parseInt(hexadecimal, 16));
  }

  private String number(Cell cell, double value) {
    String code = Objects.requireNonNullElse(cell.getDataFormatString(), "");
    Integer id = cell.getDataFormatId();
    Style style = id == null ? Style.PLAIN : styles.computeIfAbsent(id, unused -> style(id, code));
    boolean isDay = value >= 0 && value < DAYS_TO_YEAR_10000;
    if (!Double.isFinite(value)) {
      return "#NUM!";
    } else if (isDay
        && (style == Style.DATE || style == Style.TIME || style == Style.DATE_AND_TIME)) {
      long seconds = Math.round(value * SECONDS_A_DAY);
      LocalDateTime time = dayZero.plusSeconds(seconds);
      if (style == Style.TIME && seconds < SECONDS_A_DAY) {
        return TIME.format(time);
      }
      boolean dateAlone = style == Style.DATE && seconds % SECONDS_A_DAY == 0;
      return dateAlone ? DATE.format(time) : DATE.format(time) + " " + TIME.format(time);
    } else if (style == Style.PERCENT) {
      return decimal(BigDecimal.valueOf(value).movePointRight(2)) + "%";
    } else if (value != Math.rint(value)) {
      return decimal(BigDecimal.valueOf(value));
    }
    String digits = whole(cell, value);
    int zeros = style == Style.PADDED && value >= 0 ? code.length() - digits.length() : 0;
    return zeros > 0 ? "0".repeat(zeros) + digits : digits;
  }

  private String whole(Cell cell, double value) {
    if (Math.abs(value) < 1e15) {
      return Long.toString((long) value);
    }
    firstRounded = firstRounded.isEmpty() ? cell.getAddress().toString() : firstRounded;
    // Some programs write every digit, although a double cannot hold them.
    return ((BigDecimal) cell.getValue()).toBigInteger().toString();
  }

  private String decimal(BigDecimal number) {
    String text = number.round(KEPT_DIGITS).stripTrailingZeros().toPlainString();
    return Numbers.whole(text) >= 0 ? text : text.replace('.', decimalMark);
  }

  private static Style style(int id, String code) {
    if (code.isEmpty() || code.length() > LONGEST_FORMAT) {
      // The date formats of East Asia are known by their numbers alone.
      return (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? Style.DATE : Style.PLAIN;
    }
    String lower = code.toLowerCase(Locale.ROOT);
    String marks = LITERALS.matcher(lower).replaceAll("");
    boolean date = marks.contains("y") || marks.contains("d") || marks.contains("mmm");
    boolean time = marks.contains("h") || marks.contains("s") || lower.contains("[h");
    if (date || time) {
      return !time ? Style.DATE : date ? Style.DATE_AND_TIME : Style.TIME;
    } else if (marks.contains("%")) {
      return Style.PERCENT;
    }
    return code.matches("00+") ? Style.PADDED : Style.PLAIN;
  }
}
