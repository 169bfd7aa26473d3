package dev.grapevine.formats.internal.nested;

import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.text.Limits;
import dev.grapevine.formats.internal.text.Text;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The values of one node or edge, gathered so that their order in the file does not matter. */
final class Item {
  private record Value(String text, long line) {}

  private final Text text;
  private final long line;
  private final Map<String, Value> values = new LinkedHashMap<>();
  private long length;

  Item(Text text, long line) {
    this.text = text;
    this.line = line;
  }

  /** Keeps the first value of each name. */
  void put(String name, @Nullable String value, long valueLine) {
    if (value != null && values.putIfAbsent(name, new Value(value, valueLine)) == null) {
      length += 64L + name.length() + value.length();
      if (length > Limits.LINE) {
        throw text.origin()
            .errorAt(line, "one node or edge is past the limit of %d MiB", Limits.LINE >> 20);
      }
    }
  }

  /** Removes and returns the value of the first of these names that it has. */
  @Nullable String take(String... names) {
    for (String name : names) {
      Value value = values.remove(name);
      if (value != null) {
        return value.text();
      }
    }
    return null;
  }

  void putAll(Item other) {
    other.values.forEach((name, value) -> put(name, value.text(), value.line()));
  }

  int size() {
    return values.size();
  }

  boolean has(String name) {
    return values.containsKey(name);
  }

  /** Adds it as a node, with its values as attributes. */
  void addAsNode(GraphDraft draft, @Nullable String id) {
    int node = draft.nodes().declare(id == null ? "" : id, line);
    values.forEach((name, value) -> draft.nodes().set(node, name, value.text(), value.line()));
  }

  /** Adds it as an edge, with those of its values that are numbers. */
  void addAsEdge(
      GraphDraft draft, @Nullable String source, @Nullable String target, boolean undirected) {
    if (source == null || target == null) {
      throw text.origin()
          .errorAt(line, "an edge has no %s; give it one", source == null ? "source" : "target");
    }
    int entry =
        draft.add(draft.nodes().of(source, line), draft.nodes().of(target, line), undirected);
    values.forEach((name, value) -> draft.set(entry, name, value.text(), value.line()));
  }
}
