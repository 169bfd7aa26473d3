package dev.grapevine.formats.internal.rows;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.StringArrayHandler;
import dev.grapevine.formats.internal.text.Limits;
import dev.grapevine.formats.internal.text.Lines;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Hands a record with quotes to a CSV parser, which files without quotes never load. */
final class QuotedCells {
  private QuotedCells() {}

  /** The trimmed cells, or none if the quotes are not those of CSV and so are part of the text. */
  static List<String> split(String record, char delimiter) {
    StringArrayHandler handler =
        StringArrayHandler.builder()
            .maxFields(Limits.CELLS_IN_ROW)
            .maxFieldSize(Limits.LINE)
            .build();
    List<String> cells = new ArrayList<>();
    try (CsvReader<String[]> reader =
        CsvReader.builder()
            .fieldSeparator(delimiter)
            .trimWhitespacesAroundQuotes(hasPaddedQuote(record))
            .build(handler, record)) {
      for (String[] row : reader) {
        for (String cell : row) {
          cells.add(Lines.trim(cell));
        }
      }
    } catch (CsvParseException | IOException e) {
      cells.clear();
    }
    return cells;
  }

  /** The parser that allows for padding is much the slower. */
  private static boolean hasPaddedQuote(String record) {
    return record.contains(" \"") || record.contains("\" ");
  }
}
