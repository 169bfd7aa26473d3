package org.example.pagerank;

import dev.grapevine.api.Algorithm;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.parameter.Parameter;
import java.util.Arrays;
import java.util.List;
import org.pf4j.Extension;

/** Chooses the nodes of the highest PageRank, where a node votes for those that influence it. */
@Extension
public final class PageRank implements Algorithm {
  private static final int PASSES = 50;

  private static final Parameter<Double> DAMPING =
      Parameter.number("damping", "The part of its rank that a node passes on")
          .atLeast(0)
          .atMost(1)
          .orElse(0.85);

  @Override
  public String name() {
    return "pagerank";
  }

  @Override
  public String help() {
    return "The nodes of the highest PageRank";
  }

  @Override
  public List<String> families() {
    return List.of("im", "rps", "tlrm");
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(DAMPING);
  }

  @Override
  public int[] select(Context context) {
    Adjacency in = context.problem().graph().in();
    double damping = context.problem().get(DAMPING);
    double[] rank = new double[in.nodeCount()];
    Arrays.fill(rank, 1);
    for (int pass = 0; pass < PASSES; pass++) {
      double[] before = rank.clone();
      Arrays.fill(rank, 1 - damping);
      for (int node = 0; node < rank.length; node++) {
        context.run().checkpoint(); // Lets a time limit or Ctrl-C stop the loop.
        for (int arc = in.begin(node); arc < in.end(node); arc++) {
          rank[in.neighbor(arc)] += damping * before[node] / in.degree(node);
        }
      }
    }
    return context.best(node -> rank[node]);
  }
}
