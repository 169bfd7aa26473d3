package dev.grapevine.formats.internal.numbered;

import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Words;
import dev.grapevine.formats.internal.text.Limits;
import org.jspecify.annotations.Nullable;

/**
 * The first line of a METIS file: "nodes edges [format [weights]]".
 *
 * @param sizes whether each row starts with the node's size
 * @param nodeWeights how many weights of the node follow that
 * @param edgeWeights whether a weight follows each neighbor
 */
record MetisHeader(long nodes, long edges, boolean sizes, long nodeWeights, boolean edgeWeights) {
  /** The header on a line, or null if the line has another form. */
  static @Nullable MetisHeader parse(@Nullable String line) {
    Words words = new Words(line == null ? "" : line);
    long nodes = Numbers.whole(words.next());
    long edges = Numbers.whole(words.next());
    long flags = words.hasNext() ? Numbers.whole(words.next()) : 0;
    long weights = words.hasNext() ? Numbers.whole(words.next()) : 1;
    boolean binary = flags >= 0 && flags <= 111 && flags % 10 <= 1 && flags / 10 % 10 <= 1;
    if (nodes < 1
        || edges < 1
        || !binary
        || weights < 0
        || weights > Limits.NODE_ATTRIBUTES
        || words.hasNext()) {
      return null;
    }
    return new MetisHeader(
        nodes, edges, flags >= 100, flags / 10 % 10 * Math.max(1, weights), flags % 10 == 1);
  }

  /** How many numbers stand before a row's neighbors. */
  long leading() {
    return nodeWeights + (sizes ? 1 : 0);
  }
}
