package dev.grapevine.rps;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * A shortest path from the seeds to each node. The truth crosses every arc, so these are the same
 * in all worlds: it never arrives sooner than by its road, and arrives just then unless the rumor
 * blocks that road. This settles most races without a search.
 */
final class Roads implements Serializable {
  private final int[] length;
  private final int[] previous;

  /** Searches breadth first, around the nodes that are sources in every world. */
  Roads(Run run, Graph graph, Sources sources, int[] seeds) {
    Adjacency out = graph.out();
    int nodes = graph.nodeCount();
    length = new int[nodes];
    previous = new int[nodes];
    Arrays.fill(length, Rumor.NEVER);
    // One bit a node stays in the cache, where the lengths of a large graph would not.
    long[] seen = new long[nodes / Long.SIZE + 1];
    for (int source : sources.certain().toArray()) {
      seen[source >>> 6] |= 1L << source;
    }
    int[] queue = Arrays.copyOf(seeds, nodes);
    for (int seed : seeds) {
      seen[seed >>> 6] |= 1L << seed;
      length[seed] = 0;
    }
    for (int next = 0, size = seeds.length; next < size; next++) {
      run.checkpoint();
      int node = queue[next];
      for (int arc = out.begin(node), end = out.end(node); arc < end; arc++) {
        int head = out.neighbor(arc);
        if ((seen[head >>> 6] & 1L << head) == 0) {
          seen[head >>> 6] |= 1L << head;
          length[head] = length[node] + 1;
          previous[head] = node;
          queue[size++] = head;
        }
      }
    }
  }

  /** How many steps the road to a node takes, or {@link Rumor#NEVER} if there is none. */
  int length(int node) {
    return length[node];
  }

  /**
   * The seed where the node's road starts, or -1 if any node before the last is blocked. The node
   * must have a road.
   */
  int seedUnless(int node, IntPredicate blocked) {
    while (length[node] > 0) {
      node = previous[node];
      if (blocked.test(node)) {
        return -1;
      }
    }
    return node;
  }
}
