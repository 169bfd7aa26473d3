package dev.grapevine.formats.internal.graph;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.text.Text;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Ids are text, so a slip of the hand or of a spreadsheet splits a node or merges several. This
 * notes the first id of each suspect kind, and changes none.
 */
final class DoubtfulIds {
  /** Beyond this many ids, comparing them would cost more memory than a hint is worth. */
  private static final int MOST_COMPARED = 50_000;

  private static final int LONGEST_COMPARED = 100;
  private static final Pattern MEASUREMENT =
      Pattern.compile("0[.,]\\d+|\\d([.,]\\d+)?[eE][+-]\\d+");

  private final Text text;
  private final Map<String, String> bySpelling = new HashMap<>();
  private boolean sawMissing;
  private boolean sawMeasurement;
  private boolean sawList;
  private boolean sawAlike;

  DoubtfulIds(Text text) {
    this.text = text;
  }

  /** Takes an id that is new, and is not a plain number. */
  void add(String id) {
    if (id.length() > LONGEST_COMPARED) {
      return;
    }
    if (!sawMissing
        && (Numbers.isMissing(id) || id.equals("-1") || Numbers.isSpreadsheetError(id))) {
      sawMissing = true;
      text.note("%s was read as a node; if it stands for no value, remove its rows.", quote(id));
    }
    if (!sawMeasurement && Character.isDigit(id.charAt(0)) && MEASUREMENT.matcher(id).matches()) {
      sawMeasurement = true;
      text.note(
          "The id %s looks like a weight, or like a long id that a spreadsheet has rounded; check"
              + " the file and --columns.",
          quote(id));
    }
    if (isPlain(id)) {
      return;
    }
    if (!sawList && (id.indexOf(';') > 0 || id.indexOf('|') > 0)) {
      sawList = true;
      text.note("%s was read as one node; if it lists several, give each a row.", quote(id));
    }
    if (bySpelling.size() < MOST_COMPARED) {
      String spelling = spelling(id);
      if (!spelling.equals(id)) {
        String earlier = bySpelling.putIfAbsent(spelling, id);
        if (earlier != null) {
          noteAlike(earlier, id);
        }
      }
    }
  }

  /** Compares the ids with the plain spellings, once all are known. */
  void finish(Predicate<String> isId) {
    bySpelling.entrySet().stream()
        .filter(entry -> isId.test(entry.getKey()))
        .findFirst()
        .ifPresent(entry -> noteAlike(entry.getKey(), entry.getValue()));
    bySpelling.clear();
  }

  /** Most ids are their own spelling, which this shows at a small part of the cost. */
  private static boolean isPlain(String id) {
    for (int at = 0; at < id.length(); at++) {
      char letter = id.charAt(at);
      if (!((letter >= 'a' && letter <= 'z')
          || (letter >= '0' && letter <= '9')
          || letter == '_')) {
        return false;
      }
    }
    return true;
  }

  private void noteAlike(String one, String other) {
    if (!sawAlike) {
      sawAlike = true;
      text.note("The ids %s and %s look alike, but are separate nodes.", quote(one), quote(other));
    }
  }

  /**
   * An id without its letter case, the form of its accents and quotes, a first @, and a final "."
   * or ".0".
   */
  private static String spelling(String id) {
    String plain =
        Normalizer.normalize(id, Normalizer.Form.NFKC)
            .strip()
            .toLowerCase(Locale.ROOT)
            .replace('’', '\'');
    // An address in a mail's header may follow its owner's name.
    int bracket = plain.endsWith(">") && plain.contains("@") ? plain.lastIndexOf('<') : -1;
    plain = bracket < 0 ? plain : plain.substring(bracket + 1, plain.length() - 1);
    plain = plain.startsWith("@") ? plain.substring(1) : plain;
    return plain.endsWith(".") ? plain.substring(0, plain.length() - 1) : Numbers.unpointed(plain);
  }
}
