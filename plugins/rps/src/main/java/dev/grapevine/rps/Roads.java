package dev.grapevine.rps;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.internal.victims.Victim;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;

/**
 * A shortest path from the seeds to each node near them. The truth crosses every arc, so these are
 * the same in all worlds: it never arrives sooner than by its road, and arrives just then unless
 * the rumor blocks that road. This settles most races without a search.
 */
final class Roads implements Serializable {
  /** A level with more than one in this many of all arcs counts as wide. */
  private static final int WIDE_LEVEL = 16;

  /** A limit on the arcs followed, so that a larger graph adds no work. */
  static final long NEARBY = 1 << 22;

  /** No limit, as a forward {@link Race} needs. */
  static final long EVERYWHERE = Long.MAX_VALUE;

  /** Stands for no seed. */
  static final int NONE = -1;

  private final int[] seeds;
  private final int[] length;

  /** No node without a road is nearer than this. */
  private final int beyond;

  /** The node before each on its road, and for a seed its number. */
  private final int[] previous;

  /**
   * Searches breadth first, around the nodes that are sources in every world. Past a wide level,
   * each node looks for an arc from that level instead, and most find one at once (Beamer, Asanovic
   * and Patterson, 2012).
   */
  Roads(Run run, Eil eil, int[] seeds, long mostArcs) {
    Graph graph = eil.graph();
    this.seeds = seeds;
    length = new int[graph.nodeCount()];
    previous = new int[graph.nodeCount()];
    Arrays.fill(length, Victim.NEVER);
    // One bit a node stays in the cache, where the lengths of a large graph would not.
    BitSet seen = new BitSet(graph.nodeCount());
    Arrays.stream(eil.rumor().certain().toArray()).forEach(seen::set);
    for (int number = 0; number < seeds.length; number++) {
      seen.set(seeds[number]);
      length[seeds[number]] = 0;
      previous[seeds[number]] = number;
    }
    Adjacency out = graph.out();
    IntArrayList level = IntArrayList.wrap(seeds);
    for (long followed = 0; !level.isEmpty(); ) {
      long arcs = level.intStream().mapToLong(out::degree).sum();
      followed += arcs;
      if (followed > mostArcs) {
        break;
      }
      level =
          arcs > graph.arcCount() / WIDE_LEVEL
              ? pull(run, graph.in(), level, seen)
              : push(run, out, level, seen);
    }
    beyond = level.isEmpty() ? Victim.NEVER : length[level.getInt(0)] + 1;
  }

  boolean startAt(int[] others) {
    return Arrays.equals(seeds, others);
  }

  boolean reaches(int node) {
    return length[node] != Victim.NEVER;
  }

  /** The fewest steps in which the truth could reach a node: those of its road, if it has one. */
  int length(int node) {
    return Math.min(length[node], beyond);
  }

  /**
   * The number of the seed where the node's road starts, or {@link #NONE} if any node before the
   * last is blocked. The node must have a road.
   */
  int seedUnless(int node, IntPredicate blocked) {
    while (length[node] > 0) {
      node = previous[node];
      if (blocked.test(node)) {
        return NONE;
      }
    }
    return previous[node];
  }

  private IntArrayList push(Run run, Adjacency out, IntArrayList level, BitSet seen) {
    IntArrayList next = new IntArrayList();
    for (int i = 0; i < level.size(); i++) {
      run.checkpoint();
      int tail = level.getInt(i);
      for (int arc = out.begin(tail), end = out.end(tail); arc < end; arc++) {
        if (!seen.get(out.neighbor(arc))) {
          extend(tail, out.neighbor(arc), seen, next);
        }
      }
    }
    return next;
  }

  private IntArrayList pull(Run run, Adjacency in, IntArrayList level, BitSet seen) {
    BitSet tails = new BitSet(length.length);
    level.forEach((int node) -> tails.set(node));
    IntArrayList next = new IntArrayList();
    for (int head = seen.nextClearBit(0);
        head < length.length;
        head = seen.nextClearBit(head + 1)) {
      run.checkpoint();
      for (int arc = in.begin(head), end = in.end(head); arc < end; arc++) {
        if (tails.get(in.neighbor(arc))) {
          extend(in.neighbor(arc), head, seen, next);
          break;
        }
      }
    }
    return next;
  }

  private void extend(int tail, int head, BitSet seen, IntArrayList next) {
    seen.set(head);
    length[head] = length[tail] + 1;
    previous[head] = tail;
    next.add(head);
  }
}
