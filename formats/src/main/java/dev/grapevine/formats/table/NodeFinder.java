package dev.grapevine.formats.table;

import static dev.grapevine.formats.internal.text.Phrases.format;
import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.engine.graph.internal.NameTable;
import dev.grapevine.formats.GraphData;
import dev.grapevine.formats.NodeAttribute;
import dev.grapevine.formats.internal.rows.Columns;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the node that a user means: by id, or else by a label or name that only it has. */
final class NodeFinder {
  /** The attributes that can stand in for ids. */
  private static final Set<String> ALIASES = Set.of("id", "label", "name");

  /** A spreadsheet runs a cell that starts so, but for the apostrophe. */
  private static final Pattern GUARDED = Pattern.compile("'+[=+\\-@\t\r]");

  private static final int SHARED = -2;

  private final NameTable names;
  private final String attribute;

  /** For each name, its node; null where the names are the ids. */
  private final int @Nullable [] nodes;

  private NodeFinder(NameTable names, String attribute, int @Nullable [] nodes) {
    this.names = names;
    this.attribute = attribute;
    this.nodes = nodes;
  }

  /** The finder by id, and then one for each alias. */
  static List<NodeFinder> all(GraphData graph) {
    List<NodeFinder> finders = new ArrayList<>(List.of(new NodeFinder(graph.names(), "", null)));
    for (NodeAttribute alias : graph.nodeAttributes()) {
      if (ALIASES.contains(Columns.key(alias.name()))) {
        int[] nodes = new int[alias.values().size()];
        Arrays.fill(nodes, -1);
        for (int node = 0; node < alias.valueOfNode().length; node++) {
          int value = alias.valueOfNode()[node];
          if (value >= 0) {
            nodes[value] = nodes[value] == -1 ? node : SHARED;
          }
        }
        finders.add(new NodeFinder(alias.values(), alias.name(), nodes));
      }
    }
    return finders;
  }

  /** The finder that knows the most of these keys. One list never mixes ids and labels. */
  static NodeFinder best(List<NodeFinder> finders, List<String> keys, Consumer<String> notes) {
    NodeFinder best = finders.get(0);
    for (NodeFinder other : finders.subList(1, finders.size())) {
      best = other.countKnown(keys) > best.countKnown(keys) ? other : best;
    }
    if (!best.attribute.isEmpty()) {
      notes.accept(format("Nodes were matched by their attribute %s.", quote(best.attribute)));
    }
    return best;
  }

  /** A cell without the apostrophe that kept it from running as a formula. */
  static String unguarded(String cell) {
    return cell.startsWith("'") && GUARDED.matcher(cell).lookingAt() ? cell.substring(1) : cell;
  }

  /** The node, or a negative number. */
  int find(String key) {
    int found = names.find(key);
    if (found < 0) {
      String bare = unguarded(key);
      found = names.find(bare);
      found = found < 0 ? names.find(Normalizer.normalize(bare, Normalizer.Form.NFC)) : found;
      found = found < 0 ? names.find(Normalizer.normalize(bare, Normalizer.Form.NFD)) : found;
    }
    return found < 0 || nodes == null ? found : nodes[found];
  }

  /** Says that a key names no node, and what would. */
  String unknown(String key) {
    if (find(key) == SHARED) {
      return format("several nodes have the %s %s; give the node's id", attribute, quote(key));
    }
    return format(
        "the graph has no node %s (its %s look like %s)",
        quote(key), attribute.isEmpty() ? "ids" : attribute + "s", quote(names.name(0)));
  }

  private long countKnown(List<String> keys) {
    return keys.stream().filter(key -> find(key) >= 0).count();
  }
}
