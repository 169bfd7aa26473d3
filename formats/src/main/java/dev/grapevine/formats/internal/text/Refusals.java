package dev.grapevine.formats.internal.text;

import dev.grapevine.formats.internal.foreign.BinaryKinds;
import dev.grapevine.formats.internal.foreign.Foreign;
import dev.grapevine.formats.internal.foreign.TextKinds;
import dev.grapevine.formats.internal.graph.Format;
import java.util.Optional;

/** Stops a file that is in no format that is read, before it can be taken for rows. */
final class Refusals {
  private Refusals() {}

  /**
   * Refuses a file by the name of its format, or else for not being text.
   *
   * @param start its first bytes, as ISO 8859-1
   */
  static void requireKnownText(Text text, String start) {
    Origin origin = text.origin();
    String head = text.head();
    // "PAR1" and "ORC1" start binary files, but they are also genes.
    Optional<Foreign> kind = controls(start) > 0 ? BinaryKinds.of(start) : Optional.empty();
    if (kind.isEmpty()) {
      kind = TextKinds.of(head.replace("\r\n", "\n").replace('\r', '\n').stripLeading());
    }
    if (kind.isPresent()) {
      throw kind.get().refusal(origin);
    } else if (controls(head) > 2 + head.length() / 50) {
      throw origin.error(
          "it is not text; save it as CSV or another text format, or pass %s if it is text",
          origin.option("encoding"));
    } else if (!text.options().sheet().isEmpty()) {
      throw origin.error("it is text, which has no sheets; remove %s", origin.option("sheet"));
    }
    // Whoever names the delimiter knows that a table is rows, however its first id looks.
    if (text.options().delimiter().isEmpty() && !origin.field().equals(Text.GRAPH)) {
      Format.requireRows(text);
    }
  }

  private static int controls(String text) {
    int controls = 0;
    for (int at = 0; at < text.length(); at++) {
      char letter = text.charAt(at);
      controls += letter < '\t' || (letter > '\r' && letter < '\032') ? 1 : 0;
    }
    return controls;
  }
}
