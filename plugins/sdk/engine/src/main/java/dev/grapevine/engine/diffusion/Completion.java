package dev.grapevine.engine.diffusion;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.NodeHeap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Spends a budget that the samples left over. A node adds to the spread exactly if it has a path of
 * positive probability to a node of positive weight, on which no node is reached in every world.
 */
final class Completion {
  private final Run run;
  private final Graph graph;
  private final Diffusion diffusion;
  private final double[] weights;
  private final Constraint.Selection selection;

  /** The nodes that the selection reaches in every world. */
  private final boolean[] certain;

  /** For each node, the chance that no arc from a certain node is live. */
  private final double[] missed;

  private final IntArrayList pending = new IntArrayList();

  Completion(
      Run run, Graph graph, Diffusion diffusion, double[] weights, Constraint.Selection selection) {
    this.run = run;
    this.graph = graph;
    this.diffusion = diffusion;
    this.weights = weights;
    this.selection = selection;
    certain = new boolean[weights.length];
    missed = new double[weights.length];
    Arrays.fill(missed, 1);
    Arrays.stream(selection.nodes()).forEach(this::reach);
  }

  /** Adds nodes while some add anything, and says whether no allowed node is left that would. */
  boolean spend(Constraint constraint) {
    int[] open = targets().filter(constraint::allows).toArray();
    NodeHeap heap =
        new NodeHeap(
            open, Arrays.stream(open).mapToDouble(node -> weights[node] * missed[node]).toArray());
    for (; !heap.isEmpty() && !selection.isFull(); heap.removeTop()) {
      add(heap.topNode());
    }
    if (selection.isFull() && targets().anyMatch(constraint::allows)) {
      return false;
    }
    while (true) {
      int before = selection.nodes().length;
      boolean useful = addAncestors(constraint);
      if (selection.nodes().length == before) {
        return !useful;
      }
    }
  }

  /** The nodes that count, and that some world misses. */
  private IntStream targets() {
    return IntStream.range(0, weights.length).filter(node -> weights[node] > 0 && !certain[node]);
  }

  /** Adds the nodes that lead to a target, nearest first, and says whether any is allowed. */
  private boolean addAncestors(Constraint constraint) {
    Adjacency in = graph.in();
    IntArrayList queue = IntArrayList.toList(targets());
    int[] target = new int[weights.length];
    Arrays.fill(target, -1);
    queue.forEach((int node) -> target[node] = node);
    boolean useful = false;
    for (int next = 0; next < queue.size(); next++) {
      run.checkpoint();
      int node = queue.getInt(next);
      useful |= constraint.allows(node);
      if (!certain[target[node]]) {
        add(node);
      }
      for (int arc = in.begin(node); arc < in.end(node) && !certain[node]; arc++) {
        int tail = in.neighbor(arc);
        if (target[tail] < 0 && !certain[tail] && in.probability(node, arc) > 0) {
          target[tail] = target[node];
          queue.add(tail);
        }
      }
    }
    return useful;
  }

  private void add(int node) {
    if (!certain[node] && selection.canAdd(node)) {
      selection.add(node);
      reach(node);
    }
  }

  private void reach(int seed) {
    Adjacency out = graph.out();
    for (mark(seed); !pending.isEmpty(); ) {
      run.checkpoint();
      int node = pending.popInt();
      for (int arc = out.begin(node); arc < out.end(node); arc++) {
        int head = out.neighbor(arc);
        double probability = out.probability(node, arc);
        missed[head] -= diffusion == Diffusion.LT ? probability : missed[head] * probability;
        // A product of many chances can round to zero, and prove nothing.
        if (diffusion == Diffusion.LT ? missed[head] <= 0 : probability == 1) {
          mark(head);
        }
      }
    }
  }

  private void mark(int node) {
    if (!certain[node]) {
      certain[node] = true;
      pending.add(node);
    }
  }
}
