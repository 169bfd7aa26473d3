package dev.grapevine.formats.internal.rows;

import dev.grapevine.formats.internal.text.Lines;
import dev.grapevine.formats.internal.text.Origin;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;

/** Finds what separates the cells of a file. */
final class Delimiters {
  /** The rarer a character is inside a value, the earlier it stands. */
  private static final String CANDIDATES = "\t;,|";

  private Delimiters() {}

  static Splitter named(String option, Origin origin) {
    return switch (option.toLowerCase(Locale.ROOT)) {
      case "tab", "\\t" -> new Splitter('\t');
      case "space" -> Splitter.BLANKS;
      default -> {
        if (option.length() != 1 || "\"\r\n".contains(option)) {
          throw origin.badOption("delimiter", option, "one character, tab or space");
        }
        yield new Splitter(option.charAt(0));
      }
    };
  }

  /** The candidate that cuts the most lines, if it cuts enough of them, or else blanks. */
  static Splitter detect(List<String> lines, Predicate<String> isKey) {
    long wholeKeys = lines.stream().map(Lines::trim).filter(isKey).count();
    if (wholeKeys > 0 && 2 * wholeKeys >= lines.size()) {
      return Splitter.NONE;
    }
    if (2 * lines.stream().filter(Tuples::occurIn).count() > lines.size()) {
      return new Splitter(among(lines.stream().map(Tuples::masked).toList()).delimiter(), true);
    }
    return among(lines);
  }

  private static Splitter among(List<String> lines) {
    Splitter best = Splitter.BLANKS;
    int most = 0;
    for (int index = 0; index < CANDIDATES.length(); index++) {
      Splitter candidate = new Splitter(CANDIDATES.charAt(index));
      int cut = linesCut(lines, candidate);
      if (cut > most) {
        best = candidate;
        most = cut;
      }
    }
    if (most == 0) {
      return Splitter.BLANKS;
    }
    List<String> starts = startsOfRows(lines, best);
    most = linesCut(starts, best);
    if (2 * most <= starts.size() && most < linesCut(starts, Splitter.BLANKS)) {
      return Splitter.BLANKS;
    }
    return blanksFitBetter(lines, best) ? Splitter.BLANKS : best;
  }

  /** The lines without those that go on with a quoted cell, such as the text of a post. */
  private static List<String> startsOfRows(List<String> lines, Splitter splitter) {
    List<String> starts = new ArrayList<>();
    boolean open = false;
    int whole = 0;
    for (int index = 0; index < lines.size(); index++) {
      if (!open) {
        starts.add(lines.get(index));
      }
      boolean wasOpen = open;
      open = splitter.endsInQuotes(lines.get(index), open);
      whole += wasOpen && !open ? 1 : 0;
    }
    // A quote that never closes says nothing.
    return whole > 0 ? starts : lines;
  }

  private static int linesCut(List<String> lines, Splitter splitter) {
    int cut = 0;
    for (String line : lines) {
      boolean isCut =
          splitter.atBlanks()
              ? splitter.split(line).size() > 1
              : hasOutsideQuotes(line, splitter.delimiter());
      cut += isCut ? 1 : 0;
    }
    return cut;
  }

  private static boolean hasOutsideQuotes(String line, char delimiter) {
    boolean quoted = false;
    for (int at = 0; at < line.length(); at++) {
      if (line.charAt(at) == '"') {
        quoted = !quoted && line.indexOf('"', at + 1) >= 0;
      } else if (line.charAt(at) == delimiter && !quoted) {
        return true;
      }
    }
    return false;
  }

  private static boolean blanksFitBetter(List<String> lines, Splitter best) {
    return switch (best.delimiter()) {
      case ',' -> commasAreDecimal(lines);
      case '\t' -> tabsAreJustBlanks(lines, best);
      default -> false;
    };
  }

  /** As in "a b 0,5". */
  private static boolean commasAreDecimal(List<String> lines) {
    for (String line : lines) {
      List<String> words = Splitter.BLANKS.split(line);
      for (int index = 0; index < words.size(); index++) {
        String word = words.get(index);
        boolean decimal = index > 0 && !word.startsWith(",") && !word.endsWith(",");
        if (word.contains(",") && !(decimal && Numbers.isNumber(word))) {
          return false;
        }
      }
    }
    return true;
  }

  /** As where tabs line up columns, or stand among spaces: then only blanks give even rows. */
  private static boolean tabsAreJustBlanks(List<String> lines, Splitter tabs) {
    Set<Integer> tabWidths = new HashSet<>();
    Set<Integer> blankWidths = new HashSet<>();
    boolean spacesBetweenNumbers = false;
    int first = 0;
    while (lines.get(first).indexOf('\t') < 0) {
      first++;
    }
    // Whatever stands above the first tab may be a title, unless it is a row of numbers.
    for (int index = 0; index < lines.size(); index++) {
      List<String> words = Splitter.BLANKS.split(lines.get(index));
      boolean numbers = words.stream().allMatch(Numbers::isNumber);
      if (index >= first || numbers) {
        List<String> cells = tabs.split(Lines.trim(lines.get(index)));
        tabWidths.add(cells.size());
        blankWidths.add(words.size());
        spacesBetweenNumbers |=
            numbers
                && cells.stream().anyMatch(cell -> cell.contains(" ") && !Numbers.isNumber(cell));
      }
    }
    return spacesBetweenNumbers || (blankWidths.size() == 1 && tabWidths.size() > 1);
  }
}
