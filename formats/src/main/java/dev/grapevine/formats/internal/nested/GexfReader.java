package dev.grapevine.formats.internal.nested;

import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;

/** Reads GEXF. Of a dynamic graph it takes every node and edge, and the first of each value. */
public final class GexfReader {
  private final Text text;
  private final XmlCursor xml;
  private final GraphDraft draft;
  private final Keys keys;
  private String edgeType = "undirected";

  private GexfReader(Text text, XmlCursor xml, GraphDraft draft) {
    this.text = text;
    this.xml = xml;
    this.draft = draft;
    keys = new Keys(xml, draft);
  }

  public static GraphDraft read(Text text, GraphDraft draft) throws IOException {
    try (XmlCursor xml = XmlCursor.open(text, "gexf")) {
      new GexfReader(text, xml, draft).readRoot();
    }
    draft.defaultWeightToOne();
    return draft;
  }

  private void readRoot() {
    int graphs = 0;
    while (xml.nextChild(1)) {
      if (xml.name().equals("graph")) {
        if (++graphs > 1) {
          throw xml.error("a second graph starts here; keep one graph in a file");
        }
        edgeType = xml.attribute("defaultedgetype", edgeType);
        if (xml.attribute("mode", "").equals("dynamic")) {
          text.note("The graph is dynamic; its nodes and edges of all times were read.");
        }
        while (xml.nextChild(2)) {
          readSection();
        }
      }
    }
    xml.finish();
  }

  /** Reads the children of "attributes", "nodes" or "edges". */
  private void readSection() {
    String scope = xml.attribute("class", "node");
    for (int depth = xml.depth(); xml.nextChild(depth); ) {
      if (xml.name().equals("attribute")) {
        keys.declare(scope, "title");
      } else if (xml.name().equals("node")) {
        String id = xml.attribute("id");
        readItem(true, "label").addAsNode(draft, id);
      } else if (xml.name().equals("edge")) {
        String source = xml.attribute("source");
        String target = xml.attribute("target");
        boolean directed = xml.attribute("type", edgeType).equalsIgnoreCase("directed");
        Item edge = readItem(false, "weight");
        edge.take("networkx_key");
        edge.addAsEdge(draft, source, target, !directed);
      }
    }
  }

  private Item readItem(boolean isNode, String builtIn) {
    Item item = new Item(text, xml.line());
    item.put(builtIn, xml.attribute(builtIn), xml.line());
    for (int depth = xml.depth(); xml.nextChild(depth); ) {
      if (xml.name().equals("attvalues")) {
        while (xml.nextChild(depth + 1)) {
          String id = xml.attribute("for", xml.attribute("id", ""));
          item.put(keys.name(id, isNode), xml.attribute("value"), xml.line());
        }
      } else if (xml.name().equals("nodes") || xml.name().equals("edges")) {
        readSection();
      }
    }
    return item;
  }
}
