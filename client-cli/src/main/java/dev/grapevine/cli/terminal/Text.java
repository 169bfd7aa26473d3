package dev.grapevine.cli.terminal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Words and numbers for people. A bound is always rounded outwards, so that it stays true. */
public final class Text {
  private static final int DIGITS = 4;

  private Text() {}

  /** Spells out the characters that a terminal would obey, or that reorder a line. */
  public static String printable(String text) {
    return escape(text, c -> isUnsafe(c) ? unicodeEscape(c) : null);
  }

  /** Cuts a text to at most this many characters. */
  public static String shorten(String text, int most) {
    return text.codePointCount(0, text.length()) <= most
        ? text
        : text.substring(0, text.offsetByCodePoints(0, Math.max(0, most - 3))) + "...";
  }

  public static String capitalize(String text) {
    return text.isEmpty() ? text : Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }

  /** Turns {@code priceOfFairness} into "price of fairness". */
  public static String words(String camelCase) {
    return camelCase.replaceAll("(?<=[a-z0-9])(?=[A-Z])", " ").toLowerCase(Locale.ROOT);
  }

  /** Turns {@code JOB_STATE_RUNNING} into "running". */
  public static String words(Enum<?> constant) {
    return constant
        .name()
        .replaceFirst("^(STOP_REASON|JOB_STATE|ERROR_REASON|PARAMETER_KIND)_", "")
        .replace('_', ' ')
        .toLowerCase(Locale.ROOT);
  }

  public static String count(long count) {
    return grouped(Long.toString(count));
  }

  /** A count with its noun, such as "1 node" or "1,005 nodes". */
  public static String count(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  /** Four significant digits, or all those before the point. */
  public static String number(double value) {
    return round(value, DIGITS, RoundingMode.HALF_EVEN);
  }

  /** For a sentence: three significant digits, or all those before the point. */
  public static String brief(double value) {
    return round(value, DIGITS - 1, RoundingMode.HALF_EVEN);
  }

  public static String lowerBound(double value) {
    return round(value, DIGITS, RoundingMode.FLOOR);
  }

  public static String upperBound(double value) {
    return round(value, DIGITS, RoundingMode.CEILING);
  }

  /** All the digits, with no exponent and no trailing zeros. */
  public static String exact(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  /** An estimated fraction as a percentage. */
  public static String percent(double fraction) {
    return percent(fraction, 1, RoundingMode.HALF_EVEN);
  }

  /** A guaranteed fraction as a percentage. */
  public static String percentAtLeast(double fraction) {
    return percent(fraction, 1, RoundingMode.FLOOR);
  }

  /** A fraction that is never exceeded, as a percentage. */
  public static String percentAtMost(double fraction) {
    return percent(fraction, 1, RoundingMode.CEILING);
  }

  /** For a sentence: a percentage with two digits, or more where those would say 100%. */
  public static String briefPercent(double fraction) {
    double percent = 100 * fraction;
    if (percent >= 99.5 && percent < 100) {
      return percentAtLeast(fraction);
    }
    return round(percent, 2, RoundingMode.HALF_EVEN) + "%";
  }

  /** A probability near 1 as a percentage, with all its nines. */
  public static String confidence(double probability) {
    int nines = (int) Math.min(12, Math.ceil(-Math.log10(1 - probability) - 1e-6));
    return percent(probability, Math.max(0, nines - 2), RoundingMode.FLOOR);
  }

  public static String seconds(double seconds) {
    BigDecimal value = BigDecimal.valueOf(seconds);
    return value.setScale(seconds < 0.1 ? 3 : seconds < 10 ? 2 : 1, RoundingMode.HALF_EVEN) + " s";
  }

  /** A span of time to the second, such as "45 s" or "2 min 05 s". */
  public static String elapsed(double seconds) {
    long whole = (long) seconds;
    if (whole < 60) {
      return whole + " s";
    }
    return whole < 3600
        ? String.format(Locale.ROOT, "%d min %02d s", whole / 60, whole % 60)
        : String.format(Locale.ROOT, "%d h %02d min", whole / 3600, whole / 60 % 60);
  }

  /** A moment in UTC, from the seconds since 1970. */
  public static String time(long epochSeconds) {
    return Instant.ofEpochSecond(epochSeconds).toString();
  }

  public static String bytes(long bytes) {
    int power = Math.min(4, (63 - Long.numberOfLeadingZeros(bytes | 1)) / 10);
    return number(bytes / Math.pow(1024, power))
        + List.of(" B", " KiB", " MiB", " GiB", " TiB").get(power);
  }

  /** Puts commas between the thousands of a number. */
  static String grouped(String number) {
    StringBuilder grouped = new StringBuilder(number);
    int end = number.contains(".") ? number.indexOf('.') : number.length();
    for (int at = end - 3; at > (number.startsWith("-") ? 1 : 0); at -= 3) {
      grouped.insert(at, ',');
    }
    return grouped.toString();
  }

  static boolean isUnsafe(int c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202e)
        || (c >= 0x2066 && c <= 0x2069);
  }

  static String unicodeEscape(int c) {
    return "\\u" + HexFormat.of().toHexDigits((char) c);
  }

  /** Replaces each character for which the function has a replacement. */
  static String escape(String text, IntFunction<@Nullable String> replacement) {
    StringBuilder escaped = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      String replaced = replacement.apply(text.charAt(i));
      if (replaced == null) {
        escaped.append(text.charAt(i));
      } else {
        escaped.append(replaced);
      }
    }
    return escaped.toString();
  }

  private static String percent(double fraction, int decimals, RoundingMode mode) {
    if (!Double.isFinite(fraction)) {
      return "-";
    }
    return BigDecimal.valueOf(fraction).movePointRight(2).setScale(decimals, mode).toPlainString()
        + "%";
  }

  private static String round(double value, int digits, RoundingMode mode) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal exact = BigDecimal.valueOf(value);
    if (Math.abs(value) >= Math.pow(10, digits - 1) && Math.abs(value) < 1e18) {
      return count(exact.setScale(0, mode).longValue());
    }
    return exact.round(new MathContext(digits, mode)).stripTrailingZeros().toPlainString();
  }
}
