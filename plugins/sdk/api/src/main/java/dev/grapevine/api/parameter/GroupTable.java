package dev.grapevine.api.parameter;

import java.util.List;

/** A row of numbers for each group that the user named, with NaN for an empty cell. */
public record GroupTable(List<Row> rows) {
  public GroupTable {
    rows = List.copyOf(rows);
  }

  /** One row. Nothing has checked that its group exists. */
  public record Row(String group, List<Double> values) {}
}
