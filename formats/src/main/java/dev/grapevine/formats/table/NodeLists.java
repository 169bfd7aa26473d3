package dev.grapevine.formats.table;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.Numbers;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Reads a set of nodes from a file: a plain list, a column of a table, or a saved selection. */
final class NodeLists {
  private static final Set<String> USUAL_ROLES = Set.of("seed", "boost");

  private NodeLists() {}

  /** The nodes; of a saved selection, only those of the given role. */
  static NodeSet read(KeyedTable table, Optional<String> role, boolean keyGiven)
      throws IOException {
    Columns columns = table.columns();
    RowMatcher matcher = table.matcher();
    int roles = roleColumn(table);
    Predicate<String> wanted = cell -> role.orElse(cell).equalsIgnoreCase(cell);
    boolean everyCell = !keyGiven && isRunOfIds(table);
    IntArrayList nodes = new IntArrayList();
    table.forEach(
        row -> {
          if (everyCell) {
            IntStream.range(0, row.width())
                .filter(column -> !row.cell(column).isEmpty())
                .forEach(column -> nodes.add(matcher.node(row, row.cell(column))));
          } else if (roles < 0 || wanted.test(row.cell(roles))) {
            // A saved selection guards every id that needs it, so its apostrophe is never the id's.
            String cell = row.cell(table.key());
            nodes.add(matcher.node(row, roles < 0 ? cell : NodeFinder.unguarded(cell)));
          }
        });
    if (columns.body().isEmpty()) {
      table.text().note("The file lists no nodes.");
    } else if (roles >= 0 && columns.count(roles, wanted) < columns.body().size()) {
      table.text().note("Only the rows whose role is %s were read.", quote(role.orElse("")));
    }
    return NodeSet.of(nodes.toIntArray());
  }

  /** The column of roles if this is a saved selection, or -1. Other tables have roles too. */
  static int roleColumn(KeyedTable table) {
    Columns columns = table.columns();
    boolean hasGain = !columns.where(column -> columns.keyOf(column).equals("gain")).isEmpty();
    for (int column : columns.where(each -> columns.keyOf(each).equals("role"))) {
      if (hasGain || columns.count(column, cell -> USUAL_ROLES.contains(Columns.key(cell))) > 0) {
        return column;
      }
    }
    return -1;
  }

  /** Whether ids run along the line, as in "a, b, c". Several such lines could be a table. */
  private static boolean isRunOfIds(KeyedTable table) {
    Columns columns = table.columns();
    if (columns.hasNames() || columns.width() < 2) {
      return false;
    }
    if (columns.body().size() == 1) {
      return columns.body().get(0).cells().stream().noneMatch(Numbers::isFraction);
    }
    if (table.others().stream()
        .anyMatch(
            column ->
                table.nodesIn(column) > 0 && columns.count(column, Numbers::isFraction) == 0)) {
      throw table
          .origin()
          .error(
              "several columns could hold the nodes; list one id a line, or pass %s",
              table.origin().option("key"));
    }
    return false;
  }
}
