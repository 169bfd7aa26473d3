package dev.grapevine.formats;

import dev.grapevine.engine.graph.internal.NameTable;
import dev.grapevine.engine.graph.internal.Topology;
import java.util.List;
import java.util.stream.IntStream;

/** All that a graph file holds. No one changes its arrays, so requests share it. */
public record GraphData(
    Topology topology,
    NameTable names,
    List<ArcColumn> arcColumns,
    List<NodeAttribute> nodeAttributes,
    Reading reading) {
  public GraphData {
    arcColumns = List.copyOf(arcColumns);
    nodeAttributes = List.copyOf(nodeAttributes);
  }

  /** The memory that it takes. */
  public long bytes() {
    long bytes = topology.bytes() + names.bytes() + 4L * topology.arcCount() * arcColumns.size();
    for (NodeAttribute attribute : nodeAttributes) {
      bytes += attribute.values().bytes() + 4L * attribute.valueOfNode().length;
    }
    return bytes;
  }

  public int maxInDegree() {
    return nodes().map(topology::inDegree).max().orElse(0);
  }

  public int maxOutDegree() {
    return nodes().map(topology::outDegree).max().orElse(0);
  }

  /** Up to so many nodes that have arcs out, the first with the most. */
  public int[] topNodes(int count) {
    // Every reader numbers the nodes by decreasing out-degree, and a stored graph keeps its
    // numbers.
    return nodes().limit(count).filter(node -> topology.outDegree(node) > 0).toArray();
  }

  public int isolatedNodes() {
    return (int)
        nodes()
            .filter(node -> topology.inDegree(node) == 0 && topology.outDegree(node) == 0)
            .count();
  }

  private IntStream nodes() {
    return IntStream.range(0, topology.nodeCount());
  }
}
