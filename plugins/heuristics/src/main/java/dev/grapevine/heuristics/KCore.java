package dev.grapevine.heuristics;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import java.util.Arrays;
import java.util.List;
import org.pf4j.Extension;

/**
 * The nodes of the innermost cores, as in Kitsak et al., "Identification of influential spreaders
 * in complex networks", 2010. The k-core is the largest subgraph in which every node has k arcs, in
 * and out together. Within a core, the nodes with the most arcs out come first.
 *
 * <p>It has no guarantee. It takes one pass over the arcs in each direction (Batagelj and
 * Zaveršnik, 2003), and at most 20 bytes a node.
 */
@Extension
public final class KCore implements Heuristic {
  @Override
  public String name() {
    return "k-core";
  }

  @Override
  public String help() {
    return "Baseline: the nodes of the densest core, by most arcs out";
  }

  @Override
  public int[] select(Context context) {
    Graph graph = context.problem().graph();
    int[] core = coreNumbers(graph, context.run());
    return context.best(node -> core[node] + (double) graph.out().degree(node) / graph.nodeCount());
  }

  /** For each node, the largest k whose core holds it. */
  static int[] coreNumbers(Graph graph, Run run) {
    int nodes = graph.nodeCount();
    run.reserve(5L * Integer.BYTES * nodes);
    int[] degree = new int[nodes];
    Arrays.setAll(degree, node -> graph.in().degree(node) + graph.out().degree(node));
    DegreeOrder order = new DegreeOrder(degree);
    List<Adjacency> sides = List.of(graph.in(), graph.out());
    for (int removed = 0; removed < nodes; removed++) {
      run.checkpoint();
      int node = order.nodeAt[removed];
      for (Adjacency side : sides) {
        for (int arc = side.begin(node); arc < side.end(node); arc++) {
          int neighbor = side.neighbor(arc);
          if (degree[neighbor] > degree[node]) {
            order.lowerDegree(neighbor);
          }
        }
      }
    }
    return degree;
  }

  /** The nodes by increasing degree, kept so in constant time as a degree falls. */
  private static final class DegreeOrder {
    private final int[] degree;
    private final int[] nodeAt;
    private final int[] placeOf;

    /** The first place of each degree. */
    private final int[] first;

    DegreeOrder(int[] degree) {
      this.degree = degree;
      nodeAt = new int[degree.length];
      placeOf = new int[degree.length];
      first = new int[Arrays.stream(degree).max().orElse(0) + 1];
      Arrays.stream(degree).forEach(own -> first[own]++);
      for (int own = 1; own < first.length; own++) {
        first[own] += first[own - 1];
      }
      for (int node = 0; node < degree.length; node++) {
        put(node, --first[degree[node]]);
      }
    }

    void lowerDegree(int node) {
      int front = first[degree[node]--]++;
      put(nodeAt[front], placeOf[node]);
      put(node, front);
    }

    private void put(int node, int place) {
      nodeAt[place] = node;
      placeOf[node] = place;
    }
  }
}
