package dev.grapevine.cli.network;

import static dev.grapevine.cli.network.Xml.escape;

import dev.grapevine.v1.ReadGraphResponse.Arc;
import java.util.List;
import java.util.stream.Collectors;

/** GraphML, with the keys that Gephi takes for a node's label and an edge's weight. */
final class GraphMl implements Syntax {
  @Override
  public String start(List<Attribute> attributes) {
    return """
        <?xml version="1.0" encoding="UTF-8"?>
        <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
        """
        + key("node", "label", "string")
        + attributes.stream()
            .map(attribute -> key("node", attribute.name(), attribute.type()))
            .collect(Collectors.joining())
        + key("edge", "weight", "double")
        + "<graph edgedefault=\"directed\">\n";
  }

  @Override
  public String node(Node node, List<Attribute> attributes) {
    return attributes.stream()
        .flatMap(one -> one.value().apply(node).map(value -> data(one.name(), value)).stream())
        .collect(
            Collectors.joining(
                "",
                "<node id=\"" + escape(node.id()) + "\">" + data("label", node.label()),
                "</node>\n"));
  }

  @Override
  public String betweenNodesAndArcs() {
    return "";
  }

  @Override
  public String arc(long number, Arc arc) {
    return ("<edge source=\"" + escape(arc.getTail()) + "\" target=\"" + escape(arc.getHead()))
        + ("\">" + data("weight", Float.toString(arc.getProbability())) + "</edge>\n");
  }

  @Override
  public String end() {
    return "</graph>\n</graphml>\n";
  }

  private static String key(String scope, String name, String type) {
    return "<key id=\"%2$s\" for=\"%1$s\" attr.name=\"%2$s\" attr.type=\"%3$s\"/>\n"
        .formatted(scope, name, type);
  }

  private static String data(String key, String value) {
    return "<data key=\"" + key + "\">" + escape(value) + "</data>";
  }
}
