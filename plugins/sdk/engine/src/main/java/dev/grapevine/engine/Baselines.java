package dev.grapevine.engine;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.internal.limits.Fallback;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.NodeHeap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Selections that look at no samples. They have no guarantee, which is why they are certified. */
public final class Baselines {
  private Baselines() {}

  /** The nodes with the most arcs out. */
  public static int[] byDegree(Graph graph, Constraint constraint) {
    return byScore(graph, constraint, graph.out()::degree);
  }

  /** Nodes drawn evenly, from the random seed. */
  public static int[] random(Graph graph, Constraint constraint, Run run) {
    long key = run.rng("random baseline", 0).nextLong();
    return byScore(graph, constraint, node -> Rng.unit(Rng.hash(key, node)));
  }

  /** As many nodes as the constraint allows, from the highest score down. */
  public static int[] byScore(Graph graph, Constraint constraint, IntToDoubleFunction score) {
    return best(IntStream.range(0, graph.nodeCount()).toArray(), constraint, score);
  }

  /** The same among the nodes that the sources may reach in one step, which may be too few. */
  public static int[] neighborsByScore(
      Graph graph, Constraint constraint, NodeSet sources, IntToDoubleFunction score) {
    Adjacency out = graph.out();
    BitSet neighbors = new BitSet();
    for (int source : sources.toArray()) {
      for (int arc = out.begin(source); arc < out.end(source); arc++) {
        if (out.probability(source, arc) > 0) {
          neighbors.set(out.neighbor(arc));
        }
      }
    }
    return best(neighbors.stream().toArray(), constraint, score);
  }

  /**
   * Registers seeds as the run's {@link Run#fallback}, with a note that says so. Once the loop has
   * chosen its first candidate, that takes their place.
   *
   * @param most every feasible selection is worth from 0 to this
   */
  public static void fallback(Run run, Supplier<int[]> seeds, double most) {
    run.fallback(new Fallback(seeds, picks -> Fallback.upTo(most, picks)));
  }

  private static int[] best(int[] nodes, Constraint constraint, IntToDoubleFunction score) {
    NodeHeap heap = new NodeHeap(nodes, Arrays.stream(nodes).mapToDouble(score).toArray());
    Constraint.Selection selection = constraint.start();
    for (; !heap.isEmpty() && !selection.isFull(); heap.removeTop()) {
      if (selection.canAdd(heap.topNode())) {
        selection.add(heap.topNode());
      }
    }
    return selection.nodes();
  }
}
