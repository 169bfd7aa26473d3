package dev.grapevine.formats.table;

import dev.grapevine.engine.graph.internal.NameTable;
import dev.grapevine.formats.NodeAttribute;
import dev.grapevine.formats.internal.rows.Numbers;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The nodes by their ids, or by the values of one attribute. */
final class NodeIndex {
  static final int NONE = -1;

  /** Several nodes fit. */
  static final int SHARED = -2;

  private final NameTable texts;
  private final String attribute;

  /** For each text, its node; null where the texts are the ids. */
  private final int @Nullable [] nodes;

  /** The texts that differ from their plain spelling, by its hash. It is built on first need. */
  private @Nullable Long2IntMap bySpelling;

  NodeIndex(NameTable ids) {
    texts = ids;
    attribute = "";
    nodes = null;
  }

  NodeIndex(NodeAttribute names) {
    texts = names.values();
    attribute = names.name();
    nodes = new int[texts.size()];
    Arrays.fill(nodes, NONE);
    for (int node = 0; node < names.valueOfNode().length; node++) {
      int value = names.valueOfNode()[node];
      if (value >= 0) {
        nodes[value] = nodes[value] == NONE ? node : SHARED;
      }
    }
  }

  /** The attribute's name, or the empty text for the ids. */
  String attribute() {
    return attribute;
  }

  String example() {
    return texts.size() == 0 ? "" : texts.name(0);
  }

  /** The node with this very text, however its accents are encoded. */
  int exactly(String key) {
    int found = texts.find(key);
    if (found < 0) {
      String bare = NodeFinder.unguarded(key);
      found = texts.find(bare);
      found = found < 0 ? texts.find(Normalizer.normalize(bare, Normalizer.Form.NFC)) : found;
      found = found < 0 ? texts.find(Normalizer.normalize(bare, Normalizer.Form.NFD)) : found;
    }
    return node(found);
  }

  /** The node whose text differs only by a leading "@", a final ".0" or letter case. */
  int loosely(String key) {
    String bare = NodeFinder.unguarded(key);
    int found = exactly(bare.startsWith("@") ? bare.substring(1) : "@" + bare);
    if (found != NONE) {
      return found;
    }
    String spelling = spelling(bare);
    int plain = texts.find(spelling);
    int other = bySpelling().get(hash(spelling));
    if (other == SHARED || (other >= 0 && plain >= 0)) {
      return SHARED;
    }
    return node(other >= 0 && spelling(texts.name(other)).equals(spelling) ? other : plain);
  }

  private int node(int text) {
    return text < 0 ? NONE : nodes == null ? text : nodes[text];
  }

  private Long2IntMap bySpelling() {
    if (bySpelling == null) {
      bySpelling = new Long2IntOpenHashMap();
      bySpelling.defaultReturnValue(NONE);
      for (int index = 0; index < texts.size(); index++) {
        String text = texts.name(index);
        String spelling = Numbers.whole(text) >= 0 ? text : spelling(text);
        if (!spelling.equals(text) && bySpelling.put(hash(spelling), index) != NONE) {
          bySpelling.put(hash(spelling), SHARED);
        }
      }
    }
    return bySpelling;
  }

  private static String spelling(String text) {
    String lower = Normalizer.normalize(text, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    return lower.startsWith("@") ? lower.substring(1) : Numbers.unpointed(lower);
  }

  /** FNV-1a. A million spellings take far less memory as hashes than as strings. */
  private static long hash(String text) {
    long hash = 0xcbf29ce484222325L;
    for (int at = 0; at < text.length(); at++) {
      hash = (hash ^ text.charAt(at)) * 0x100000001b3L;
    }
    return hash;
  }
}
