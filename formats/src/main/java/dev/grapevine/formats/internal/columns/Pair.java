package dev.grapevine.formats.internal.columns;

import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

  /** Whether an id mostly keeps its value in another pair, as a pupil does a class. */
  boolean determines(Pair other) {
    if (has(other.left) || has(other.right)) {
      return false;
    }
    Map<String, String> values = new HashMap<>();
    int exceptions = 0;
    for (Row row : left.rows()) {
      exceptions += agrees(values, left.idIn(row), other.left.idIn(row)) ? 0 : 1;
      exceptions += agrees(values, right.idIn(row), other.right.idIn(row)) ? 0 : 1;
    }
    return 5 * exceptions < left.rows().size();
  }

  private static boolean agrees(Map<String, String> values, String id, String value) {
    return value.equals(Objects.requireNonNullElse(values.put(id, value), value));
  }

  /** Whether most rows have one value in both, as an id and its label do. */
  boolean isMostlyLoops() {
    return 2 * loops() > Math.min(left.filled(), right.filled()) && left.filled() >= TELLING_STEPS;
  }

  boolean isNamedAsNodes() {
    return left.name().isNode() && right.name().isNode();
  }

  /** Whether both tell of one side, as "original_tweet" and "original_user" do. */
  boolean describesOneEnd() {
    return left.name().isRole()
        && left.name().kind() == right.name().kind()
        && shared == 0
        && left.name().stem().equals(right.name().stem());
  }

  /** Whether one holds phrases and the other single words, as apps and handles do. */
  boolean differsInForm() {
    return left.isPhrases() != right.isPhrases();
  }

  /** Whether the left has each value once, and the right holds labels or classes of those. */
  boolean describesKey() {
    ColumnName name = right.name();
    return left.isAllDistinct()
        && !name.isEnd()
        && (shared == 0 || name.describes() || isMostlyLoops());
  }

  /**
   * Whether one holds the ids of events, by its name or by being of another type than the nodes.
   */
  boolean joinsNodeAndEvent() {
    return left.name().isEvent()
        || right.name().isEvent()
        || (shared == 0 && !isOfOneType() && !(left.name().isId() && right.name().isId()));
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
