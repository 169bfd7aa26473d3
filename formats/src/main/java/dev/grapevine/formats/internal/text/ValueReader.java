package dev.grapevine.formats.internal.text;

import java.io.IOException;
import java.io.Reader;

/** Feeds a parser that ignores lines, and stops it from gathering one endless value. */
public final class ValueReader extends Reader {
  private final Reader in;
  private final Origin origin;
  private final char[] buffer = new char[1 << 13];
  private int position;
  private int limit;
  private long sinceValue;
  private long characters;

  public ValueReader(Reader in, Origin origin) {
    this.in = in;
    this.origin = origin;
  }

  /** Says that the parser has finished with what it read. */
  public void startValue() {
    sinceValue = 0;
  }

  /** How many characters have been taken. */
  public long characters() {
    return characters - (limit - position);
  }

  /** The next character, which stays unread, or -1. */
  public int peek() throws IOException {
    if (position == limit) {
      position = 0;
      limit = Math.max(0, in.read(buffer));
      sinceValue += limit;
      characters += limit;
      if (sinceValue > Limits.LINE) {
        throw origin.error("one value is past the limit of %d MiB", Limits.LINE >> 20);
      }
    }
    return position < limit ? buffer[position] : -1;
  }

  @Override
  public int read() throws IOException {
    return peek() < 0 ? -1 : buffer[position++];
  }

  @Override
  public int read(char[] target, int from, int length) throws IOException {
    if (peek() < 0) {
      return -1;
    }
    int count = Math.min(length, limit - position);
    System.arraycopy(buffer, position, target, from, count);
    position += count;
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
