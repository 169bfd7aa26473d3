package dev.grapevine.formats.internal.nested;

import dev.grapevine.formats.internal.text.Origin;
import dev.grapevine.formats.internal.text.Text;
import dev.grapevine.formats.internal.text.ValueReader;
import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts GML into brackets, words and strings. */
final class GmlTokens implements Closeable {
  /** What a token is. */
  enum Kind {
    OPEN,
    CLOSE,
    WORD,
    STRING,
    END
  }

  private static final Pattern ENTITY =
      Pattern.compile("&(?:#(\\d{1,6})|#[xX](\\p{XDigit}{1,5})|(amp|quot|apos|lt|gt));");
  private static final Map<String, String> NAMED =
      Map.of("amp", "&", "quot", "\"", "apos", "'", "lt", "<", "gt", ">");

  private final ValueReader in;
  private final Origin origin;
  private final StringBuilder token = new StringBuilder();
  private long line = 1;

  GmlTokens(Text text) throws IOException {
    in = text.reader();
    origin = text.origin();
  }

  Kind next() throws IOException {
    in.startValue();
    token.setLength(0);
    int letter = skipBlanksAndComments();
    if (letter < 0) {
      return Kind.END;
    } else if (letter == '"') {
      readString();
      return Kind.STRING;
    }
    token.append((char) letter);
    if (letter == '[' || letter == ']') {
      return letter == '[' ? Kind.OPEN : Kind.CLOSE;
    }
    while (in.peek() > ' ' && "[]\"".indexOf(in.peek()) < 0) {
      token.append((char) read());
    }
    return Kind.WORD;
  }

  /** The last token, with any character references resolved. */
  String text() {
    return token.indexOf("&") < 0
        ? token.toString()
        : ENTITY.matcher(token).replaceAll(entity -> Matcher.quoteReplacement(resolve(entity)));
  }

  long line() {
    return line;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private static String resolve(MatchResult entity) {
    if (entity.group(3) != null) {
      return NAMED.getOrDefault(entity.group(3), "");
    }
    return Character.toString(
        entity.group(1) != null
            ? Integer.parseInt(entity.group(1))
            : Integer.parseInt(entity.group(2), 16));
  }

  private int skipBlanksAndComments() throws IOException {
    boolean comment = false;
    int letter = read();
    while (letter >= 0 && (comment || letter <= ' ' || letter == '#')) {
      comment = letter == '#' || (comment && letter != '\n' && letter != '\r');
      letter = read();
    }
    return letter;
  }

  private void readString() throws IOException {
    long first = line;
    for (int letter = read(); letter != '"'; letter = read()) {
      if (letter < 0) {
        throw origin.errorAt(
            first, "a quote opens and never closes; get the whole file, or mend it");
      }
      token.append((char) letter);
    }
  }

  private int read() throws IOException {
    int letter = in.read();
    line += letter == '\n' || (letter == '\r' && in.peek() != '\n') ? 1 : 0;
    return letter;
  }
}
