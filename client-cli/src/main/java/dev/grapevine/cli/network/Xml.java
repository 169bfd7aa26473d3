package dev.grapevine.cli.network;

import com.google.common.xml.XmlEscapers;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes any text safe in XML. */
final class Xml {
  /**
   * What XML cannot hold even as a reference, and a backslash that could pass for the start of the
   * spelling of such a character. Spelling that too keeps two ids from becoming one.
   */
  private static final Pattern SPELLED =
      Pattern.compile(
          "[\\x00-\\x08\\x0b\\x0c\\x0e-\\x1f\\x{fffe}\\x{ffff}]"
              + "|\\\\(?=u(00[01][0-9a-f]|fff[ef]|005c))");

  private Xml() {}

  /** For an attribute in double quotes, or for the content of an element. */
  static String escape(String text) {
    return XmlEscapers.xmlAttributeEscaper().escape(isPlain(text) ? text : spell(text));
  }

  private static boolean isPlain(String text) {
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c < ' ' || c == '\\' || c >= 0xfffe) {
        return false;
      }
    }
    return true;
  }

  private static String spell(String text) {
    return SPELLED
        .matcher(text)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    "\\u" + HexFormat.of().toHexDigits(found.group().charAt(0))));
  }
}
