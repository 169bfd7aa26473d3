package dev.grapevine.formats.internal.rows;

import java.util.List;

/**
 * Keeps the delimiters inside an id such as "(0, 1)", which NetworkX gives a grid's nodes, from
 * cutting it.
 */
final class Tuples {
  private static final String DELIMITERS = " \t,;|";

  /** Unicode keeps the characters from here on for a program's own use, so no text has them. */
  private static final char FIRST_MASK = '\ufdd0';

  private Tuples() {}

  /** Whether a line with no double quotes has a tuple for a cell. */
  static boolean occurIn(String line) {
    return line.indexOf('(') >= 0
        && line.indexOf('"') < 0
        && masked(line).indexOf(FIRST_MASK + DELIMITERS.indexOf(',')) >= 0;
  }

  static List<String> split(String line, Splitter splitter) {
    List<String> cells = splitter.split(masked(line));
    cells.replaceAll(Tuples::unmasked);
    return cells;
  }

  /** The line with other characters for the delimiters inside its tuples. */
  static String masked(String line) {
    char[] letters = line.toCharArray();
    int depth = 0;
    int start = 0;
    for (int at = 0; at < letters.length; at++) {
      if (letters[at] == '(' && (depth > 0 || at == 0 || isDelimiter(letters[at - 1]))) {
        start = depth++ == 0 ? at : start;
      } else if (letters[at] == ')' && depth > 0 && --depth == 0) {
        for (int inside = start; inside < at; inside++) {
          int delimiter = DELIMITERS.indexOf(letters[inside]);
          letters[inside] = delimiter < 0 ? letters[inside] : (char) (FIRST_MASK + delimiter);
        }
      }
    }
    return new String(letters);
  }

  private static String unmasked(String cell) {
    String plain = cell;
    for (int index = 0; index < DELIMITERS.length(); index++) {
      plain = plain.replace((char) (FIRST_MASK + index), DELIMITERS.charAt(index));
    }
    return plain;
  }

  private static boolean isDelimiter(char letter) {
    return DELIMITERS.indexOf(letter) >= 0;
  }
}
