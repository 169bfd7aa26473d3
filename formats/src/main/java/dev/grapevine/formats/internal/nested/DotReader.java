package dev.grapevine.formats.internal.nested;

import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.text.Limits;
import dev.grapevine.formats.internal.text.Text;
import dev.grapevine.formats.internal.text.ValueReader;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads Graphviz's DOT. The nodes and edges of subgraphs join the one graph. */
public final class DotReader {
  /** Numbers on an edge that are about its drawing or its identity, and so are no weights. */
  private static final Set<String> NOT_WEIGHTS =
      Set.of(
          "penwidth",
          "arrowsize",
          "fontsize",
          "len",
          "minlen",
          "labeldistance",
          "labelangle",
          "labelfontsize",
          "color",
          "pos",
          "lp",
          "key",
          "label",
          "headlabel",
          "taillabel");

  private static final int BYTES_PER_LISTED_NODE = 32;

  private final Text text;
  private final DotTokens tokens;
  private final GraphDraft draft;
  private boolean undirected;

  /** The values that "node [...]" and "edge [...]" give to what follows in the same braces. */
  private record Defaults(Map<String, String> ofNodes, Map<String, String> ofEdges) {
    Defaults copy() {
      return new Defaults(new LinkedHashMap<>(ofNodes), new LinkedHashMap<>(ofEdges));
    }
  }

  private DotReader(Text text, DotTokens tokens, GraphDraft draft) {
    this.text = text;
    this.tokens = tokens;
    this.draft = draft;
  }

  public static GraphDraft read(Text text, GraphDraft draft) throws IOException {
    try (ValueReader in = text.reader()) {
      new DotReader(text, new DotTokens(in, text.origin()), draft).readGraph();
    }
    draft.defaultWeightToOne();
    return draft;
  }

  private void readGraph() throws IOException {
    tokens.skip("strict");
    undirected = tokens.skip("graph");
    if (!undirected) {
      tokens.expect("digraph");
    }
    readBraces(new Defaults(Map.of(), Map.of()), 0);
    if (!tokens.atEnd()) {
      throw tokens.error("more follows the graph; keep one graph in a file");
    }
  }

  /** Reads a name, if there is one, and statements in braces. Returns a subgraph's nodes. */
  private IntSet readBraces(Defaults outer, int depth) throws IOException {
    if (depth >= Limits.NESTING) {
      throw tokens.error("subgraphs nest past the limit of %d", Limits.NESTING);
    } else if (!tokens.isAt("{")) {
      tokens.id();
    }
    tokens.expect("{");
    Defaults defaults = outer.copy();
    IntSet members = new IntLinkedOpenHashSet();
    while (!tokens.skip("}")) {
      if (tokens.skip("node")) {
        readAttributes(defaults.ofNodes());
      } else if (tokens.skip("edge")) {
        readAttributes(defaults.ofEdges());
      } else if (tokens.skip("graph")) {
        readAttributes(new LinkedHashMap<>());
      } else if (!tokens.skip(";")) {
        int before = members.size();
        readStatement(defaults, depth).stream().filter(end -> depth > 0).forEach(members::addAll);
        text.allowance().hold((long) BYTES_PER_LISTED_NODE * (members.size() - before));
      }
    }
    return members;
  }

  /** A node, a subgraph, a chain of edges between them, or a value of the graph. */
  private List<IntSet> readStatement(Defaults defaults, int depth) throws IOException {
    long line = tokens.line();
    List<IntSet> ends = new ArrayList<>();
    do {
      if (ends.size() == Limits.CELLS_IN_ROW) {
        throw tokens.error("a chain of edges is past the limit of %,d nodes", Limits.CELLS_IN_ROW);
      } else if (tokens.skip("subgraph") || tokens.isAt("{")) {
        ends.add(readBraces(defaults, depth + 1));
      } else {
        String id = tokens.id();
        if (ends.isEmpty() && tokens.skip("=")) {
          tokens.id();
          return List.of();
        }
        ends.add(readNodes(id, defaults));
      }
    } while (tokens.skip("->") || tokens.skip("--"));
    Map<String, String> values =
        new LinkedHashMap<>(ends.size() > 1 ? defaults.ofEdges() : Map.of());
    readAttributes(values);
    for (int step = 1; step < ends.size(); step++) {
      addEdges(ends.get(step - 1), ends.get(step), values, line);
    }
    if (ends.size() == 1) {
      ends.get(0).forEach(node -> describe(node, values));
    }
    return ends;
  }

  /** The nodes of a list such as "a, b:port", whose first id has been read. */
  private IntSet readNodes(String firstId, Defaults defaults) throws IOException {
    IntSet nodes = new IntLinkedOpenHashSet(1);
    for (String id = firstId; ; id = tokens.id()) {
      int known = draft.nodes().count();
      int node = draft.nodes().of(id, tokens.line());
      nodes.add(node);
      if (node == known) {
        describe(node, defaults.ofNodes());
      }
      while (tokens.skip(":")) {
        tokens.id();
      }
      if (!tokens.skip(",")) {
        return nodes;
      }
    }
  }

  private void describe(int node, Map<String, String> values) {
    values.forEach(
        (name, value) -> {
          // Graphviz writes \N for "the node's id".
          if (!value.equals("\\N")) {
            draft.nodes().set(node, name, value.replace("\\n", " "), tokens.line());
          }
        });
  }

  private void addEdges(IntSet tails, IntSet heads, Map<String, String> values, long line) {
    draft.requireRoom(draft.entries() + (long) tails.size() * heads.size(), line);
    String direction = values.getOrDefault("dir", undirected ? "none" : "forward");
    boolean back = direction.equals("back");
    boolean bothWays = !back && !direction.equals("forward");
    values.keySet().removeAll(NOT_WEIGHTS);
    for (int tail : tails.toIntArray()) {
      text.allowance().unpack(heads.size() - 1L);
      for (int head : heads.toIntArray()) {
        int entry = draft.add(back ? head : tail, back ? tail : head, bothWays);
        values.forEach((name, value) -> draft.set(entry, name, value, line));
      }
    }
  }

  private void readAttributes(Map<String, String> values) throws IOException {
    while (tokens.skip("[")) {
      while (!tokens.skip("]")) {
        String name = tokens.id();
        String value = tokens.skip("=") ? tokens.id() : "true";
        if (values.size() < Limits.NODE_ATTRIBUTES || values.containsKey(name)) {
          text.allowance().hold(value.length() > Limits.CELLS_IN_ROW ? value.length() : 0);
          values.put(name, value);
        }
        if (!tokens.skip(",")) {
          tokens.skip(";");
        }
      }
    }
  }
}
