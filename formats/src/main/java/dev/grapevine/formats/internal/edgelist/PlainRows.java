package dev.grapevine.formats.internal.edgelist;

import dev.grapevine.formats.internal.graph.ColumnDraft;
import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.rows.Splitter;
import dev.grapevine.formats.internal.text.Lines;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The fast path: parses runs of rows of plain numbers straight from the buffer, eight digits at a
 * time, and stops at any other row. The zero after the buffer's content ends every scan.
 */
final class PlainRows {
  private static final int BATCH = 1 << 9;
  private static final int DECLINED = -1;

  /** So many digits always fit 64 bits without a sign. */
  private static final int MOST_DIGITS = 19;

  /** The powers of ten that a double holds exactly. */
  private static final double[] POWERS =
      DoubleStream.iterate(1, power -> 10 * power).limit(23).toArray();

  private final byte delimiter;
  private final boolean atBlanks;
  private final int tailColumn;
  private final int headColumn;
  private final GraphDraft draft;
  private final boolean undirected;
  private final @Nullable ColumnDraft[] kept;
  private final double[][] values;
  private final long[] ids = new long[2 * BATCH];
  private final int[] nodes = new int[2 * BATCH];
  private byte[] bytes = new byte[0];
  private ByteBuffer words = ByteBuffer.wrap(bytes);

  /** The value of the digits that were read last. */
  private long number;

  PlainRows(Splitter splitter, int width, EdgeLayout layout, GraphDraft draft, boolean undirected) {
    delimiter = (byte) splitter.delimiter();
    atBlanks = splitter.atBlanks();
    tailColumn = layout.tail();
    headColumn = layout.head();
    this.draft = draft;
    this.undirected = undirected;
    kept = new ColumnDraft[width];
    values = new double[width][];
  }

  /** Whether rows that are cut by this splitter can be plain. */
  static boolean suits(Splitter splitter) {
    return " \t,;|".indexOf(splitter.delimiter()) >= 0;
  }

  void keep(int column, ColumnDraft target) {
    kept[column] = target;
    values[column] = new double[BATCH];
  }

  /** Takes plain rows from the current line on, and says whether there were any. */
  boolean read(Lines lines) {
    if (bytes != lines.buffer()) {
      bytes = lines.buffer();
      words = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
    int at = lines.begin();
    int rows = 0;
    for (; rows < BATCH; rows++) {
      int next = readRow(at, rows);
      if (next == DECLINED) {
        break;
      }
      at = next;
    }
    if (rows > 0) {
      add(rows, lines.number());
      lines.skip(rows, at);
    }
    return rows > 0;
  }

  private void add(int rows, long firstLine) {
    int firstEntry = draft.entries();
    draft.nodes().ofAll(ids, nodes, 2 * rows);
    draft.addAll(nodes, rows, undirected);
    for (int column = 0; column < kept.length; column++) {
      ColumnDraft target = kept[column];
      for (int row = 0; target != null && row < rows; row++) {
        target.set(firstEntry + row, values[column][row], firstLine + row);
      }
    }
  }

  /** Each of these methods returns the position after what it read, unless it declines. */
  private int readRow(int from, int row) {
    int at = skipBlanks(from);
    for (int column = 0; ; column++) {
      int stop;
      if (column == tailColumn || column == headColumn) {
        stop = readId(at, column == tailColumn ? 2 * row : 2 * row + 1);
      } else {
        stop = kept[column] == null ? skipCell(at) : readNumber(at, column, row);
      }
      if (stop == DECLINED) {
        return DECLINED;
      }
      at = skipBlanks(stop);
      if (column + 1 == kept.length) {
        return skipLineEnd(at);
      } else if (atBlanks ? at == stop : bytes[at] != delimiter) {
        return DECLINED;
      }
      at = atBlanks ? at : skipBlanks(at + 1);
    }
  }

  private int readId(int from, int slot) {
    number = 0;
    int at = readDigits(from);
    ids[slot] = number;
    // 007 is another id than 7.
    return at == from || at - from > MOST_DIGITS || (bytes[from] == '0' && at - from > 1)
        ? DECLINED
        : at;
  }

  private int readNumber(int from, int column, int row) {
    boolean negative = bytes[from] == '-';
    int first = negative ? from + 1 : from;
    number = 0;
    int point = readDigits(first);
    int digits = point - first - (bytes[first] == '0' ? 1 : 0);
    int at = bytes[point] == '.' ? readDigits(point + 1) : point;
    int decimals = Math.max(0, at - point - 1);
    long mantissa = number;
    if (point == first || digits + decimals > MOST_DIGITS || mantissa < 0) {
      return DECLINED;
    }
    if ((bytes[at] | 0x20) == 'e' && bytes[at + 1] == '-') {
      // Small probabilities are printed as 5e-05.
      number = 0;
      int end = readDigits(at + 2);
      decimals += end == at + 3 || end == at + 4 ? (int) number : POWERS.length;
      at = end;
    }
    if (decimals >= POWERS.length) {
      return DECLINED;
    }
    values[column][row] = (double) (negative ? -mantissa : mantissa) / POWERS[decimals];
    return at;
  }

  /** Appends a run of digits to {@link #number}. */
  private int readDigits(int from) {
    for (int at = from; ; at += Long.BYTES) {
      long word = words.getLong(at) ^ 0x3030303030303030L;
      // The high bit of a byte is set unless the byte is now from 0 to 9.
      long others = ((word + 0x7676767676767676L) | word) & 0x8080808080808080L;
      int count = Long.numberOfTrailingZeros(others) >>> 3;
      if (count > 0) {
        // Neighbors merge into pairs of digits, then fours, then all eight.
        word <<= Long.SIZE - Byte.SIZE * count;
        word = (10 * word + (word >>> 8)) & 0x00ff00ff00ff00ffL;
        word = (100 * word + (word >>> 16)) & 0x0000ffff0000ffffL;
        number = number * (long) POWERS[count] + ((10_000 * word + (word >>> 32)) & 0xffffffffL);
      }
      if (count < Long.BYTES) {
        return at + count;
      }
    }
  }

  /** Skips a cell that no one reads, unless it may be quoted, or start a comment. */
  private int skipCell(int from) {
    int at = from;
    while (bytes[at] != delimiter && (bytes[at] < 0 || bytes[at] >= ' ')) {
      if ("\"{#%/`".indexOf(bytes[at++]) >= 0) {
        return DECLINED;
      }
    }
    return at;
  }

  private int skipBlanks(int from) {
    int at = from;
    while (bytes[at] == ' ' || (bytes[at] == '\t' && delimiter != '\t')) {
      at++;
    }
    return at;
  }

  private int skipLineEnd(int at) {
    if (bytes[at] == '\r') {
      return bytes[at + 1] == '\n' ? at + 2 : at + 1;
    }
    return bytes[at] == '\n' ? at + 1 : DECLINED;
  }
}
