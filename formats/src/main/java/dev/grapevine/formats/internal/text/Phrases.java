package dev.grapevine.formats.internal.text;

import dev.grapevine.api.graph.NodeNames;
import dev.grapevine.engine.graph.internal.Topology;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The pieces of errors and notes. A user's text in them is short, and cannot drive a terminal. */
public final class Phrases {
  private static final int LONGEST = 60;
  private static final int MOST_LISTED = 12;

  private Phrases() {}

  public static String format(String message, Object... values) {
    return String.format(Locale.ROOT, message, values);
  }

  public static String quote(String text) {
    if (text.codePointCount(0, text.length()) > LONGEST) {
      return "'" + visible(text.substring(0, text.offsetByCodePoints(0, LONGEST))) + "...'";
    }
    return "'" + visible(text) + "'";
  }

  public static String quote(List<String> texts) {
    String listed =
        texts.stream().limit(MOST_LISTED).map(Phrases::quote).collect(Collectors.joining(", "));
    return texts.size() > MOST_LISTED ? listed + ", ..." : listed;
  }

  /** Spells out the characters that would not show. */
  public static String visible(String text) {
    StringBuilder shown = new StringBuilder();
    for (int at = 0; at < text.length(); at++) {
      char letter = text.charAt(at);
      if (Character.isISOControl(letter) || Character.getType(letter) == Character.FORMAT) {
        shown.append(format("\\u%04x", (int) letter));
      } else {
        shown.append(letter);
      }
    }
    return shown.toString();
  }

  /** A number with no needless digits. */
  public static String number(double value) {
    return Double.isFinite(value) && Math.abs(value) < 1e15
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  /** Such as "has 0.5", or "has no number" for NaN. */
  public static String has(float value) {
    return Float.isNaN(value)
        ? "has no number"
        : "has " + number(Double.parseDouble(Float.toString(value)));
  }

  /** Such as "the arc from 'a' to 'b' has 2", for one of the arcs into a node. */
  public static String arcHas(Topology topology, NodeNames names, int arc, float value) {
    int head = 0;
    while (topology.inOffsets()[head + 1] <= arc) {
      head++;
    }
    return format(
        "the arc from %s to %s %s",
        quote(names.name(topology.inNeighbors().applyAsInt(arc))),
        quote(names.name(head)),
        has(value));
  }
}
