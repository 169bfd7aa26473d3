package dev.grapevine.formats.internal.nested;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.grapevine.api.InputException;
import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.text.Limits;
import dev.grapevine.formats.internal.text.Phrases;
import dev.grapevine.formats.internal.text.Text;
import dev.grapevine.formats.internal.text.ValueReader;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads the node-link JSON of NetworkX, D3, graphology and Cytoscape. Its keys come in any order,
 * so one pass takes the direction and the nodes, and a second the links.
 */
public final class NodeLinkReader {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNestingDepth(Limits.NESTING).build())
          .build();

  private static final List<String> INNER_VALUES = List.of("data", "attributes");

  private final Text text;
  private final GraphDraft draft;
  private @Nullable Boolean directed;
  private boolean hasLinks;

  /** Whether nodes lack ids, so that links give a node's name or its place in the list. */
  private boolean withoutIds;

  /** Whether nodes have a key in place of an id, as in graphology. */
  private boolean keyed;

  private NodeLinkReader(Text text, GraphDraft draft) {
    this.text = text;
    this.draft = draft;
  }

  public static GraphDraft read(Text text, GraphDraft draft) throws IOException {
    NodeLinkReader reader = new NodeLinkReader(text, draft);
    reader.readObject(false);
    if (!reader.hasLinks) {
      throw reader.notNodeLink();
    } else if (reader.directed == null && reader.keyed) {
      // graphology marks its undirected edges.
      reader.directed = true;
    } else if (reader.directed == null && draft.options().directed().isEmpty()) {
      text.note(
          "The file gives no direction, so it was read as undirected; --directed overrides that.");
    }
    reader.readObject(true);
    return draft;
  }

  private void readObject(boolean links) throws IOException {
    try (ValueReader in = text.reader();
        JsonParser json = JSON.createParser(in)) {
      if (json.nextToken() != JsonToken.START_OBJECT) {
        throw notNodeLink();
      }
      readMembers(json, in, links);
      if (json.nextToken() != null) {
        throw text.origin().errorAt(line(json), "more follows the graph; keep one graph in a file");
      }
    } catch (JsonProcessingException e) {
      // The ends of some messages are about the parser's own settings.
      String cause =
          String.valueOf(e.getOriginalMessage())
              .lines()
              .findFirst()
              .orElse("")
              .replaceAll(" \\(start marker.*|, from `.*", "");
      throw text.origin()
          .errorAt(
              e.getLocation() == null ? 0 : e.getLocation().getLineNr(),
              "the JSON cannot be read (%s); mend it, or export it again",
              Phrases.visible(cause.substring(0, Math.min(cause.length(), 160))));
    }
  }

  private void readMembers(JsonParser json, ValueReader in, boolean links) throws IOException {
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String key = json.currentName();
      JsonToken value = json.nextToken();
      boolean isList = value == JsonToken.START_ARRAY;
      boolean isLinks = isList && (key.equals("links") || key.equals("edges"));
      hasLinks |= isLinks;
      if (links ? isLinks : isList && key.equals("nodes")) {
        readList(json, in, links);
      } else if (value == JsonToken.START_OBJECT && key.equals("elements")) {
        // Cytoscape's edges are directed.
        directed = directed == null || directed;
        readMembers(json, in, links);
      } else if (value == JsonToken.START_OBJECT && key.equals("options")) {
        Item options = new Item(text, line(json));
        readValues(json, in, options, false);
        String type = options.take("type");
        if (List.of("directed", "undirected", "mixed").contains(String.valueOf(type))) {
          directed = !"undirected".equals(type);
        }
      } else {
        if (key.equals("directed")) {
          directed = json.getValueAsBoolean();
        }
        skip(json, in);
      }
    }
  }

  private void readList(JsonParser json, ValueReader in, boolean links) throws IOException {
    while (json.nextToken() != JsonToken.END_ARRAY) {
      Item item = new Item(text, line(json));
      if (json.currentToken() == JsonToken.START_OBJECT) {
        item = readItem(json, in, links);
      } else if (links) {
        throw text.origin()
            .errorAt(line(json), "a link must be an object with a source and a target");
      } else {
        item.put("id", value(json), line(json));
        skip(json, in);
      }
      in.startValue();
      add(item, links);
    }
  }

  /**
   * Cytoscape keeps a node's or an edge's values under "data", and graphology under "attributes".
   */
  private Item readItem(JsonParser json, ValueReader in, boolean isLink) throws IOException {
    Item item = new Item(text, line(json));
    Item inner = new Item(text, line(json));
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String key = json.currentName();
      if (json.nextToken() == JsonToken.START_OBJECT && INNER_VALUES.contains(key)) {
        readValues(json, in, inner, isLink);
      } else {
        item.put(key, isLink && isEnd(key) ? end(json) : value(json), line(json));
        skip(json, in);
      }
    }
    if (isLink
        ? !item.has("source") && inner.has("source")
        : !item.has("id") && !item.has("name") && inner.has("id") && !item.has("key")) {
      inner.take("SUID");
      if (isLink) {
        inner.take("id");
      }
      return inner;
    }
    keyed |= !isLink && draft.nodes().count() == 0 && item.has("key") && item.size() == 1;
    if (keyed) {
      item.put(isLink ? "key" : "id", item.take("key"), line(json));
      item.putAll(inner);
    }
    return item;
  }

  private void readValues(JsonParser json, ValueReader in, Item item, boolean isLink)
      throws IOException {
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String key = json.currentName();
      json.nextToken();
      item.put(key, isLink && isEnd(key) ? end(json) : value(json), line(json));
      skip(json, in);
    }
  }

  private void add(Item item, boolean isLink) {
    if (isLink) {
      item.take("key");
      boolean undirected = keyed && "true".equals(item.take("undirected"));
      item.addAsEdge(
          draft,
          item.take("source", "from"),
          item.take("target", "to"),
          undirected || !Boolean.TRUE.equals(directed));
      return;
    }
    int place = draft.nodes().count();
    withoutIds |= place == 0 && !item.has("id");
    String id =
        withoutIds
            ? Objects.requireNonNullElse(item.take("name"), Integer.toString(place))
            : item.take("id");
    item.addAsNode(draft, id);
    if (withoutIds && draft.nodes().count() == place) {
      throw text.origin()
          .error("two nodes have the name %s; give every node an id", quote(String.valueOf(id)));
    }
  }

  /** An end of a link. A number is a place in the list of nodes, where their ids are names. */
  private @Nullable String end(JsonParser json) throws IOException {
    String value = value(json);
    if (value == null || json.currentToken() != JsonToken.VALUE_NUMBER_INT) {
      return value;
    }
    long place = Numbers.whole(value);
    boolean named =
        draft.nodes().count() > 0
            && !Numbers.isNumber(draft.nodes().id(0))
            && !draft.nodes().has(value);
    return (withoutIds || named) && place >= 0 && place < draft.nodes().count()
        ? draft.nodes().id((int) place)
        : value;
  }

  private static boolean isEnd(String key) {
    return key.equals("source") || key.equals("target");
  }

  /** A number exactly as it is written, a text or a flag; or null for anything else. */
  private static @Nullable String value(JsonParser json) throws IOException {
    JsonToken token = json.currentToken();
    return token.isScalarValue() && token != JsonToken.VALUE_NULL ? json.getText() : null;
  }

  private static void skip(JsonParser json, ValueReader in) throws IOException {
    for (int depth = json.currentToken().isStructStart() ? 1 : 0; depth > 0; ) {
      JsonToken token = json.nextToken();
      depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
      in.startValue();
    }
  }

  private static long line(JsonParser json) {
    return json.currentTokenLocation().getLineNr();
  }

  private InputException notNodeLink() {
    return text.origin()
        .error(
            "this JSON is not an object with 'nodes' and 'links'; save it with NetworkX's node_link_data, or as an edge list");
  }
}
