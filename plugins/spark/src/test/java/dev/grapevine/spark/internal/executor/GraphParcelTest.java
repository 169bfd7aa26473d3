package dev.grapevine.spark.internal.executor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Adjacency.ProbabilityBy;
import dev.grapevine.api.graph.Graph;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GraphParcelTest {
  @ParameterizedTest
  @CsvSource({"ARC, ARC", "NODE, NEIGHBOR", "NEIGHBOR, NODE"})
  void everyArcAndProbabilityArrives(ProbabilityBy in, ProbabilityBy out) {
    // 0 → 1, 0 → 2, 1 → 2, 2 → 0 and 2 → 1. Node 3 has no arc.
    float[] values = {0.1f, 0.2f, 0.3f, 0.4f, 0.5f};
    Graph graph =
        new Graph(
            null,
            new Adjacency(new int[] {0, 1, 3, 5, 5}, new int[] {2, 0, 2, 0, 1}, in, values),
            new Adjacency(new int[] {0, 2, 3, 5, 5}, new int[] {1, 2, 2, 0, 1}, out, values));

    Graph received = SerializationUtils.roundtrip(new GraphParcel(graph)).graph();

    assertThat(describe(received.in())).hasSize(6).isEqualTo(describe(graph.in()));
    assertThat(describe(received.out())).isEqualTo(describe(graph.out()));
  }

  private static List<String> describe(Adjacency arcs) {
    List<String> lines = new ArrayList<>(List.of(arcs.nodeCount() + " " + arcs.probabilityBy()));
    for (int node = 0; node < arcs.nodeCount(); node++) {
      for (int arc = arcs.begin(node); arc < arcs.end(node); arc++) {
        lines.add(node + " " + arcs.neighbor(arc) + " " + arcs.probability(node, arc));
      }
    }
    return lines;
  }
}
