package dev.grapevine.formats.internal.edgelist;

import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.text.Limits;
import dev.grapevine.formats.internal.text.Lines;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Cuts a cell that lists several nodes, such as the recipients of a message, but not "Lee, Ann".
 */
final class IdLists {
  private static final String SEPARATORS = ";|,";

  /** Fewer cells with spaces than this are likelier names than lists. */
  private static final int TELLING_LISTS = 10;

  private static final Set<String> PLURALS =
      Set.of(
          "recipients",
          "receivers",
          "targets",
          "mentions",
          "followers",
          "followees",
          "friends",
          "references",
          "ids",
          "users");

  /** Those of the separators that cut any cell of this column. */
  private final String separators;

  private final boolean plural;
  private final boolean mayListWords;
  private long cut;
  private long contradictions;

  /**
   * Learns from the rows whether a column lists ids that also stand alone.
   *
   * @param inIds whether separators are known to be part of the ids
   */
  IdLists(List<Row> rows, int column, int otherColumn, String nameKey, boolean inIds) {
    plural = PLURALS.stream().anyMatch(nameKey::endsWith);
    StringBuilder found = new StringBuilder();
    for (int index = 0; index < SEPARATORS.length() && !inIds; index++) {
      char separator = SEPARATORS.charAt(index);
      if (count(rows, column, separator) > 0 && count(rows, otherColumn, separator) == 0) {
        double known = knownPart(rows, column, otherColumn, separator);
        // One half of "Paris, Texas" may well be a node.
        if (plural || (separator == ',' ? known > 0.5 : known >= 0.25)) {
          found.append(separator);
        }
      }
    }
    boolean spaced =
        found.isEmpty()
            && !inIds
            && (plural
                || (count(rows, column, ' ') >= TELLING_LISTS
                    && count(rows, otherColumn, ' ') == 0));
    double known = spaced ? knownPart(rows, column, otherColumn, ' ') : 0;
    if (known > 0.5) {
      found.append(' ');
    }
    mayListWords = known >= 0.1 && known <= 0.5;
    separators = plural ? found + ";|" : found.toString();
  }

  /** Whether cells of several words were kept whole, although some of the words are ids. */
  boolean mayListWords() {
    return mayListWords;
  }

  /** Takes note of the other end of a row. */
  void compare(String otherEnd) {
    for (int index = 0; index < separators.length(); index++) {
      contradictions += otherEnd.indexOf(separators.charAt(index)) >= 0 ? 1 : 0;
    }
  }

  /** Whether the whole file has the separators at both ends, and so in its ids. */
  boolean isMisjudged() {
    return !plural && cut > 0 && 10 * contradictions > cut;
  }

  /** Whether a cell that is not empty could be a list. */
  boolean mayList(String cell) {
    return !separators.isEmpty() || cell.charAt(0) == '[' || hasTwoAddresses(cell);
  }

  /** The ids in a cell: mostly just one, and at most one more than a row may have cells. */
  List<String> split(String cell, String otherEnd) {
    if (cell.startsWith("[")
        && cell.endsWith("]")
        && !otherEnd.startsWith("[")
        && isPrintedList(cell)) {
      return parts(cell.substring(1, cell.length() - 1), ",").stream()
          .map(IdLists::unquoted)
          .toList();
    }
    if (hasTwoAddresses(cell)) {
      return addresses(cell);
    }
    List<String> ids = separators.isEmpty() ? List.of(cell) : parts(cell, separators);
    cut += ids.size() > 1 ? 1 : 0;
    return ids;
  }

  private static boolean hasTwoAddresses(String cell) {
    int at = cell.indexOf('@');
    return at >= 0 && cell.indexOf('@', at + 1) > 0;
  }

  /** As Python and JSON print one: empty, or of quoted names or of numbers. */
  private static boolean isPrintedList(String cell) {
    return "]'\"".indexOf(cell.charAt(1)) >= 0
        || cell.chars().allMatch(letter -> "[], 0123456789".indexOf(letter) >= 0);
  }

  /** Each address or handle has an @, so a part without one is the start of a name. */
  private static List<String> addresses(String cell) {
    List<String> words = parts(cell, SEPARATORS + " \t\n");
    if (words.stream()
        .allMatch(word -> word.indexOf('@') >= 0 && word.indexOf('<') < 0 && word.length() > 1)) {
      return words;
    }
    List<String> addresses = new ArrayList<>();
    int from = 0;
    boolean whole = false;
    for (int at = 0; at <= cell.length() && addresses.size() <= Limits.CELLS_IN_ROW; at++) {
      if (at == cell.length() || (whole && SEPARATORS.indexOf(cell.charAt(at)) >= 0)) {
        addresses.add(Lines.trim(cell.substring(from, at)).strip());
        from = at + 1;
        whole = false;
      } else {
        whole |= cell.charAt(at) == '@';
      }
    }
    addresses.removeIf(String::isEmpty);
    return addresses;
  }

  /** The part of the listed ids that also stand alone. */
  private static double knownPart(List<Row> rows, int column, int otherColumn, char separator) {
    Set<String> alone = new HashSet<>();
    rows.forEach(row -> alone.addAll(List.of(row.cell(column), row.cell(otherColumn))));
    int listed = 0;
    int known = 0;
    for (Row row : rows) {
      List<String> parts = parts(row.cell(column), String.valueOf(separator));
      if (parts.size() > 1) {
        listed += parts.size();
        known += (int) parts.stream().filter(alone::contains).count();
      }
    }
    return known / Math.max(1.0, listed);
  }

  private static int count(List<Row> rows, int column, char separator) {
    int count = 0;
    for (Row row : rows) {
      count += row.cell(column).indexOf(separator) >= 0 ? 1 : 0;
    }
    return count;
  }

  private static List<String> parts(String cell, String separators) {
    List<String> parts = new ArrayList<>();
    int from = 0;
    for (int at = 0; at <= cell.length() && parts.size() <= Limits.CELLS_IN_ROW; at++) {
      if (at == cell.length() || separators.indexOf(cell.charAt(at)) >= 0) {
        String part = Lines.trim(cell.substring(from, at));
        if (!part.isEmpty()) {
          parts.add(part);
        }
        from = at + 1;
      }
    }
    return parts;
  }

  private static String unquoted(String part) {
    boolean quoted =
        part.length() > 2
            && "'\"".indexOf(part.charAt(0)) >= 0
            && part.endsWith(part.substring(0, 1));
    return quoted ? part.substring(1, part.length() - 1) : part;
  }
}
