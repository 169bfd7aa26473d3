package dev.grapevine.server.internal.errors;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Collectors;

/** The pieces that messages are made of. */
public final class Wording {
  private static final int LONGEST_QUOTE = 100;
  private static final int MOST_LISTED = 12;

  private Wording() {}

  /** A client's text in quotes: short, on one line, and harmless in a log or a terminal. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("'");
    text.codePoints()
        .limit(LONGEST_QUOTE)
        .map(c -> Character.isISOControl(c) || Character.getType(c) == Character.FORMAT ? '?' : c)
        .forEach(quoted::appendCodePoint);
    return quoted + (text.codePointCount(0, text.length()) > LONGEST_QUOTE ? "...'" : "'");
  }

  /** The cure for an unknown name: the nearest known one, or else a list of them. */
  public static String suggest(String unknown, Collection<String> known) {
    if (known.isEmpty()) {
      return "there are none";
    }
    if (unknown.length() <= LONGEST_QUOTE) {
      String typed = unknown.toLowerCase(Locale.ROOT);
      String nearest = Collections.min(known, Comparator.comparingInt(n -> distance(typed, n)));
      if (distance(typed, nearest) <= (typed.length() + 2) / 3) {
        return "did you mean " + quote(nearest) + "?";
      }
    }
    return "choose from "
        + known.stream().limit(MOST_LISTED).collect(Collectors.joining(", "))
        + (known.size() > MOST_LISTED ? ", ..." : "");
  }

  /** A number as people write it: 50, not 50.0. */
  public static String number(double value) {
    return Double.isFinite(value) && Math.abs(value) < 1e15 && Math.abs(value) > 1e-15
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : String.valueOf(value).replace("0.0", "0");
  }

  /** A size, rounded up to whole mebibytes. */
  public static String mebibytes(long bytes) {
    return String.format(Locale.ROOT, "%,.0f MiB", Math.ceil(bytes / (double) (1 << 20)));
  }

  /** A time as the options take it, such as 1h30m or 0.5s. */
  public static String time(Duration time) {
    return time.toString().substring("PT".length()).toLowerCase(Locale.ROOT);
  }

  /** Edits between two texts, where swapping two neighbors is one edit. */
  private static int distance(String typed, String name) {
    String known = name.toLowerCase(Locale.ROOT);
    int[][] edits = new int[typed.length() + 1][known.length() + 1];
    for (int i = 0; i <= typed.length(); i++) {
      for (int j = 0; j <= known.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replace = edits[i - 1][j - 1] + (typed.charAt(i - 1) == known.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replace, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && typed.charAt(i - 1) == known.charAt(j - 2)
            && typed.charAt(i - 2) == known.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[typed.length()][known.length()];
  }
}
