package dev.grapevine.cli.serve;

import dev.grapevine.cli.terminal.CommandException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads sizes such as "512m" and "6g". */
final class Sizes {
  private static final Pattern SIZE = Pattern.compile("(?i)(\\d{1,7}(?:\\.\\d+)?) ?([mgt])i?b?");

  private Sizes() {}

  /** The bytes of an option's value, which are at least a mebibyte. */
  static long bytes(String option, String text) {
    Matcher size = SIZE.matcher(text);
    double mebibytes =
        size.matches()
            ? Double.parseDouble(size.group(1))
                * Math.pow(1024, "mgt".indexOf(size.group(2).toLowerCase(Locale.ROOT)))
            : 0;
    if (mebibytes < 1) {
      throw CommandException.badInput(
          option + " must be a size such as 512m or 6g, not '" + text + "'");
    }
    return (long) (mebibytes * (1 << 20));
  }
}
