package dev.grapevine.rcm;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeNames;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.testkit.Worlds;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The model's values on tiny graphs, by enumeration of all worlds. */
final class Exact {
  private Exact() {}

  /** The expected number corrected, where an arc into a boosted node has 1 - (1 - p)^power. */
  static double corrected(
      Graph graph, NodeSet infected, NodeSet seeds, NodeSet boosted, double power) {
    GraphBuilder builder = new GraphBuilder();
    NodeNames names = graph.names();
    Adjacency in = graph.in();
    for (int node = 0; node < graph.nodeCount(); node++) {
      builder.node(names.name(node));
      for (int arc = in.begin(node); arc < in.end(node); arc++) {
        double miss = Math.pow(1 - in.probability(node, arc), boosted.contains(node) ? power : 1);
        builder.arc(names.name(in.neighbor(arc)), names.name(node), 1 - miss);
      }
    }
    Graph raised = builder.build();
    IntUnaryOperator same = node -> raised.names().find(names.name(node));
    NodeSet starts = NodeSet.of(Arrays.stream(seeds.toArray()).map(same).toArray());
    double[] reach = Worlds.reach(raised, Diffusion.IC, starts);
    return Arrays.stream(infected.toArray()).map(same).mapToDouble(node -> reach[node]).sum();
  }

  /** Every set of the graph's nodes. */
  static List<NodeSet> subsets(Graph graph) {
    return IntStream.range(0, 1 << graph.nodeCount())
        .mapToObj(bits -> NodeSet.where(graph, node -> (bits >> node & 1) != 0))
        .toList();
  }

  static NodeSet nodes(Answer answer, String role) {
    return NodeSet.of(
        answer.selection().stream()
            .filter(pick -> pick.role().equals(role))
            .mapToInt(Pick::node)
            .toArray());
  }
}
