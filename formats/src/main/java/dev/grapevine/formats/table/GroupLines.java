package dev.grapevine.formats.table;

import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.text.Limits;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * The form in which each line is one group, as in SNAP's circles and communities.
 *
 * @param named whether a line starts with the group's name; otherwise groups are numbered from 1
 */
record GroupLines(boolean named, Predicate<String> isNode) {
  private static final Pattern BETWEEN_MEMBERS = Pattern.compile("[;,|\\s]+");

  /** The form of these rows, unless each belongs to one node. */
  static Optional<GroupLines> of(List<Row> rows, Predicate<String> isNode) {
    Set<String> members = new HashSet<>();
    Set<String> starts = new HashSet<>();
    Set<Integer> widths = new HashSet<>();
    for (Row row : rows) {
      List<String> cells = cells(row, isNode);
      starts.add(cells.get(0));
      members.addAll(cells.subList(1, cells.size()));
      // A title is shorter than the rows of a table, and makes it no more ragged.
      if (cells.stream().anyMatch(isNode)) {
        widths.add(cells.size());
      }
    }
    long found = members.stream().filter(isNode).count();
    if (widths.stream().allMatch(width -> width <= 2)
        || 2 * found < members.size()
        || members.stream().anyMatch(Numbers::isFraction)) {
      return Optional.empty();
    }
    boolean ragged = widths.size() > 1;
    long startsFound = starts.stream().filter(isNode).count();
    if (startsFound == 0) {
      // "red,ana,x" and "red,bo,y" are rows of a table, and so are "91,1,2" and "92,2,2".
      boolean even =
          starts.size() == rows.size()
              && 10 * found >= 7L * members.size()
              && !starts.stream().allMatch(Numbers::isNumber);
      return Optional.of(new GroupLines(true, isNode)).filter(form -> ragged || even);
    }
    // Where a node is followed by its groups' numbers, there are more lines than such numbers.
    boolean ofMembers = members.size() > rows.size() && 2 * startsFound >= starts.size();
    boolean words = !members.stream().allMatch(Numbers::isNumber);
    return Optional.of(new GroupLines(false, isNode))
        .filter(form -> ofMembers && !isCounted(rows) && (ragged || words));
  }

  /** The name of the group on a line, which is the file's {@code count}-th. */
  String name(Row row, int count) {
    return named ? cells(row, isNode).get(0) : Integer.toString(count);
  }

  List<String> members(Row row) {
    List<String> cells = cells(row, isNode);
    return cells.subList(named ? 1 : 0, cells.size());
  }

  /** The first cell and the others that are filled, with "red: ana" and "ana;bo" cut apart. */
  private static List<String> cells(Row row, Predicate<String> isNode) {
    String first = row.cell(0);
    int colon = isNode.test(first) ? -1 : (first + " ").indexOf(": ");
    List<String> rest = new ArrayList<>(row.cells());
    rest.set(0, colon < 0 ? "" : first.substring(colon + 1).strip());
    List<String> cells = new ArrayList<>(List.of(colon < 0 ? first : first.substring(0, colon)));
    for (String cell : rest) {
      List<String> parts =
          isNode.test(cell) ? List.of() : List.of(BETWEEN_MEMBERS.split(cell, Limits.CELLS_IN_ROW));
      // "Team 1" is no list, although 1 is a node.
      boolean list = parts.stream().filter(isNode).count() > (cell.contains(";") ? 0 : 1);
      (list ? parts : List.of(cell)).stream().filter(part -> !part.isEmpty()).forEach(cells::add);
    }
    return cells;
  }

  /** Lines that start 0, 1, 2 may start with a node, a member or the number of a group. */
  private static boolean isCounted(List<Row> rows) {
    long first = Numbers.whole(rows.get(0).cell(0));
    for (int index = 0; index < rows.size(); index++) {
      if (first < 0 || Numbers.whole(rows.get(index).cell(0)) != first + index) {
        return false;
      }
    }
    return rows.size() > 2;
  }
}
