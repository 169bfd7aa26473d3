package dev.grapevine.formats;

import dev.grapevine.formats.internal.text.Origin;
import dev.grapevine.formats.internal.text.Text;
import java.util.Locale;

/** What becomes of rows that give the same arc. */
public enum Repeats {
  FIRST,
  /** Their weights are added, where a row with no weight has 1. */
  SUM;

  /** Reads the word of {@code --repeats}. The empty text is the default. */
  public static Repeats parse(String word) {
    return switch (word.strip().toLowerCase(Locale.ROOT)) {
      case "", "first" -> FIRST;
      case "sum" -> SUM;
      default -> throw new Origin("", Text.GRAPH).badOption("repeats", word, "first or sum");
    };
  }
}
