package dev.grapevine.formats.internal.graph;

import dev.grapevine.formats.internal.columns.ColumnName;
import java.util.List;

/** Knows the header of an edge list by its words alone, before any column has been judged. */
public final class ArcHeader {
  private ArcHeader() {}

  /** Whether two cells name the ends of an arc. "followers" is a count, and names none. */
  public static boolean namesEnds(List<String> cells) {
    return cells.stream()
            .map(ColumnName::of)
            .filter(name -> name.isEnd() && !name.key().endsWith("ers"))
            .count()
        >= 2;
  }
}
