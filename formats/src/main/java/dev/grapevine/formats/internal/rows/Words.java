package dev.grapevine.formats.internal.rows;

/** Steps through the words of a line. A word in double quotes may hold blanks. */
public final class Words {
  private final String line;
  private int at;
  private boolean quoted;

  public Words(String line) {
    this.line = line;
  }

  public boolean hasNext() {
    while (at < line.length() && isBlank(at)) {
      at++;
    }
    return at < line.length();
  }

  /** The next word without its quotes, or the empty text at the end of the line. */
  public String next() {
    int close = hasNext() && line.charAt(at) == '"' ? closingQuote() : -1;
    int from = at;
    quoted = close >= 0;
    if (quoted) {
      at = close + 1;
      return line.substring(from + 1, close).replace("\"\"", "\"").replace("\\\"", "\"");
    }
    while (at < line.length() && !isBlank(at)) {
      at++;
    }
    return line.substring(from, at);
  }

  boolean wasQuoted() {
    return quoted;
  }

  private int closingQuote() {
    for (int next = at + 1; next < line.length(); next++) {
      if (line.startsWith("\"\"", next) || line.startsWith("\\\"", next)) {
        next++;
      } else if (line.charAt(next) == '"') {
        return next + 1 == line.length() || isBlank(next + 1) ? next : -1;
      }
    }
    return -1;
  }

  private boolean isBlank(int index) {
    return line.charAt(index) == ' ' || line.charAt(index) == '\t';
  }
}
