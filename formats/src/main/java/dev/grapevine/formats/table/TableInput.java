package dev.grapevine.formats.table;

import dev.grapevine.formats.Source;
import dev.grapevine.formats.TextOptions;
import java.util.List;
import java.util.Optional;

/**
 * A table or node list as the user gave it.
 *
 * @param file where it is; without one, the columns are node attributes of the graph
 * @param keyColumn the column of nodes or groups: by name, by position from 1, or empty to detect
 * @param columns the columns of values, likewise
 */
public record TableInput(
    Optional<Source> file, String keyColumn, List<String> columns, TextOptions text) {
  public TableInput {
    columns = List.copyOf(columns);
  }

  /** A file, with everything detected. */
  public static TableInput of(Source file) {
    return new TableInput(Optional.of(file), "", List.of(), TextOptions.DETECT);
  }
}
