package dev.grapevine.formats.internal.matlab;

import dev.grapevine.formats.internal.text.Allowance;
import dev.grapevine.formats.internal.text.Limits;
import dev.grapevine.formats.internal.text.Origin;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Checks that a variable holds all that it declares. It also mends the habits of writers of sparse
 * matrices that the library would refuse.
 */
final class MatArrayCheck {
  private static final int ARRAY = 14;
  private static final int UINT8 = 2;
  private static final int CELL = 1;
  private static final int STRUCT = 2;
  private static final int OBJECT = 3;
  private static final int CHARACTERS = 4;
  private static final int SPARSE = 5;
  private static final int LAST_NUMERIC = 15;
  private static final int LOGICAL_FLAG = 0x200;
  private static final int BYTES_PER_ARRAY = 256;

  private final Origin origin;
  private final Allowance allowance;

  MatArrayCheck(Origin origin, Allowance allowance) {
    this.origin = origin;
    this.allowance = allowance;
  }

  /** Whether the variable is free of objects, whose contents only MATLAB can read. */
  boolean passes(ByteBuffer variable) throws IOException {
    MatElement array = MatElement.at(variable, 0, variable.limit());
    require(array.end() >= variable.limit());
    return passes(variable, array, 0);
  }

  private boolean passes(ByteBuffer bytes, MatElement array, int depth) throws IOException {
    require(array.type() == ARRAY);
    if (depth >= Limits.NESTING) {
      throw origin.error("its cells and structs nest past the limit of %d", Limits.NESTING);
    }
    allowance.hold(BYTES_PER_ARRAY);
    allowance.unpack(MatElement.TAG_BYTES);
    if (array.length() == 0) {
      return true;
    }
    int limit = array.limit();
    MatElement flags = MatElement.at(bytes, array.from(), limit);
    int kind = bytes.getInt(flags.from()) & 0xff;
    if (kind == OBJECT || kind > LAST_NUMERIC) {
      return false;
    }
    MatElement dimensions = flags.next(bytes, limit);
    MatElement last = dimensions.next(bytes, limit);
    double count = 1;
    for (int at = dimensions.from(); at < dimensions.limit(); at += Integer.BYTES) {
      require(bytes.getInt(at) >= 0);
      count *= bytes.getInt(at);
    }
    // Octave gives a sparse logical matrix the class of a full one, which has only one element.
    if (kind > SPARSE && isLogical(bytes, flags) && last.next(bytes, limit).end() < limit) {
      kind = SPARSE;
      bytes.putInt(flags.from(), bytes.getInt(flags.from()) & ~0xff | SPARSE);
    }
    if (kind == SPARSE) {
      mendSparse(bytes, flags, last.next(bytes, limit), limit);
    } else if (kind == STRUCT) {
      MatElement nameLength = last.next(bytes, limit);
      last = nameLength.next(bytes, limit);
      int fields = last.length() / Math.max(1, bytes.getInt(nameLength.from()));
      allowance.hold((long) BYTES_PER_ARRAY * fields);
      count *= fields;
    }
    boolean hasArrays = kind == CELL || kind == STRUCT;
    require(kind == SPARSE || count * (hasArrays ? MatElement.TAG_BYTES : 1) <= array.length());
    allowance.hold(kind == CHARACTERS ? 2L * array.length() : 0);
    while (last.end() < limit) {
      last = last.next(bytes, limit);
      if (hasArrays && !passes(bytes, last, depth + 1)) {
        return false;
      }
    }
    return true;
  }

  private static void mendSparse(ByteBuffer bytes, MatElement flags, MatElement rows, int limit)
      throws IOException {
    int entries = rows.length() / Integer.BYTES;
    // MATLAB declares the room that a matrix had in memory, and saves only what was used.
    bytes.putInt(flags.from() + Integer.BYTES, Math.max(1, entries));
    // It also labels the bytes of a logical matrix as doubles.
    MatElement values = rows.next(bytes, limit).next(bytes, limit);
    if (isLogical(bytes, flags) && values.length() <= entries) {
      bytes.putInt(values.at(), bytes.getInt(values.at()) & ~0xffff | UINT8);
    }
  }

  private static boolean isLogical(ByteBuffer bytes, MatElement flags) {
    return (bytes.getInt(flags.from()) & LOGICAL_FLAG) != 0;
  }

  private static void require(boolean sound) throws IOException {
    if (!sound) {
      throw new IOException("an array does not hold what it declares");
    }
  }
}
