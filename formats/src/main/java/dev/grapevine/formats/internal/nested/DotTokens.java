package dev.grapevine.formats.internal.nested;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.api.InputException;
import dev.grapevine.formats.internal.text.Origin;
import dev.grapevine.formats.internal.text.ValueReader;
import java.io.IOException;

/** Steps through the ids and signs of a DOT file, past its comments. */
final class DotTokens {
  private enum Kind {
    WORD,
    QUOTED,
    SIGN,
    END
  }

  private final ValueReader in;
  private final Origin origin;
  private final StringBuilder token = new StringBuilder();
  private String text = "";
  private Kind kind = Kind.END;
  private long line = 1;
  private int last;

  DotTokens(ValueReader in, Origin origin) throws IOException {
    this.in = in;
    this.origin = origin;
    advance();
  }

  long line() {
    return line;
  }

  boolean atEnd() {
    return kind == Kind.END;
  }

  /** Whether this sign or keyword comes next. */
  boolean isAt(String wanted) {
    return kind != Kind.QUOTED && text.equalsIgnoreCase(wanted);
  }

  /** Passes this sign or keyword, if it comes next. */
  boolean skip(String wanted) throws IOException {
    boolean found = isAt(wanted);
    if (found) {
      advance();
    }
    return found;
  }

  void expect(String sign) throws IOException {
    if (!skip(sign)) {
      throw unexpected(quote(sign));
    }
  }

  String id() throws IOException {
    if (kind != Kind.WORD && kind != Kind.QUOTED) {
      throw unexpected("an id");
    }
    String id = text;
    advance();
    return id;
  }

  InputException error(String message, Object... values) {
    return origin.errorAt(line, message, values);
  }

  InputException unexpected(String wanted) {
    return error(
        "the DOT file %s where %s should be; mend it",
        atEnd() ? "ends" : "has " + quote(text), wanted);
  }

  private void advance() throws IOException {
    token.setLength(0);
    int first = firstOfToken();
    if (first < 0) {
      kind = Kind.END;
    } else if (first == '"' || first == '<') {
      kind = Kind.QUOTED;
      readQuoted(first);
    } else if (first == '-' && (in.peek() == '>' || in.peek() == '-')) {
      kind = Kind.SIGN;
      token.append('-').append((char) read());
    } else {
      kind = first == '-' || isInWord(first) ? Kind.WORD : Kind.SIGN;
      token.append((char) first);
      while (kind == Kind.WORD && isInWord(in.peek())) {
        token.append((char) read());
      }
    }
    text = token.toString();
  }

  private int firstOfToken() throws IOException {
    while (true) {
      in.startValue();
      int next = read();
      if (next == '#' || (next == '/' && in.peek() == '/')) {
        while (next >= 0 && next != '\n' && next != '\r') {
          next = read();
        }
      } else if (next == '/' && in.peek() == '*') {
        read();
        do {
          next = read();
        } while (next >= 0 && !(next == '*' && in.peek() == '/'));
        read();
      } else if (!Character.isWhitespace(next)) {
        return next;
      }
    }
  }

  /** A text in quotes, or a label of HTML in angle brackets, which nest. */
  private void readQuoted(int open) throws IOException {
    for (int depth = 1; ; ) {
      int next = read();
      if (next < 0) {
        throw error("a quote opens and never closes; close it, or remove it");
      } else if (open == '"' && next == '\\' && (in.peek() == '"' || in.peek() == '\\')) {
        token.append((char) read());
      } else if (open == '"' && next == '\\' && in.peek() == '\n') {
        read();
      } else {
        depth += next == (open == '"' ? '"' : '>') ? -1 : open == '<' && next == '<' ? 1 : 0;
        if (depth == 0) {
          return;
        }
        token.append((char) next);
      }
    }
  }

  private int read() throws IOException {
    int next = in.read();
    line += next == '\r' || (next == '\n' && last != '\r') ? 1 : 0;
    last = next;
    return next;
  }

  private static boolean isInWord(int letter) {
    return letter >= 0x80 || Character.isLetterOrDigit(letter) || letter == '_' || letter == '.';
  }
}
