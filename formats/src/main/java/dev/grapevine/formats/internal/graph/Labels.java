package dev.grapevine.formats.internal.graph;

import dev.grapevine.engine.graph.internal.NameTable;
import dev.grapevine.formats.NodeAttribute;
import dev.grapevine.formats.internal.text.Text;
import java.util.List;
import java.util.stream.IntStream;

/** GML and Pajek number their nodes, and keep the names that people know in labels. */
final class Labels {
  private Labels() {}

  /**
   * The labels, if every node has one of its own; the numbers then become the attribute "id".
   * Otherwise the numbers.
   */
  static NameTable promote(NameTable numbers, List<NodeAttribute> attributes, Text text) {
    NodeAttribute label =
        attributes.stream().filter(each -> each.name().equals("label")).findFirst().orElse(null);
    if (label == null) {
      return numbers;
    }
    NameTable.Builder labels = new NameTable.Builder();
    for (int node = 0; node < numbers.size(); node++) {
      int value = label.valueOfNode()[node];
      if (value < 0 || labels.add(label.values().name(value)) != node) {
        text.note("Nodes go by their ids, since some labels are missing or repeated.");
        return numbers;
      }
    }
    int[] identity = IntStream.range(0, numbers.size()).toArray();
    attributes.removeIf(each -> each.name().equals("id"));
    attributes.add(0, new NodeAttribute("id", numbers, identity));
    text.note("Nodes go by their labels; their numbers are the attribute 'id'.");
    return labels.build(identity);
  }
}
