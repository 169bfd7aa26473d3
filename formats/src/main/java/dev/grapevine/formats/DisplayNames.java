package dev.grapevine.formats;

import dev.grapevine.formats.internal.rows.Columns;
import java.util.Comparator;
import java.util.List;

/** The names by which people know a graph's nodes, where its file has them beside the ids. */
public final class DisplayNames {
  /** The attributes that hold names, from the surest to the least sure. */
  private static final List<String> ATTRIBUTES =
      List.of(
          "label",
          "name",
          "nodelabel",
          "nodename",
          "sharedname",
          "screenname",
          "username",
          "handle",
          "displayname",
          "fullname",
          "vertexnames",
          "title");

  private final GraphData graph;
  private final List<NodeAttribute> attributes;

  private DisplayNames(GraphData graph) {
    this.graph = graph;
    attributes = attributes(graph);
  }

  public static DisplayNames of(GraphData graph) {
    return new DisplayNames(graph);
  }

  /** The graph's attributes that hold names, the surest first. */
  public static List<NodeAttribute> attributes(GraphData graph) {
    return graph.nodeAttributes().stream()
        .filter(attribute -> rank(attribute) >= 0)
        .sorted(Comparator.comparingInt(DisplayNames::rank))
        .toList();
  }

  /** The node's name, or the empty text if it has none but its id. */
  public String name(int node) {
    for (NodeAttribute attribute : attributes) {
      int value = attribute.valueOfNode()[node];
      // Many writers fill the label with the id, and keep the name in another attribute.
      if (value >= 0 && !attribute.values().name(value).equals(graph.names().name(node))) {
        return attribute.values().name(value);
      }
    }
    return "";
  }

  private static int rank(NodeAttribute attribute) {
    return ATTRIBUTES.indexOf(Columns.key(attribute.name()));
  }
}
