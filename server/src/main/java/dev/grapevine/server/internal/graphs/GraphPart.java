package dev.grapevine.server.internal.graphs;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import it.unimi.dsi.fastutil.floats.FloatComparators;
import it.unimi.dsi.fastutil.floats.FloatHeapIndirectPriorityQueue;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Chooses the nodes that show best what happens around some centers. The part grows from them, each
 * time by the node that is likeliest to be reached from those that it has. That chance treats the
 * arcs into a node as independent, which is good enough for a picture.
 */
final class GraphPart {
  /** A chance, a place in the heap and its inverse, and the room that the heap needs to grow. */
  static final long BYTES_PER_NODE = 20;

  /** Each arc costs this much more than its probability says, so that ties go to near nodes. */
  private static final float DAMPING = 0.7f;

  private final Adjacency out;
  private final Runnable checkpoint;
  private final IntSet part = new IntOpenHashSet();
  private final float[] chance;
  private final FloatHeapIndirectPriorityQueue frontier;

  private GraphPart(Graph graph, Runnable checkpoint) {
    this.checkpoint = checkpoint;
    out = graph.out();
    chance = new float[graph.nodeCount()];
    frontier = new FloatHeapIndirectPriorityQueue(chance, 0, FloatComparators.OPPOSITE_COMPARATOR);
  }

  /** At most {@code size} nodes. With no centers, it starts at the node with the most arcs out. */
  static NodeSet around(Graph graph, List<NodeSet> lists, int size, Runnable checkpoint) {
    if (graph.nodeCount() <= size) {
      return NodeSet.of(IntStream.range(0, graph.nodeCount()).toArray());
    }
    return new GraphPart(graph, checkpoint).grow(centers(lists, Math.max(1, 2 * size / 3)), size);
  }

  /** The lists take turns. Nodes are numbered by decreasing out-degree, so hubs come first. */
  private static int[] centers(List<NodeSet> lists, int most) {
    List<int[]> sorted = lists.stream().map(NodeSet::toArray).toList();
    int[] centers =
        IntStream.range(0, most)
            .flatMap(
                rank -> sorted.stream().filter(list -> rank < list.length).mapToInt(l -> l[rank]))
            .distinct()
            .limit(most)
            .toArray();
    return centers.length == 0 ? new int[] {0} : centers;
  }

  private NodeSet grow(int[] centers, int size) {
    IntStream.of(centers).forEach(part::add);
    IntStream.of(centers).forEach(center -> spreadFrom(center, 1));
    while (part.size() < size && !frontier.isEmpty()) {
      int node = frontier.dequeue();
      part.add(node);
      spreadFrom(node, chance[node]);
    }
    return NodeSet.of(part.toIntArray());
  }

  private void spreadFrom(int tail, float tailChance) {
    checkpoint.run();
    for (int arc = out.begin(tail); arc < out.end(tail); arc++) {
      int head = out.neighbor(arc);
      if (!part.contains(head)) {
        chance[head] += (1 - chance[head]) * DAMPING * tailChance * out.probability(tail, arc);
        if (frontier.contains(head)) {
          frontier.changed(head);
        } else {
          frontier.enqueue(head);
        }
      }
    }
  }
}
