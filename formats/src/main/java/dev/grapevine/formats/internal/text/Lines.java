package dev.grapevine.formats.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.grapevine.api.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Steps through the lines of UTF-8 text, whether they end in LF, CRLF or CR, without copying. */
public final class Lines implements Closeable {
  private static final int CHUNK = 1 << 16;

  /** Room after the content, for a zero and for reading a whole word there. */
  private static final int SLACK = Long.BYTES;

  private final InputStream in;
  private final Origin origin;
  private byte[] buffer = new byte[CHUNK + SLACK];
  private int limit;
  private int begin;
  private int end;
  private int next;
  private boolean afterReturn;
  private long number;

  Lines(InputStream in, Origin origin) {
    this.in = in;
    this.origin = origin;
  }

  /** Moves to the next line, if there is one. */
  public boolean next() throws IOException {
    begin = next;
    if (begin == limit && !refill()) {
      return false;
    }
    if (afterReturn && buffer[begin] == '\n' && ++begin == limit && !refill()) {
      next = begin;
      return false;
    }
    number++;
    int at = lineEnd(begin);
    while (at == limit) {
      int length = at - begin;
      if (!refill()) {
        end = limit;
        next = limit;
        return true;
      }
      at = lineEnd(length);
    }
    afterReturn = buffer[at] == '\r';
    end = at;
    next = at + 1;
    return true;
  }

  /** The number of the line, from 1. */
  public long number() {
    return number;
  }

  /** The line, without the blanks at its ends. */
  public String trimmed() {
    return trim(text());
  }

  public String text() {
    return new String(buffer, begin, end - begin, UTF_8);
  }

  /** Holds the line from {@link #begin} on, what follows it as far as is read, and then a zero. */
  public byte[] buffer() {
    return buffer;
  }

  public int begin() {
    return begin;
  }

  /** Passes this many lines, the current one first, which end just before a place in the buffer. */
  public void skip(int count, int place) {
    number += count - 1;
    afterReturn = buffer[place - 1] == '\r';
    next = place;
  }

  /** A fault on this line. */
  public InputException error(String message, Object... values) {
    return origin.errorAt(number, message, values);
  }

  /** Removes spaces from both ends, and the unseen padding that exports and web pages leave. */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isPadding(text.charAt(from))) {
      from++;
    }
    while (from < to && isPadding(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private static boolean isPadding(char letter) {
    return switch (letter) {
      case ' ', '\t', '\f', '\0', '\032', '\u00a0', '\u3000', '\ufeff' -> true;
      default -> false;
    };
  }

  private int lineEnd(int from) {
    byte[] bytes = buffer;
    for (int at = from; at < limit; at++) {
      if (bytes[at] == '\n' || bytes[at] == '\r') {
        return at;
      }
    }
    return limit;
  }

  /** Moves the unfinished line to the front, and reads on. */
  private boolean refill() throws IOException {
    limit -= begin;
    if (begin > 0) {
      System.arraycopy(buffer, begin, buffer, 0, limit);
    }
    begin = 0;
    next = 0;
    if (limit + SLACK == buffer.length) {
      if (limit >= Limits.LINE) {
        throw error(
            "the line is past the limit of %d MiB; is this the right file?", Limits.LINE >> 20);
      }
      buffer = Arrays.copyOf(buffer, 2 * limit + SLACK);
    }
    int read = in.readNBytes(buffer, limit, Math.min(CHUNK, buffer.length - SLACK - limit));
    limit += read;
    buffer[limit] = 0;
    return read > 0;
  }
}
