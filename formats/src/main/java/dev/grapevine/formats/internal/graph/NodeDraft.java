package dev.grapevine.formats.internal.graph;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.engine.graph.internal.NameTable;
import dev.grapevine.formats.NodeAttribute;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.text.Limits;
import dev.grapevine.formats.internal.text.Lines;
import dev.grapevine.formats.internal.text.Text;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The nodes of a graph that is being read, numbered as they come, with their attributes. */
public final class NodeDraft {
  private static final int BYTES_PER_CHECK = 1 << 14;

  private final Text text;
  private final NameTable.Builder names = new NameTable.Builder();
  private final Map<String, Attribute> attributes = new LinkedHashMap<>();
  private final BitSet declared = new BitSet();
  private final Runnable growth;
  private final DoubtfulIds doubtful;
  private long attributeText;
  private long attributeBytes;
  private long nextCheck;

  private NumberIndex numbers = new NumberIndex();

  private static final class Attribute {
    final NameTable.Builder values = new NameTable.Builder();
    final IntArrayList valueOfNode = new IntArrayList();
    String fallback = "";

    int valueOf(int node) {
      return node < valueOfNode.size() ? valueOfNode.getInt(node) - 1 : -1;
    }
  }

  /** Runs {@code growth} whenever the nodes have come to take a little more memory. */
  NodeDraft(Text text, Runnable growth) {
    this.text = text;
    this.growth = growth;
    doubtful = new DoubtfulIds(text);
  }

  public int count() {
    return names.size();
  }

  public String id(int node) {
    return names.name(node);
  }

  public boolean has(String id) {
    return (isPlainNumber(id) ? numbers.get(Long.parseUnsignedLong(id)) : names.find(id)) >= 0;
  }

  /** The node with this id, which is added if it is new. */
  public int of(String id, long line) {
    if (id.isEmpty()) {
      throw text.origin().errorAt(line, "a node has no id; give it one");
    }
    if (isPlainNumber(id)) {
      return of(Long.parseUnsignedLong(id));
    }
    int before = count();
    int node = names.add(text.decoded(id, line));
    if (node == before) {
      checkGrowth();
      doubtful.add(id);
    }
    return node;
  }

  /** The node whose id is this number, taken as unsigned and written without leading zeros. */
  public int of(long id) {
    int node = numbers.get(id);
    if (node < 0) {
      node = names.append(Long.toUnsignedString(id));
      numbers.put(id, node);
      checkGrowth();
    }
    return node;
  }

  /** Likewise for many ids, which is faster. */
  public void ofAll(long[] ids, int[] nodes, int count) {
    numbers.glance(ids, nodes, count);
    for (int index = 0; index < count; index++) {
      if (nodes[index] < 0) {
        nodes[index] = of(ids[index]);
      }
    }
  }

  /** The node with this id, which the file lists in its own right. */
  public int declare(String id, long line) {
    int node = of(id, line);
    declared.set(node);
    return node;
  }

  /** Gives a node an attribute. An empty value is none. */
  public void set(int node, String name, String value, long line) {
    String trimmed = Lines.trim(value);
    Attribute attribute = trimmed.isEmpty() ? null : attribute(name, line);
    if (attribute != null) {

      int textBefore = attribute.values.textLength();
      int size = Math.max(node + 1, attribute.valueOfNode.size());
      attributeBytes += 12L * (size - attribute.valueOfNode.size());
      // Setting the size would copy the whole list for each new node.
      while (attribute.valueOfNode.size() < size) {
        attribute.valueOfNode.add(0);
      }
      attribute.valueOfNode.set(node, attribute.values.add(text.decoded(trimmed, line)) + 1);
      int added = attribute.values.textLength() - textBefore;
      attributeText += added;
      attributeBytes += added == 0 ? 0 : 32 + 3L * added;
      checkGrowth();
    }
  }

  /** Gives an attribute a value for the nodes that have none. */
  public void setDefault(String name, String value, long line) {
    Attribute attribute = attribute(name, line);
    if (attribute != null) {
      attribute.fallback = text.decoded(Lines.trim(value), line);
    }
  }

