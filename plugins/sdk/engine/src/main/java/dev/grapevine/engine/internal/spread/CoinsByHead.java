package dev.grapevine.engine.internal.spread;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import java.util.Optional;

/**
 * Coins for the arcs out of a node, where each arc's probability goes by its head, as under {@code
 * wc}. Those differ too much for skipping, so every arc gets a coin, but of one random byte. Only a
 * byte that equals the probability's first one needs more.
 */
final class CoinsByHead {
  private static final int SIDES = 1 << Byte.SIZE;

  private final Adjacency out;
  private final byte[] firstByte;

  private CoinsByHead(Graph graph) {
    out = graph.out();
    Adjacency in = graph.in();
    firstByte = new byte[graph.nodeCount()];
    for (int head = 0; head < firstByte.length; head++) {
      float probability = in.degree(head) == 0 ? 0 : in.probability(head, in.begin(head));
      firstByte[head] = (byte) Math.min(SIDES - 1, (int) (probability * SIDES));
    }
  }

  static Optional<CoinsByHead> of(Graph graph) {
    return graph.out().probabilityBy() == Adjacency.ProbabilityBy.NEIGHBOR
        ? Optional.of(graph.derived(CoinsByHead.class, CoinsByHead::new))
        : Optional.empty();
  }

  /**
   * Writes the node's live arcs into an array that has room for all of its arcs.
   *
   * @return where they end
   */
  int toss(int node, Rng rng, int[] live, int from) {
    int kept = from;
    for (int arc = out.begin(node), end = out.end(node); arc < end; ) {
      long bytes = rng.nextLong();
      for (int stop = arc + Math.min(Long.BYTES, end - arc);
          arc < stop;
          arc++, bytes >>>= Byte.SIZE) {
        int first = Byte.toUnsignedInt(firstByte[out.neighbor(arc)]);
        int above = (int) (bytes & (SIDES - 1)) - first;
        if (above == 0 && rng.nextDouble() < (double) out.probability(node, arc) * SIDES - first) {
          above = -1;
        }
        // Writing each arc and keeping some is faster than a branch that no one can predict.
        live[kept] = arc;
        kept += above >>> 31;
      }
    }
    return kept;
  }
}
