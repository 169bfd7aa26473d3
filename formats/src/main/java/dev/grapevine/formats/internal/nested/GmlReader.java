package dev.grapevine.formats.internal.nested;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.api.InputException;
import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.nested.GmlTokens.Kind;
import dev.grapevine.formats.internal.text.Limits;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads GML: lists of keys and values, where a value may be a list in brackets. */
public final class GmlReader {
  private static final Pattern START =
      Pattern.compile(
          "(?:\\w+\\s+(?:\"[^\"]*\"|[\\w.]+)\\s+){0,8}graph\\s*\\[\\s*(?:[a-z]\\w*[\\s\\[]|[\\]#])");

  private final Text text;
  private final GmlTokens tokens;
  private final GraphDraft draft;
  private boolean directed;
  private boolean directionCameLate;
  private boolean hasGraph;

  private GmlReader(Text text, GmlTokens tokens, GraphDraft draft, boolean directed) {
    this.text = text;
    this.tokens = tokens;
    this.draft = draft;
    this.directed = directed;
  }

  /** Whether a text in lower case starts as GML does. */
  public static boolean isStart(String head) {
    return START.matcher(head).lookingAt();
  }

  public static GraphDraft read(Text text, GraphDraft draft) throws IOException {
    GmlReader reader = read(text, draft, false);
    return reader.directionCameLate ? read(text, draft.fresh(), reader.directed).draft : draft;
  }

  private static GmlReader read(Text text, GraphDraft draft, boolean directed) throws IOException {
    draft.preferLabels();
    try (GmlTokens tokens = new GmlTokens(text)) {
      GmlReader reader = new GmlReader(text, tokens, draft, directed);
      reader.readList(0, reader::readTop);
      if (!reader.hasGraph) {
        throw text.origin().error("it has no 'graph [', so it is not GML; pass another --format");
      }
      return reader;
    }
  }

  /** Takes a key, and a value or else the start of a list, which it may leave to be skipped. */
  private interface Visitor {
    boolean visit(String key, @Nullable String value) throws IOException;
  }

  private void readList(int depth, Visitor visitor) throws IOException {
    if (depth > Limits.NESTING) {
      throw error("lists nest past the limit of %d", Limits.NESTING);
    }
    for (Kind kind = tokens.next();
        kind != (depth == 0 ? Kind.END : Kind.CLOSE);
        kind = tokens.next()) {
      String key = tokens.text();
      Kind value = kind == Kind.WORD ? tokens.next() : kind;
      if (value == Kind.END) {
        throw error("the file ends inside a list; get the whole file, or mend it");
      } else if (kind != Kind.WORD || value == Kind.CLOSE) {
        throw error(
            "%s is not a key with a value; mend the file, or pass another --format", quote(key));
      } else if (!visitor.visit(key, value == Kind.OPEN ? null : tokens.text())
          && value == Kind.OPEN) {
        readList(depth + 1, (innerKey, innerValue) -> false);
      }
    }
  }

  private boolean readTop(String key, @Nullable String value) throws IOException {
    if (value != null || !key.equalsIgnoreCase("graph")) {
      return false;
    } else if (hasGraph) {
      throw error("a second graph starts here; keep one graph in a file");
    }
    hasGraph = true;
    readList(1, this::readInGraph);
    return true;
  }

  private boolean readInGraph(String key, @Nullable String value) throws IOException {
    if (value != null && key.equalsIgnoreCase("directed")) {
      boolean says = value.equals("1") || value.equalsIgnoreCase("true");
      directionCameLate |= says != directed && draft.entries() > 0;
      directed = says;
    } else if (value == null && key.equalsIgnoreCase("node")) {
      Item node = readItem();
      node.addAsNode(draft, node.take("id"));
      return true;
    } else if (value == null && key.equalsIgnoreCase("edge")) {
      Item edge = readItem();
      edge.take("id");
      edge.take("key");
      edge.addAsEdge(draft, edge.take("source"), edge.take("target"), !directed);
      return true;
    }
    return false;
  }

  private Item readItem() throws IOException {
    Item item = new Item(text, tokens.line());
    readList(
        2,
        (key, value) -> {
          item.put(key, value, tokens.line());
          return false;
        });
    return item;
  }

  private InputException error(String message, Object... values) {
    return text.origin().errorAt(tokens.line(), message, values);
  }
}
