package dev.grapevine.formats.internal.edgelist;

import java.util.function.BiConsumer;

/** Reads the attributes that NetworkX writes after an edge, such as {@code {'weight': 0.5}}. */
final class PythonDictionary {
  private PythonDictionary() {}

  /** Visits each key and value of the outermost level, both without quotes. */
  static void forEach(String dictionary, BiConsumer<String, String> visitor) {
    int depth = 0;
    int start = 1;
    int colon = -1;
    char quote = 0;
    for (int at = 0; at < dictionary.length(); at++) {
      char letter = dictionary.charAt(at);
      if (quote != 0) {
        at += letter == '\\' ? 1 : 0;
        quote = letter == quote ? 0 : quote;
      } else if (letter == '\'' || letter == '"') {
        quote = letter;
      } else if ("{[(".indexOf(letter) >= 0) {
        depth++;
      } else if (depth == 1 && letter == ':') {
        colon = at;
      } else if (depth == 1 && (letter == ',' || letter == '}')) {
        if (colon >= start) {
          visitor.accept(
              bare(dictionary.substring(start, colon)), bare(dictionary.substring(colon + 1, at)));
        }
        start = at + 1;
      } else if ("}])".indexOf(letter) >= 0) {
        depth--;
      }
    }
  }

  private static String bare(String literal) {
    String text = literal.strip();
    if (text.startsWith("np.") && text.endsWith(")") && text.contains("(")) {
      // NumPy 2 prints its numbers as np.float64(0.5).
      text = text.substring(text.indexOf('(') + 1, text.length() - 1);
    }
    boolean quoted = text.length() > 1 && (text.startsWith("'") || text.startsWith("\""));
    return quoted ? text.substring(1, text.length() - 1) : text;
  }
}