  /** Whether every id is a number from {@code first} to {@code last}, written plainly. */
  public boolean areWithin(long first, long last) {
    for (int node = 0; node < count(); node++) {
      String id = names.name(node);
      long number = Numbers.whole(id);
      if (number < first || number > last || !isPlainNumber(id)) {
        return false;
      }
    }
    return true;
  }

  /** Refuses a declared number of nodes before any memory goes to them. */
  public void requireRoom(long declaredCount, long line) {
    if (declaredCount > Limits.NODES) {
      throw text.origin()
          .errorAt(
              line, "it declares %,d nodes, past the limit of %,d", declaredCount, Limits.NODES);
    }
  }

  /** Adds the nodes that a count declares and no arc mentions, numbered from {@code first}. */
  public void addUnmentioned(int first, long declaredCount, long line) {
    requireRoom(declaredCount, line);
    if (declaredCount - count() > Limits.UNMENTIONED_NODES) {
      throw text.origin()
          .errorAt(
              line,
              "it declares %,d nodes but mentions %,d, and the limit is %,d unmentioned nodes; mend"
                  + " the count",
              declaredCount,
              count(),
              Limits.UNMENTIONED_NODES);
    }
    for (long id = first; count() < declaredCount; id++) {
      of(id);
    }
  }

  /** The most memory that the nodes take while their arrays grow. */
  long peakBytes() {
    return 3L * names.textLength() + 32L * count() + numbers.peakBytes() + attributeBytes;
  }

  /** The most that they take after {@link #close}, through the last copy. */
  long closedBytes() {
    return names.bytes() + names.textLength() + attributeBytes + 4L * count() * attributes.size();
  }

  /** Frees the index, and notes what is odd about the nodes. */
  void close() {
    doubtful.finish(this::has);
    numbers = new NumberIndex();
    int undeclared = declared.nextClearBit(0);
    if (!declared.isEmpty() && undeclared < count()) {
      text.note(
          "Nodes that only edges name were added: %,d, such as %s.",
          count() - declared.cardinality(), quote(names.name(undeclared)));
    }
  }

  NameTable names(int[] order) {
    return names.build(order);
  }

  List<NodeAttribute> attributes(int[] order) {
    List<NodeAttribute> built = new ArrayList<>();
    attributes.forEach(
        (name, attribute) -> {
          NameTable.Builder values = attribute.values;
          int[] valueOfNode = new int[order.length];
          for (int node = 0; node < order.length; node++) {
            int value = attribute.valueOf(order[node]);
            valueOfNode[node] =
                value < 0 && !attribute.fallback.isEmpty() ? values.add(attribute.fallback) : value;
          }
          NameTable table = values.build(IntStream.range(0, values.size()).toArray());
          built.add(new NodeAttribute(name, table, valueOfNode));
        });
    return built;
  }

  private @Nullable Attribute attribute(String name, long line) {
    if (attributes.size() == Limits.NODE_ATTRIBUTES && !attributes.containsKey(name)) {
      text.note("Only the first %d node attributes were kept.", Limits.NODE_ATTRIBUTES);
      return null;
    }
    return attributes.computeIfAbsent(text.decoded(name, line), unused -> new Attribute());
  }

  private void checkGrowth() {
    if (names.textLength() + attributeBytes < nextCheck) {
      return;
    }
    nextCheck = names.textLength() + attributeBytes + BYTES_PER_CHECK;
    if (count() > Limits.NODES) {
      throw text.origin().error("it is past the limit of %,d nodes", Limits.NODES);
    } else if (names.textLength() + attributeText > Limits.TEXT) {
      throw text.origin()
          .error("its ids and attributes are past the limit of %d GiB", Limits.TEXT >> 30);
    }
    growth.run();
  }

  /** Whether an id is a number in the one way of writing it, and fits 64 bits. */
  private static boolean isPlainNumber(String id) {
    boolean plain = !id.isEmpty() && id.length() <= 19 && (id.length() == 1 || id.charAt(0) != '0');
    for (int at = 0; plain && at < id.length(); at++) {
      plain = id.charAt(at) >= '0' && id.charAt(at) <= '9';
    }
    return plain;
  }
}
