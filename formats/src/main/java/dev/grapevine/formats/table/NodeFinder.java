package dev.grapevine.formats.table;

import static dev.grapevine.formats.internal.text.Phrases.format;
import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.formats.DisplayNames;
import dev.grapevine.formats.GraphData;
import dev.grapevine.formats.NodeAttribute;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.Numbers;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Finds the node that a user means: by its id, or else by a name that only it has, or else by
 * either in another spelling.
 */
final class NodeFinder {
  /** A spreadsheet runs a cell that starts so, but for the apostrophe. */
  private static final Pattern GUARDED = Pattern.compile("'+[=+\\-@\t\r]");

  /** Where a word is looked for, in turn. */
  private final List<NodeIndex> indexes;

  /** Where a number is looked for. One that is not there could be in another index by chance. */
  private final NodeIndex main;

  private final Consumer<String> notes;
  private final Set<String> noted = new HashSet<>();

  private NodeFinder(List<NodeIndex> indexes, NodeIndex main, Consumer<String> notes) {
    this.indexes = indexes;
    this.main = main;
    this.notes = notes;
  }

  /** A silent finder by id, and then one for each attribute that can stand in for the ids. */
  static List<NodeFinder> all(GraphData graph) {
    List<NodeIndex> indexes = new ArrayList<>(List.of(new NodeIndex(graph.names())));
    for (NodeAttribute attribute : graph.nodeAttributes()) {
      if (Columns.key(attribute.name()).equals("id") || DisplayNames.mayHoldNames(attribute)) {
        indexes.add(new NodeIndex(attribute));
      }
    }
    return indexes.stream()
        .map(index -> new NodeFinder(List.of(index), index, note -> {}))
        .toList();
  }

  /**
   * The finder for a list with these keys. An id wins over a name, unless the list is one of names
   * throughout.
   */
  static NodeFinder best(List<NodeFinder> finders, List<String> keys, Consumer<String> notes) {
    List<NodeIndex> indexes = new ArrayList<>(finders.stream().map(finder -> finder.main).toList());
    NodeIndex ids = indexes.get(0);
    NodeIndex best = ids;
    for (NodeIndex other : indexes.subList(1, indexes.size())) {
      best = countKnown(other, keys) > countKnown(best, keys) ? other : best;
    }
    NodeIndex main = best;
    boolean mixed =
        keys.stream().anyMatch(key -> ids.exactly(key) >= 0 && main.exactly(key) == NodeIndex.NONE);
    if (!main.equals(ids)) {
      indexes.remove(main);
      indexes.add(mixed ? 1 : 0, main);
    }
    return new NodeFinder(indexes, main, notes);
  }

  /** A cell without the apostrophe that kept it from running as a formula. */
  static String unguarded(String cell) {
    return cell.startsWith("'") && GUARDED.matcher(cell).lookingAt() ? cell.substring(1) : cell;
  }

  /** The node, or a negative number. */
  int find(String key) {
    List<NodeIndex> places = indexes.size() > 1 && Numbers.isNumber(key) ? List.of(main) : indexes;
    for (NodeIndex index : places) {
      int node = index.exactly(key);
      if (node != NodeIndex.NONE) {
        return noted(node, index);
      }
    }
    for (NodeIndex index : places) {
      int node = index.loosely(key);
      if (node >= 0) {
        noteSpelling(key);
      }
      if (node != NodeIndex.NONE) {
        return noted(node, index);
      }
    }
    return NodeIndex.NONE;
  }

  /** Whether the key fits several nodes, which is an error even where unknown keys are skipped. */
  boolean isAmbiguous(String key) {
    return find(key) == NodeIndex.SHARED;
  }

  /** Says that a key names no one node, and what would. */
  String unknown(String key) {
    if (isAmbiguous(key)) {
      return indexes.stream()
          .filter(index -> index.exactly(key) == NodeIndex.SHARED)
          .findFirst()
          .map(
              index ->
                  format(
                      "several nodes have the %s %s; give the node's id",
                      index.attribute(), quote(key)))
          .orElse(format("%s fits several nodes; spell the node's id exactly", quote(key)));
    }
    return format(
        "the graph has no node %s (its %s look like %s)",
        quote(key),
        main.attribute().isEmpty() ? "ids" : main.attribute() + "s",
        quote(main.example()));
  }

  private int noted(int node, NodeIndex index) {
    if (node >= 0 && !index.attribute().isEmpty() && noted.add("attribute " + index.attribute())) {
      notes.accept(format("Nodes were matched by their attribute %s.", quote(index.attribute())));
    }
    return node;
  }

  private void noteSpelling(String key) {
    if (Numbers.isNumber(key) && noted.add("number")) {
      notes.accept("Ids that end in .0 were matched without it.");
    } else if (!Numbers.isNumber(key) && noted.add("word")) {
      notes.accept(
          format(
              "Keys such as %s were matched without regard to letter case or a leading @.",
              quote(key)));
    }
  }

  private static long countKnown(NodeIndex index, List<String> keys) {
    return keys.stream().filter(key -> index.exactly(key) >= 0).count();
  }
}
