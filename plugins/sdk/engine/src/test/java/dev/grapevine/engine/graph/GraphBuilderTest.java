package dev.grapevine.engine.graph;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GraphBuilderTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 30, 500, 40_000})
  void holdsTheFirstOfEachArcInBothViewsInOrder(int arcs) {
    Random random = new Random(arcs);
    GraphBuilder builder = new GraphBuilder().node("alone");
    Map<String, Float> expected = new HashMap<>();
    int nodes = 2 + (int) Math.sqrt(arcs);
    for (int arc = 0; arc < arcs; arc++) {
      String tail = "é" + random.nextInt(nodes);
      String head = "é" + random.nextInt(nodes);
      float probability = random.nextFloat();
      builder.arc(tail, head, probability);
      if (!tail.equals(head)) {
        expected.putIfAbsent(tail + ">" + head, probability);
      }
    }
    Graph graph = builder.build();

    assertThat(graph.arcCount()).isEqualTo(expected.size());
    assertThat(arcsOf(graph, graph.out(), true)).isEqualTo(expected);
    assertThat(arcsOf(graph, graph.in(), false)).isEqualTo(expected);
    assertThat(graph.names().find("alone")).isZero();
    assertThat(graph.names().find("absent")).isEqualTo(-1);
  }

  @Test
  void keepsOneProbabilityForEachNodeWhereThatIsEnough() {
    Graph graph = new GraphBuilder().arc("a", "c", 0.5).arc("b", "c", 0.5).arc("c", "a", 1).build();

    assertThat(graph.in().probabilityBy()).isEqualTo(Adjacency.ProbabilityBy.NODE);
    assertThat(arcsOf(graph, graph.out(), true))
        .isEqualTo(Map.of("a>c", 0.5f, "b>c", 0.5f, "c>a", 1f));
  }

  private static Map<String, Float> arcsOf(Graph graph, Adjacency view, boolean out) {
    Map<String, Float> arcs = new HashMap<>();
    for (int node = 0; node < graph.nodeCount(); node++) {
      String name = graph.names().name(node);
      assertThat(graph.names().find(name)).isEqualTo(node);
      for (int arc = view.begin(node); arc < view.end(node); arc++) {
        assertThat(view.find(node, view.neighbor(arc))).isEqualTo(arc);
        String other = graph.names().name(view.neighbor(arc));
        arcs.put(out ? name + ">" + other : other + ">" + name, view.probability(node, arc));
      }
    }
    return arcs;
  }
}
