package dev.grapevine.formats.internal.matlab;

import java.io.EOFException;
import java.nio.ByteBuffer;

/**
 * A tag and its data, which is the unit that MATLAB files are made of.
 *
 * @param at where the tag starts
 * @param from where the data starts
 * @param end where the next element starts
 */
record MatElement(int type, int at, int from, int length, int end) {
  static final int TAG_BYTES = 8;

  /** The element at a place, which must end by {@code limit}. */
  static MatElement at(ByteBuffer bytes, int at, int limit) throws EOFException {
    if (limit - at < TAG_BYTES) {
      throw new EOFException();
    }
    int first = bytes.getInt(at);
    // Up to four bytes of data share the tag's own eight.
    boolean small = first >>> 16 != 0;
    int length = small ? first >>> 16 : bytes.getInt(at + Integer.BYTES);
    int from = at + (small ? Integer.BYTES : TAG_BYTES);
    if (length < 0 || length > (small ? Integer.BYTES : limit - from)) {
      throw new EOFException();
    }
    return new MatElement(
        first & 0xffff, at, from, length, small ? at + TAG_BYTES : from + ((length + 7) & -8));
  }

  /** The element after this one. */
  MatElement next(ByteBuffer bytes, int limit) throws EOFException {
    return at(bytes, end, limit);
  }

  /** Where the data ends, without its padding. */
  int limit() {
    return from + length;
  }
}
