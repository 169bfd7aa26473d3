package dev.grapevine.formats.internal.rows;

import java.util.Collection;
import java.util.Set;

/** Tells the words that tools write for no value from names, where a cell would hold a name. */
public final class NoValue {
  private static final Set<String> MARKS =
      Set.of("NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "NULL", "\\N");

  /** These are also words of the language, or signs that could be a name. */
  private static final Set<String> WORDS = Set.of("nan", "null", "-");

  private NoValue() {}

  /**
   * Whether the cell is nothing but a tool's mark, unless it stands {@link #isCode among codes}.
   */
  public static boolean isMark(String cell) {
    return MARKS.contains(cell);
  }

  /** Whether the cell is a mark, or a word that usually is one. */
  public static boolean isLikely(String cell) {
    return isMark(cell) || WORDS.contains(cell);
  }

  /**
   * Whether a cell is a code among codes, as NA is beside EU for North America or beside ZA for
   * Namibia.
   */
  public static boolean isCode(String cell, Collection<String> column) {
    return isCapitals(cell)
        && column.stream().anyMatch(other -> !other.isEmpty() && !isLikely(other))
        && column.stream()
            .allMatch(other -> other.isEmpty() || isLikely(other) || isCapitals(other));
  }

  private static boolean isCapitals(String cell) {
    return cell.length() > 1
        && cell.length() <= 5
        && cell.chars().allMatch(letter -> letter >= 'A' && letter <= 'Z');
  }
}
