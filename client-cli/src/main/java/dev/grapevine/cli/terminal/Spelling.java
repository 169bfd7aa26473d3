package dev.grapevine.cli.terminal;

import com.google.common.primitives.Ints;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** Guesses what a mistyped word was meant to be. */
public final class Spelling {
  private Spelling() {}

  /** Returns "; did you mean X?", or nothing if no known word is near. */
  public static String hint(String typed, Collection<String> known) {
    String word = bare(typed);
    return known.stream()
        .filter(
            candidate ->
                distance(word, bare(candidate)) <= Math.max(1, (word.length() + 1) / 3)
                    || (word.length() >= 3 && bare(candidate).startsWith(word)))
        .min(Comparator.comparingInt(candidate -> distance(word, bare(candidate))))
        .map(nearest -> "; did you mean " + nearest + "?")
        .orElse("");
  }

  private static String bare(String word) {
    return word.replaceFirst("^-+", "").toLowerCase(Locale.ROOT);
  }

  /** Counts insertions, deletions, replacements and swaps of neighbours. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Ints.min(replace, cost[i - 1][j] + 1, cost[i][j - 1] + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
