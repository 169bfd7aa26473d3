package dev.grapevine.engine.graph;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.graph.internal.ArcList;
import dev.grapevine.engine.graph.internal.ArcSorter;
import dev.grapevine.engine.graph.internal.FloatColumn;
import dev.grapevine.engine.graph.internal.NameTable;

/**
 * Builds one graph, numbering its nodes in the order they are first named. As in a file, self-loops
 * are dropped and the first of repeated arcs is kept.
 */
public final class GraphBuilder {
  private final NameTable.Builder names = new NameTable.Builder();
  private final ArcList arcs = new ArcList();
  private final FloatColumn probabilities = new FloatColumn();

  /** Adds a node, unless it is there already. */
  public GraphBuilder node(String name) {
    names.add(name);
    return this;
  }

  /** Adds an arc, and its ends if they are new. */
  public GraphBuilder arc(String tail, String head, double probability) {
    if (!(probability >= 0 && probability <= 1)) {
      throw new IllegalArgumentException(probability + " is not a probability");
    }
    probabilities.set(arcs.size(), (float) probability);
    arcs.add(names.add(tail), names.add(head), false);
    return this;
  }

  /** The graph. The builder cannot be used afterwards. */
  public Graph build() {
    ArcSorter.Sorted sorted = ArcSorter.keepingOrder(arcs, names.size());
    return sorted
        .topology()
        .withArcProbabilities(
            names.build(sorted.order()), probabilities.gather(sorted.entries()), () -> {});
  }
}
