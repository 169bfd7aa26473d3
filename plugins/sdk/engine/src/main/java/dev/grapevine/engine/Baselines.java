package dev.grapevine.engine;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.NodeHeap;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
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
    int[] nodes = IntStream.range(0, graph.nodeCount()).toArray();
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
