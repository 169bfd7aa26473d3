package dev.grapevine.rcm.seeds;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.LazyGreedy;
import dev.grapevine.engine.select.NodeHeap;
import dev.grapevine.rcm.model.CertainReach;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Few seeds that correct every infected node in every world, which no sample could prove.
 *
 * <p>This is set cover over arcs of probability 1. A seed does no better than an allowed node that
 * reaches it, so only the sources of that order are tried. A source that alone reaches some
 * infected node is needed, and greedy adds the rest. If everyone is infected, all are needed and
 * the cover is the smallest.
 *
 * @param seeds they reach every infected node that any allowed node reaches with certainty
 * @param fewest no smaller set does
 * @param missed an infected node that they do not reach, or -1
 */
record CertainCover(List<Pick> seeds, int fewest, int missed) {
  private static final int NOBODY = -1;
  private static final int SEVERAL = -2;

  static CertainCover of(Run run, Graph graph, NodeSet infected, NodeSet barred) {
    int[] sources = sources(run, graph, barred);
    int[] owner = owners(run, graph, sources);
    CertainReach reach = new CertainReach(graph, run::checkpoint);
    List<Pick> seeds = new ArrayList<>();
    int missed = -1;
    for (int node : infected.toArray()) {
      if (owner[node] == NOBODY) {
        missed = node;
      } else if (owner[node] != SEVERAL && !reach.contains(node)) {
        seeds.add(Pick.seed(owner[node], reach.add(owner[node], infected)));
      }
    }
    int needed = seeds.size();
    double[] ceilings = new double[sources.length];
    Arrays.fill(ceilings, Double.POSITIVE_INFINITY);
    LazyGreedy.Gains gains =
        new LazyGreedy.Gains() {
          @Override
          public double gain(int node) {
            return reach.gain(node, infected);
          }

          @Override
          public void add(int node) {
            reach.add(node, infected);
          }
        };
    Constraint.Selection selection = Constraint.budget(sources.length, barred).start();
    List<Pick> more = LazyGreedy.extend(run, selection, new NodeHeap(sources, ceilings), gains);
    seeds.addAll(more);
    // Each further seed adds at most what greedy's first one did.
    double left = more.stream().mapToDouble(Pick::gain).sum();
    int further = more.isEmpty() ? 0 : (int) Math.ceil(left / more.get(0).gain());
    return new CertainCover(seeds, needed + further, missed);
  }

  /** Allowed nodes that reach all allowed nodes, and of which none reaches another. */
  private static int[] sources(Run run, Graph graph, NodeSet barred) {
    int[] allowed =
        IntStream.range(0, graph.nodeCount()).filter(n -> !barred.contains(n)).toArray();
    // A start can be reached only from later starts, so the second pass goes backwards.
    return starts(run, graph, IntArrays.reverse(starts(run, graph, allowed)));
  }

  /** Those of the nodes that no earlier one reaches. */
  private static int[] starts(Run run, Graph graph, int[] nodes) {
    CertainReach reach = new CertainReach(graph, run::checkpoint);
    IntArrayList starts = new IntArrayList();
    for (int node : nodes) {
      if (!reach.contains(node)) {
        starts.add(node);
        reach.add(node, NodeSet.EMPTY);
      }
    }
    return starts.toIntArray();
  }

  /** For each node, the one source that reaches it, or else nobody or several. */
  private static int[] owners(Run run, Graph graph, int[] sources) {
    Adjacency out = graph.out();
    int[] owner = new int[graph.nodeCount()];
    Arrays.fill(owner, NOBODY);
    IntArrayList changed = new IntArrayList(sources);
    changed.forEach((int source) -> owner[source] = source);
    while (!changed.isEmpty()) {
      run.checkpoint();
      int node = changed.popInt();
      for (int arc = out.begin(node); arc < out.end(node); arc++) {
        int head = out.neighbor(arc);
        if (out.probability(node, arc) == 1
            && owner[head] != owner[node]
            && owner[head] != SEVERAL) {
          owner[head] = owner[head] == NOBODY ? owner[node] : SEVERAL;
          changed.add(head);
        }
      }
    }
    return owner;
  }
}
