package dev.grapevine.formats.internal.rows;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.formats.internal.text.Lines;
import java.util.Collections;
import java.util.List;

/**
 * The trimmed cells of a row, up to the last that is not empty.
 *
 * @param dictionary what NetworkX writes after an edge, with its braces; or empty
 */
public record Row(long line, List<String> cells, String dictionary) {
  public int width() {
    return cells.size();
  }

  /** A cell, which is empty beyond the row's end. */
  public String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** How many cells are not empty. */
  public int filled() {
    return cells.size() - Collections.frequency(cells, "");
  }

  public boolean hasNumber() {
    return cells.stream().anyMatch(Numbers::isNumber);
  }

  /** The cells, for a message. */
  public String shown() {
    return quote(Lines.trim(String.join(" ", cells)));
  }
}
