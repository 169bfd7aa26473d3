package dev.grapevine.formats;

import java.util.List;
import java.util.Optional;

/**
 * Settles how a graph file is read. Whatever is empty is detected.
 *
 * @param columns the tail, the head and perhaps the weight: by name, or by position from 1
 */
public record ReadOptions(
    String format, Optional<Boolean> directed, List<String> columns, TextOptions text) {
  public static final ReadOptions DETECT =
      new ReadOptions("", Optional.empty(), List.of(), TextOptions.DETECT);

  public ReadOptions {
    columns = List.copyOf(columns);
  }
}
