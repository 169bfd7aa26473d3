package dev.grapevine.formats.internal.text;

import java.util.List;

/**
 * The rows of a file that is not text, written out as lines of UTF-8.
 *
 * @param origin the file, and the part of it that was read
 * @param tabbed whether tabs separate the cells; otherwise each line is as someone typed it
 */
public record Transcript(Origin origin, GrowingBytes lines, boolean tabbed, List<String> notes) {
  /** Joins cells that hold no tabs or line ends, so that each is read back as it is. */
  public static String line(List<String> cells) {
    StringBuilder line = new StringBuilder();
    for (int column = 0; column < cells.size(); column++) {
      String cell = cells.get(column);
      // A row of several cells is no comment, even under a heading such as "#".
      boolean likeComment =
          cells.size() > 1
              && (cell.startsWith("#") || cell.startsWith("%") || cell.startsWith("//"));
      line.append(column == 0 ? "" : "\t")
          .append(
              likeComment || cell.contains("\"") ? '"' + cell.replace("\"", "\"\"") + '"' : cell);
    }
    return line.toString();
  }
}
