package dev.grapevine.engine.diffusion;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/** Where a message can get in some world, which is where roots are worth drawing. */
public final class Reach {
  private Reach() {}

  /**
   * The nodes that a path of positive probability leads to from a source, nearest first. The
   * sources themselves are left out.
   */
  public static int[] beyond(Run run, Graph graph, NodeSet sources) {
    Adjacency out = graph.out();
    IntArrayList reached = IntArrayList.wrap(sources.toArray());
    boolean[] seen = new boolean[graph.nodeCount()];
    reached.forEach((int source) -> seen[source] = true);
    for (int next = 0; next < reached.size() && reached.size() < seen.length; next++) {
      run.checkpoint();
      int node = reached.getInt(next);
      for (int arc = out.begin(node), end = out.end(node); arc < end; arc++) {
        int head = out.neighbor(arc);
        if (!seen[head] && out.probability(node, arc) > 0) {
          seen[head] = true;
          reached.add(head);
        }
      }
    }
    return Arrays.copyOfRange(reached.elements(), sources.size(), reached.size());
  }
}
