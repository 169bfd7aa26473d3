package dev.grapevine.heuristics;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import it.unimi.dsi.fastutil.ints.IntHeapIndirectPriorityQueue;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.pf4j.Extension;

/**
 * Degree discount, from Chen, Wang and Yang, "Efficient influence maximization in social networks",
 * 2009. It takes the node of the highest score d - 2t - (d - t) t p again and again, where d is the
 * degree and t the number of neighbors already chosen.
 *
 * <p>The paper has undirected edges of one probability p. Here p is the mean probability, and the
 * score is (d - o) (1 - i p) - i, with d arcs out, o of them to chosen nodes, and i arcs in from
 * chosen nodes. On the paper's graphs the two are the same.
 *
 * <p>It has no guarantee. It takes one pass over the arcs, and 40 bytes a node.
 */
@Extension
public final class DegreeDiscount implements Heuristic {
  private static final long BYTES_PER_NODE = 40;

  @Override
  public String name() {
    return "degree-discount";
  }

  @Override
  public String help() {
    return "Baseline: the most arcs out, discounted for chosen neighbors";
  }

  @Override
  public int[] select(Context context) {
    context.run().reserve(BYTES_PER_NODE * context.problem().graph().nodeCount());
    Ranking ranking = new Ranking(context);
    Selection selection = context.start();
    Arrays.stream(selection.nodes()).forEach(ranking::discountAround);
    while (!selection.isFull() && !ranking.queue.isEmpty()) {
      context.run().checkpoint();
      int node = ranking.queue.dequeue();
      if (selection.canAdd(node)) {
        selection.add(node);
        ranking.discountAround(node);
      }
    }
    return selection.nodes();
  }

  /** The nodes that are left, by decreasing score per cost, and the lower first among equals. */
  private static final class Ranking {
    private final Context context;
    private final Graph graph;
    private final double probability;
    private final int[] toChosen;
    private final int[] fromChosen;
    private final double[] key;
    private final IntHeapIndirectPriorityQueue queue;

    Ranking(Context context) {
      this.context = context;
      graph = context.problem().graph();
      probability =
          Arrays.stream(Probabilities.intoEachNode(graph.in(), context.run())).sum()
              / Math.max(graph.arcCount(), 1);
      toChosen = new int[graph.nodeCount()];
      fromChosen = new int[graph.nodeCount()];
      int[] nodes = IntStream.range(0, graph.nodeCount()).toArray();
      key = Arrays.stream(nodes).mapToDouble(this::scorePerCost).toArray();
      queue =
          new IntHeapIndirectPriorityQueue(
              nodes, nodes.clone(), (a, b) -> key[a] == key[b] ? a - b : key[a] > key[b] ? -1 : 1);
    }

    void discountAround(int chosen) {
      count(graph.in(), chosen, toChosen);
      count(graph.out(), chosen, fromChosen);
    }

    private void count(Adjacency side, int chosen, int[] counts) {
      for (int arc = side.begin(chosen); arc < side.end(chosen); arc++) {
        int neighbor = side.neighbor(arc);
        if (queue.contains(neighbor)) {
          counts[neighbor]++;
          key[neighbor] = scorePerCost(neighbor);
          queue.changed(neighbor);
        }
      }
    }

    private double scorePerCost(int node) {
      int open = graph.out().degree(node) - toChosen[node];
      double score = open * (1 - fromChosen[node] * probability) - fromChosen[node];
      double cost = Math.max(context.cost(node), Double.MIN_NORMAL);
      return score > 0 ? score / cost : score * cost;
    }
  }
}
