package dev.grapevine.heuristics;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;

/** Sums of the probabilities of arcs. */
final class Probabilities {
  private Probabilities() {}

  static double[] intoEachNode(Adjacency in, Run run) {
    double[] sums = new double[in.nodeCount()];
    for (int node = 0; node < sums.length; node++) {
      run.checkpoint();
      for (int arc = in.begin(node); arc < in.end(node); arc++) {
        sums[node] += in.probability(node, arc);
      }
    }
    return sums;
  }
}
