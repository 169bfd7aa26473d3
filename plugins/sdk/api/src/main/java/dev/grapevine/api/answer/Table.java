package dev.grapevine.api.answer;

import java.util.List;

/** A table of a family's own, with a cell for each column in each row. */
public record Table(String name, List<String> columns, List<List<String>> rows) {
  public Table {
    columns = List.copyOf(columns);
    rows = List.copyOf(rows);
  }
}
