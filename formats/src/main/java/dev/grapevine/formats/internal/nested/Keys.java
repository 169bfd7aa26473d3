package dev.grapevine.formats.internal.nested;

import dev.grapevine.formats.internal.graph.GraphDraft;
import java.util.HashMap;
import java.util.Map;

/** The attributes that an XML file declares once, and then refers to by id. */
final class Keys {
  private static final int MOST = 100_000;

  private final XmlCursor xml;
  private final GraphDraft draft;
  private final Map<String, String> ofNodes = new HashMap<>();
  private final Map<String, String> ofEdges = new HashMap<>();

  Keys(XmlCursor xml, GraphDraft draft) {
    this.xml = xml;
    this.draft = draft;
  }

  /** Reads the current element as a declaration for "node", "edge" or "all". */
  void declare(String scope, String nameAttribute) {
    String id = xml.attribute("id", "");
    String name = xml.attribute(nameAttribute, id);
    if (ofNodes.size() + ofEdges.size() > MOST) {
      throw xml.error("it is past the limit of %,d declared attributes", MOST);
    }
    String fallback = null;
    for (int depth = xml.depth(); xml.nextChild(depth); ) {
      fallback = xml.name().equals("default") ? xml.content() : fallback;
    }
    if (scope.equals("node") || scope.equals("all")) {
      ofNodes.put(id, name);
      if (fallback != null) {
        draft.nodes().setDefault(name, fallback, xml.line());
      }
    }
    if (scope.equals("edge") || scope.equals("all")) {
      ofEdges.put(id, name);
      if (fallback != null) {
        draft.setDefault(name, fallback);
      }
    }
  }

  /** The name of an attribute, which is its id if nothing declared it. */
  String name(String id, boolean ofNode) {
    return (ofNode ? ofNodes : ofEdges).getOrDefault(id, id);
  }
}
