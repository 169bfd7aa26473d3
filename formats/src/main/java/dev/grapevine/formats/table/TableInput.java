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
 * @param strict whether a row for a node that the graph lacks is an error; if empty, only where
 *     most rows are such
 */
public record TableInput(
    Optional<Source> file,
    String keyColumn,
    List<String> columns,
    TextOptions text,
    Optional<Boolean> strict) {
  public TableInput {
    columns = List.copyOf(columns);
  }

  /** A table that may have some rows for nodes that the graph lacks. */
  public TableInput(
      Optional<Source> file, String keyColumn, List<String> columns, TextOptions text) {
    this(file, keyColumn, columns, text, Optional.empty());
  }

  /** A file, with everything detected. */
  public static TableInput of(Source file) {
    return new TableInput(Optional.of(file), "", List.of(), TextOptions.DETECT);
  }
}
