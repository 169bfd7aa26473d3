package dev.grapevine.tlrm;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.testkit.Worlds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The model as it is defined, one time step after another. */
public final class Reference {
  /** A live arc. Of the messages that a node has when it decides, the lowest rank wins. */
  public record Arc(int tail, int head, int delay, double rank) {}

  private Reference() {}

  /** Whether each node adopts the rumor. */
  public static boolean[] misled(
      int nodes, List<Arc> arcs, Tcic.Windows windows, NodeSet sources, NodeSet seeds) {
    int never = Integer.MAX_VALUE / 2;
    int[] decision = new int[nodes];
    Arrays.setAll(decision, node -> sources.contains(node) || seeds.contains(node) ? 0 : never);
    boolean[] misled = new boolean[nodes];
    Arrays.stream(sources.toArray()).forEach(source -> misled[source] = true);
    int end = arcs.stream().mapToInt(arc -> arc.delay() + windows.at(arc.head())).sum();
    for (int time = 1; time <= end; time++) {
      double[] best = new double[nodes];
      Arrays.fill(best, Double.POSITIVE_INFINITY);
      for (Arc arc : arcs) {
        int head = arc.head();
        if (decision[arc.tail()] + (misled[arc.tail()] ? 1 : arc.delay()) <= time) {
          decision[head] = Math.min(decision[head], time + windows.at(head));
          if (decision[head] == time && arc.rank() < best[head]) {
            best[head] = arc.rank();
            misled[head] = misled[arc.tail()];
          }
        }
      }
    }
    return misled;
  }

  /**
   * The exact chance that the rumor takes each node. Delays must be fixed, or have the mean 1, and
   * no node may have more than two arcs in.
   */
  static double[] misledChances(Graph graph, Tcic tcic, NodeSet sources, NodeSet seeds) {
    Adjacency in = graph.in();
    int nodes = graph.nodeCount();
    double[] chances = new double[nodes];
    // One bit for each node with two arcs in ranks them.
    int[] contested = IntStream.range(0, nodes).filter(node -> in.degree(node) == 2).toArray();
    Worlds.forEach(
        graph,
        Diffusion.IC,
        (live, probability) -> {
          for (int ranks = 0; ranks < 1 << contested.length; ranks++) {
            List<Arc> arcs = new ArrayList<>();
            for (int node = 0; node < nodes; node++) {
              int flip = ranks >> Math.max(Arrays.binarySearch(contested, node), 0) & 1;
              for (int arc = in.begin(node); arc < in.end(node); arc++) {
                if (live[arc]) {
                  arcs.add(
                      new Arc(
                          in.neighbor(arc),
                          node,
                          (int) tcic.delays().of(arc),
                          (arc - in.begin(node)) ^ flip));
                }
              }
            }
            boolean[] misled = misled(nodes, arcs, tcic.windows(), sources, seeds);
            for (int node = 0; node < nodes; node++) {
              chances[node] += misled[node] ? probability / (1 << contested.length) : 0;
            }
          }
        });
    return chances;
  }
}
