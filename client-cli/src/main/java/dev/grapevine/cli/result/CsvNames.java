package dev.grapevine.cli.result;

import dev.grapevine.cli.terminal.CommandException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Which names a CSV file may have: any whose ending promises no other format. */
public final class CsvNames {
  private static final List<String> PLAIN = List.of("csv", "txt", "tsv", "dat", "out", "tmp");

  /** The tail of "seeds.k10", "run.0.5" or "tmp.Xa3fK9qLm2" is part of the name, and no ending. */
  private static final Pattern ENDING =
      Pattern.compile(".+\\.([a-z]{1,8}|[a-z]{2,7}\\d|h5|7z)", Pattern.DOTALL);

  /** The fewest random characters that {@code mktemp} is usually asked for. */
  private static final int RANDOM_LENGTH = 6;

  private CsvNames() {}

  /** Refuses any other name. {@code besides} tells of the other formats that the option has. */
  public static void check(String option, Path file, String besides) {
    String ending = ending(file);
    if (!ending.isEmpty() && !PLAIN.contains(ending) && !isTemporary(file, ending)) {
      throw CommandException.badInput(
          (option + " cannot write a ." + ending + " file such as " + file)
              + ("; end the name in .csv (or .txt, .tsv, .dat, .out, .tmp or nothing) for CSV"
                  + besides));
    }
  }

  /** Release 1.0 wrote commas there, and scripts may count on them. */
  static boolean promisesTabs(Path file) {
    return ending(file).equals("tsv");
  }

  private static String ending(Path file) {
    Matcher name = ENDING.matcher(String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT));
    return name.matches() ? name.group(1) : "";
  }

  private static boolean isTemporary(Path file, String ending) {
    return ending.length() >= RANDOM_LENGTH
        && file.toFile().isFile()
        && file.toFile().length() == 0;
  }
}
