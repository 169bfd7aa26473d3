package dev.grapevine.formats;

import java.util.List;

/**
 * What was understood of a graph file.
 *
 * @param columns the tail, the head, and then the numbers on the arcs
 * @param notes every guess that was made, and hints
 */
public record Reading(
    String file,
    String format,
    boolean directed,
    List<String> columns,
    int droppedLoops,
    int droppedRepeats,
    List<String> notes) {
  public Reading {
    columns = List.copyOf(columns);
    notes = List.copyOf(notes);
  }
}
