package dev.grapevine.formats;

import dev.grapevine.formats.internal.rows.Columns;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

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
    attributes =
        graph.nodeAttributes().stream()
            .filter(attribute -> mayHoldNames(attribute) && tellsNodesApart(attribute))
            .sorted(Comparator.comparingInt(DisplayNames::rank))
            .toList();
  }

  public static DisplayNames of(GraphData graph) {
    return new DisplayNames(graph);
  }

  /** Whether an attribute is called as one of names would be. */
  public static boolean mayHoldNames(NodeAttribute attribute) {
    return rank(attribute) >= 0;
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

  /** A "label" that many nodes share is their class. */
  private static boolean tellsNodesApart(NodeAttribute attribute) {
    return 2L * attribute.values().size()
        >= IntStream.of(attribute.valueOfNode()).filter(value -> value >= 0).count();
  }

  private static int rank(NodeAttribute attribute) {
    return ATTRIBUTES.indexOf(Columns.key(attribute.name()));
  }
}
