package dev.grapevine.formats.internal.edgelist;

import dev.grapevine.formats.internal.graph.ColumnDraft;
import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.graph.NodeDraft;
import dev.grapevine.formats.internal.rows.Splitter;
import dev.grapevine.formats.internal.text.Lines;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The fast path: parses rows of plain numbers straight from the bytes, and declines any other row.
 * Ids are looked up in batches, so that their cache misses overlap.
 */
final class PlainRows {
  private static final int BATCH = 1 << 10;
  private static final int DECLINED = -1;

  /** So many digits always fit 64 bits without a sign. */
  private static final int MOST_ID_DIGITS = 19;

  private static final long MOST_MANTISSA = Long.MAX_VALUE / 10 - 1;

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
  private final double[] values;
  private final long[] ids = new long[2 * BATCH];
  private final int[] nodes = new int[2 * BATCH];
  private int pending;

  PlainRows(Splitter splitter, int width, EdgeLayout layout, GraphDraft draft, boolean undirected) {
    delimiter = (byte) splitter.delimiter();
    atBlanks = splitter.atBlanks();
    tailColumn = layout.tail();
    headColumn = layout.head();
    this.draft = draft;
    this.undirected = undirected;
    kept = new ColumnDraft[width];
    values = new double[width];
  }

  void keep(int column, ColumnDraft target) {
    kept[column] = target;
  }

  /** Takes the current line if it is plain. Its arc may wait for {@link #flush}. */
  boolean read(Lines lines) {
    byte[] bytes = lines.buffer();
    int end = lines.end();
    int at = skipBlanks(bytes, lines.begin(), end);
    for (int column = 0; column < kept.length; column++) {
      int stop;
      if (column == tailColumn || column == headColumn) {
        stop = readId(bytes, at, end, column == tailColumn ? pending : pending + 1);
      } else {
        stop =
            kept[column] == null && column > 0
                ? skipCell(bytes, at, end)
                : readNumber(bytes, at, end, column);
      }
      if (stop == DECLINED) {
        return false;
      }
      at = skipBlanks(bytes, stop, end);
      if (column + 1 < kept.length) {
        if (atBlanks ? at == stop : at == end || bytes[at] != delimiter) {
          return false;
        }
        at = atBlanks ? at : skipBlanks(bytes, at + 1, end);
      }
    }
    if (at != end) {
      return false;
    }
    accept(lines.number());
    return true;
  }

  /** Adds the arcs that wait. */
  void flush() {
    NodeDraft all = draft.nodes();
    for (int index = 0; index < pending; index++) {
      nodes[index] = all.of(ids[index]);
    }
    for (int index = 0; index < pending; index += 2) {
      draft.add(nodes[index], nodes[index + 1], undirected);
    }
    pending = 0;
  }

  private void accept(long line) {
    for (int column = 0; column < kept.length; column++) {
      ColumnDraft target = kept[column];
      if (target != null) {
        target.set(draft.entries() + pending / 2, values[column], line);
      }
    }
    pending += 2;
    if (pending == ids.length) {
      flush();
    }
  }

  private int readId(byte[] bytes, int from, int end, int slot) {
    long id = 0;
    int at = from;
    while (at < end && isDigit(bytes[at])) {
      id = 10 * id + (bytes[at++] - '0');
    }
    ids[slot] = id;
    int digits = at - from;
    // 007 is another id than 7.
    return digits == 0 || digits > MOST_ID_DIGITS || (digits > 1 && bytes[from] == '0')
        ? DECLINED
        : at;
  }

  private int readNumber(byte[] bytes, int from, int end, int column) {
    boolean negative = from < end && bytes[from] == '-';
    int first = negative ? from + 1 : from;
    int at = first;
    int point = -1;
    long mantissa = 0;
    for (; at < end && mantissa < MOST_MANTISSA; at++) {
      if (isDigit(bytes[at])) {
        mantissa = 10 * mantissa + (bytes[at] - '0');
      } else if (bytes[at] == '.' && point < 0 && at > first && delimiter != '.') {
        point = at;
      } else {
        break;
      }
    }
    int decimals = point < 0 ? 0 : at - point - 1;
    if (at > first
        && at + 3 < end
        && (bytes[at] | 0x20) == 'e'
        && bytes[at + 1] == '-'
        && isDigit(bytes[at + 2])
        && isDigit(bytes[at + 3])) {
      // Small probabilities are printed as 5e-05.
      decimals += 10 * (bytes[at + 2] - '0') + (bytes[at + 3] - '0');
      at += 4;
    }
    if (at == first || decimals >= POWERS.length) {
      return DECLINED;
    }
    values[column] = (double) (negative ? -mantissa : mantissa) / POWERS[decimals];
    return at;
  }

  private int skipCell(byte[] bytes, int from, int end) {
    int at = from;
    for (; at < end && bytes[at] != delimiter && !(atBlanks && bytes[at] == '\t'); at++) {
      if (bytes[at] == '"' || bytes[at] == '{' || bytes[at] == '#' || bytes[at] == '%') {
        return DECLINED;
      }
    }
    return at;
  }

  private int skipBlanks(byte[] bytes, int from, int end) {
    int at = from;
    while (at < end && (bytes[at] == ' ' || (bytes[at] == '\t' && delimiter != '\t'))) {
      at++;
    }
    return at;
  }

  private static boolean isDigit(byte letter) {
    return (char) (letter - '0') <= 9;
  }
}
