package dev.grapevine.cli.network;

import static dev.grapevine.cli.network.Xml.escape;

import dev.grapevine.v1.ReadGraphResponse.Arc;
import java.util.List;
import java.util.stream.Collectors;

/** GEXF 1.2, the newest version that every release of Gephi and NetworkX in use can read. */
final class Gexf implements Syntax {
  @Override
  public String start(List<Attribute> attributes) {
    return """
        <?xml version="1.0" encoding="UTF-8"?>
        <gexf xmlns="http://www.gexf.net/1.2draft" xmlns:viz="http://www.gexf.net/1.2draft/viz" \
        version="1.2">
        <meta><creator>grapevine</creator></meta>
        <graph defaultedgetype="directed" mode="static">
        <attributes class="node">
        %s</attributes>
        <nodes>
        """
        .formatted(attributes.stream().map(Gexf::declaration).collect(Collectors.joining()));
  }

  @Override
  public String node(Node node, List<Attribute> attributes) {
    StringBuilder text = new StringBuilder();
    text.append("<node id=\"" + escape(node.id()) + "\" label=\"" + escape(node.label()) + "\">");
    text.append("<attvalues>");
    for (Attribute attribute : attributes) {
      attribute
          .value()
          .apply(node)
          .map(
              value ->
                  "<attvalue for=\"" + attribute.name() + "\" value=\"" + escape(value) + "\"/>")
          .ifPresent(text::append);
    }
    return text + "</attvalues>" + look(node) + "</node>\n";
  }

  @Override
  public String betweenNodesAndArcs() {
    return "</nodes>\n<edges>\n";
  }

  @Override
  public String arc(long number, Arc arc) {
    return ("<edge id=\"" + number + "\" source=\"" + escape(arc.getTail()))
        + ("\" target=\""
            + escape(arc.getHead())
            + "\" weight=\""
            + arc.getProbability()
            + "\"/>\n");
  }

  @Override
  public String end() {
    return "</edges>\n</graph>\n</gexf>\n";
  }

  private static String declaration(Attribute attribute) {
    return "<attribute id=\"%1$s\" title=\"%1$s\" type=\"%2$s\"/>\n"
        .formatted(attribute.name(), attribute.type());
  }

  /** The nodes with a role stand out as soon as the file opens, in the colors of a report. */
  private static String look(Node node) {
    if (node.roles().isEmpty()) {
      return "";
    }
    return (node.isChosen()
            ? "<viz:color r=\"107\" g=\"45\" b=\"144\"/>"
            : "<viz:color r=\"200\" g=\"30\" b=\"45\"/>")
        + "<viz:size value=\"30\"/>";
  }
}
