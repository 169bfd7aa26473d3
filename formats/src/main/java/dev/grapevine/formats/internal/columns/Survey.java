package dev.grapevine.formats.internal.columns;

import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.rows.Sheet;
import dev.grapevine.formats.internal.text.Lines;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Takes rows from far into a file, since the top of a log is often one moment or one person. */
final class Survey {
  private static final int MOST_LINES = 1 << 19;
  private static final int MOST_ROWS = 1 << 12;
  private static final int MOST_BYTES = 2 << 20;
  private static final int BYTES_PER_CELL = 48;

  private Survey() {}

  /** The sampled rows, and then evenly spaced ones, in the file's order. */
  static List<Row> rows(Sheet sheet, Columns columns) throws IOException {
    long sampled = columns.body().get(columns.body().size() - 1).line();
    List<Row> spread = new ArrayList<>();
    long bytes = 0;
    long stride = 1;
    try (Lines lines = sheet.text().lines()) {
      while (lines.number() < MOST_LINES && lines.next()) {
        boolean due = lines.number() > sampled && lines.number() % stride == 0;
        Row row = due || sheet.spansLines(lines) ? sheet.row(lines) : null;
        if (due && row != null && columns.isData(row)) {
          spread.add(row);
          bytes += bytes(row);
        }
        while (spread.size() > MOST_ROWS || bytes > MOST_BYTES) {
          long doubled = 2 * stride;
          spread.removeIf(each -> each.line() % doubled != 0);
          bytes = spread.stream().mapToLong(Survey::bytes).sum();
          stride = doubled;
        }
      }
    }
    spread.addAll(0, columns.body());
    return spread;
  }

  private static long bytes(Row row) {
    long bytes = row.dictionary().length();
    for (String cell : row.cells()) {
      bytes += BYTES_PER_CELL + cell.length();
    }
    return bytes;
  }
}
