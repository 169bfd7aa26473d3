package dev.grapevine.formats.internal.columns;

import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Two columns that may be the ends of the arcs.
 *
 * @param shared how many ids are in both
 */
record Pair(Column left, Column right, int shared) {
  private static final int TELLING_STEPS = 8;
  private static final int TELLING_REPEATS = 3;

  static Pair of(Column one, Column other) {
    int shared = 0;
    for (String id : one.ids().keySet()) {
      shared += other.ids().containsKey(id) ? 1 : 0;
    }
    return one.index() < other.index()
        ? new Pair(one, other, shared)
        : new Pair(other, one, shared);
  }

  /** The part of all their ids that are in both. */
  double overlap() {
    return shared / Math.max(1.0, left.ids().size() + right.ids().size() - shared);
  }

  boolean has(Column column) {
    return left == column || right == column;
  }

  boolean isAlike() {
    return left.resembles(right);
  }

  boolean isOfOneType() {
    return left.isNumeric() == right.isNumeric();
  }

  /** Whether they share most of their ids, and never in one row, as weights would by chance. */
  boolean isConvincing() {
    return overlap() >= 0.5 && loops() == 0;
  }

  /** The rows with one value in both columns. Few rows of a network are such. */
  int loops() {
    int loops = 0;
    for (Row row : left.rows()) {
      String id = left.idIn(row);
      loops += left.ids().containsKey(id) && id.equals(right.idIn(row)) ? 1 : 0;
    }
    return loops;
  }

  /**
   * Whether the rows list the neighbors of one node after another: each once, and in order or else
   * too many for that to be chance. The people at one moment of a log come again.
   */
  boolean listsNeighbors() {
    List<Row> rows = left.rows();
    Set<List<String>> arcs = new HashSet<>();
    long pairsInRuns = 0;
    int run = 0;
    int steps = 0;
    int rises = 0;
    for (int index = 0; index < rows.size(); index++) {
      Row row = rows.get(index);
      if (!arcs.add(List.of(left.idIn(row), right.idIn(row)))) {
        return false;
      }
      run = index > 0 && left.idIn(rows.get(index - 1)).equals(left.idIn(row)) ? run + 1 : 0;
      pairsInRuns += run;
      if (run > 0) {
        steps++;
        rises +=
            Numbers.whole(right.idIn(row)) > Numbers.whole(right.idIn(rows.get(index - 1))) ? 1 : 0;
      }
    }
    return (steps >= TELLING_STEPS && rises == steps)
        || pairsInRuns >= (long) TELLING_REPEATS * right.ids().size();
  }

  /**
   * How many loops two columns with these values would have if they had nothing to do with each
   * other.
   */
  double loopsByChance() {
    double matches = 0;
    for (Map.Entry<String, Integer> id : left.ids().entrySet()) {
      matches += (double) id.getValue() * right.ids().getOrDefault(id.getKey(), 0);
    }
    return matches / left.rows().size();
  }
}
