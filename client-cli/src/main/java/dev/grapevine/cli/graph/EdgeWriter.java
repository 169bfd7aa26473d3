package dev.grapevine.cli.graph;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Writes "tail head" lines eight digits at a time, since there may be billions. */
final class EdgeWriter implements PlantedNetwork.EdgeSink {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** The longest line, and the rest of a word after it. */
  private static final int ROOM = 32;

  private static final int NINE_DIGITS = 100_000_000;

  private final OutputStream out;
  private final byte[] buffer = new byte[1 << 16];
  private final byte[] tailText = new byte[2 * Long.BYTES];
  private int length;

  EdgeWriter(OutputStream out) {
    this.out = out;
  }

  @Override
  public void accept(int tail, int[] heads, int count) throws IOException {
    int tailLength = put(tailText, 0, tail, ' ');
    for (int index = 0; index < count; index++) {
      if (length + ROOM > buffer.length) {
        flush();
      }
      WORDS.set(buffer, length, (long) WORDS.get(tailText, 0));
      WORDS.set(buffer, length + Long.BYTES, (long) WORDS.get(tailText, Long.BYTES));
      length = put(buffer, length + tailLength, heads[index], '\n');
    }
  }

  void flush() throws IOException {
    out.write(buffer, 0, length);
    length = 0;
  }

  /** Writes a number below a billion and a last character, and returns the position after them. */
  private static int put(byte[] text, int from, int number, char end) {
    int at = from;
    long digits;
    int zeros;
    if (number >= NINE_DIGITS) {
      text[at++] = (byte) ('0' + number / NINE_DIGITS);
      digits = eightDigits(number % NINE_DIGITS);
      zeros = 0;
    } else {
      digits = eightDigits(number);
      zeros = Long.numberOfTrailingZeros(digits | 1L << 56) >>> 3;
    }
    WORDS.set(text, at, (digits | 0x3030303030303030L) >>> Byte.SIZE * zeros);
    at += Long.BYTES - zeros;
    text[at] = (byte) end;
    return at + 1;
  }

  /**
   * One digit a byte, the first lowest. Halves split into pairs, and those into digits, at once.
   */
  private static long eightDigits(int number) {
    long fours = number / 10_000 | (long) (number % 10_000) << 32;
    long hundreds = (fours * 10_486 >>> 20) & 0x0000007f0000007fL;
    long pairs = hundreds | (fours - 100 * hundreds) << 16;
    long tens = (pairs * 103 >>> 10) & 0x000f000f000f000fL;
    return tens | (pairs - 10 * tens) << 8;
  }
}
