package dev.grapevine.formats.internal.numbered;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.text.Lines;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads the counts, nodes and weights on the current line, and says what is wrong with them. */
final class Fields {
  private final Lines lines;
  private final GraphDraft draft;
  private long nodeCount;
  private long nodeCountLine;

  Fields(Lines lines, GraphDraft draft) {
    this.lines = lines;
    this.draft = draft;
  }

  /** The next line that is no comment, or null. Blank lines count only if they are wanted. */
  static @Nullable String nextLine(Lines lines, boolean blanks) throws IOException {
    while (lines.next()) {
      String line = lines.trimmed();
      if (line.isEmpty()
          ? blanks
          : !line.startsWith("%") && !line.startsWith("#") && !line.startsWith("/*")) {
        return line;
      }
    }
    return null;
  }

  long count(String word, String what) {
    long count = Numbers.whole(word);
    if (count < 0) {
      throw lines.error(
          "%s is not a count of %s; mend the line, or pass --format", quote(word), what);
    }
    return count;
  }

  /** Takes the declared number of nodes, unless it is past the limit. */
  long declareNodes(String word) {
    nodeCount = count(word, "nodes");
    nodeCountLine = lines.number();
    draft.nodes().requireRoom(nodeCount, nodeCountLine);
    return nodeCount;
  }

  /** Adds the declared nodes that nothing mentioned. */
  void addIsolatedNodes() {
    draft.nodes().addUnmentioned(1, nodeCount, nodeCountLine);
  }

  int node(String word) {
    long number = Numbers.whole(word);
    if (number < 1 || number > nodeCount) {
      throw lines.error(
          "%s is not a node from 1 to %d; mend the line or the count of nodes",
          quote(word), nodeCount);
    }
    return draft.nodes().of(number);
  }

  double number(String word) {
    double number = Numbers.programmatic(word);
    if (Double.isNaN(number)) {
      throw lines.error(
          "%s stands where a number should; mend the line",
          word.isEmpty() ? "nothing" : quote(word));
    }
    return number;
  }

  void setWeight(int entry, double weight) {
    draft.set(entry, "weight", weight, lines.number());
  }
}
