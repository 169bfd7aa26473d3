package dev.grapevine.formats.internal.nested;

import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;

/** Reads GraphML. The nodes and edges of nested graphs join the one graph. */
public final class GraphMlReader {
  private final Text text;
  private final XmlCursor xml;
  private final GraphDraft draft;
  private final Keys keys;

  private GraphMlReader(Text text, XmlCursor xml, GraphDraft draft) {
    this.text = text;
    this.xml = xml;
    this.draft = draft;
    keys = new Keys(xml, draft);
  }

  public static GraphDraft read(Text text, GraphDraft draft) throws IOException {
    try (XmlCursor xml = XmlCursor.open(text, "graphml")) {
      new GraphMlReader(text, xml, draft).readRoot();
    }
    return draft;
  }

  private void readRoot() {
    int graphs = 0;
    while (xml.nextChild(1)) {
      if (xml.name().equals("key")) {
        keys.declare(xml.attribute("for", "all"), "attr.name");
      } else if (xml.name().equals("graph")) {
        if (++graphs > 1) {
          throw xml.error("a second graph starts here; keep one graph in a file");
        }
        readGraph();
      }
    }
    xml.finish();
  }

  private void readGraph() {
    boolean undirected = xml.attribute("edgedefault", "").equalsIgnoreCase("undirected");
    for (int depth = xml.depth(); xml.nextChild(depth); ) {
      if (xml.name().equals("node")) {
        String id = xml.attribute("id");
        readItem(true).addAsNode(draft, id);
      } else if (xml.name().equals("edge")) {
        String source = xml.attribute("source");
        String target = xml.attribute("target");
        String directed = xml.attribute("directed", undirected ? "false" : "true");
        readItem(false)
            .addAsEdge(
                draft, source, target, directed.equalsIgnoreCase("false") || directed.equals("0"));
      } else if (xml.name().equals("hyperedge")) {
        throw xml.error("a hyperedge has no meaning here; replace it with edges");
      }
    }
  }

  private Item readItem(boolean isNode) {
    Item item = new Item(text, xml.line());
    String drawn = "";
    for (int depth = xml.depth(); xml.nextChild(depth); ) {
      if (xml.name().equals("data")) {
        item.put(keys.name(xml.attribute("key", ""), isNode), xml.content(), xml.line());
        drawn = drawn.isEmpty() ? xml.drawnLabel() : drawn;
      } else if (xml.name().equals("graph")) {
        readGraph();
      }
    }
    if (isNode && !drawn.isEmpty()) {
      item.put("label", drawn, xml.line());
    }
    return item;
  }
}
