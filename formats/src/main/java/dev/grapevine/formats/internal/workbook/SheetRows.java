package dev.grapevine.formats.internal.workbook;

import dev.grapevine.formats.internal.text.Allowance;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.CellRangeAddress;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;

/** Steps through the rows of a sheet that are not empty. */
final class SheetRows implements Closeable {
  private record Merged(String text, int lastNumber) {}

  private final Stream<Row> stream;
  private final Iterator<Row> rows;
  private final CellTexts texts;
  private final Allowance allowance;
  private final Deque<CellRangeAddress> comingMerges = new ArrayDeque<>();
  private final Map<Integer, Merged> mergedByColumn = new HashMap<>();
  private List<String> cells = List.of();
  private int number;
  private int hidden;

  SheetRows(Sheet sheet, PartSurvey survey, CellTexts texts, Allowance allowance)
      throws IOException {
    stream = sheet.openStream();
    rows = stream.iterator();
    this.texts = texts;
    this.allowance = allowance;
    survey.merged().stream()
        .sorted(Comparator.comparingInt(CellRangeAddress::getFirstRow))
        .forEach(comingMerges::add);
  }

  boolean next() {
    while (rows.hasNext()) {
      Row row = rows.next();
      number = Math.max(number + 1, row.getRowNum());
      // A row with one cell in the last column is tiny in the file, and wide here.
      allowance.unpack(1L + row.getCellCount());
      cells = new ArrayList<>();
      for (int column = 0; column < row.getCellCount(); column++) {
        String text = texts.of(row.getCell(column));
        if (!text.isEmpty()) {
          allowance.unpack(text.length());
          set(column, text);
        }
      }
      if (!cells.isEmpty()) {
        fillMerged();
        hidden += row.isHidden() ? 1 : 0;
        return true;
      }
    }
    return false;
  }

  /** The row's number as the spreadsheet shows it. */
  int number() {
    return number;
  }

  /** The texts from column A up to the last that is not empty. */
  List<String> cells() {
    return cells;
  }

  /** How many of the rows so far are hidden, as by a filter. */
  int hidden() {
    return hidden;
  }

  @Override
  public void close() {
    stream.close();
  }

  /** A cell that is merged down several rows speaks for each, but only the first holds it. */
  private void fillMerged() {
    while (!comingMerges.isEmpty() && comingMerges.getFirst().getFirstRow() < number) {
      CellRangeAddress range = comingMerges.removeFirst();
      int column = range.getFirstColumn();
      if (range.getFirstRow() + 1 == number && column < cells.size()) {
        mergedByColumn.put(column, new Merged(cells.get(column), range.getLastRow() + 1));
      }
    }
    if (!mergedByColumn.isEmpty()) {
      mergedByColumn.values().removeIf(each -> each.lastNumber() < number || each.text().isEmpty());
      mergedByColumn.forEach((column, each) -> set(column, each.text()));
    }
  }

  private void set(int column, String text) {
    while (cells.size() <= column) {
      cells.add("");
    }
    cells.set(column, text);
  }
}
