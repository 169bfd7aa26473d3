package dev.grapevine.formats;

import java.util.List;
import java.util.Optional;

/**
 * Settles how a graph file is read. Whatever is empty is detected.
 *
 * @param columns the tail, the head and perhaps the weight: by name, or by position from 1
 * @param reverse whether each row is an arc from its second node to its first
 */
public record ReadOptions(
    String format,
    Optional<Boolean> directed,
    List<String> columns,
    TextOptions text,
    boolean reverse,
    Repeats repeats) {
  public static final ReadOptions DETECT =
      new ReadOptions("", Optional.empty(), List.of(), TextOptions.DETECT);

  public ReadOptions {
    columns = List.copyOf(columns);
  }

  /** Options that reverse nothing, and keep the first of repeated rows. */
  public ReadOptions(
      String format, Optional<Boolean> directed, List<String> columns, TextOptions text) {
    this(format, directed, columns, text, false, Repeats.FIRST);
  }
}
