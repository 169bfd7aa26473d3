package dev.grapevine.heuristics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.Algorithm;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.testkit.AlgorithmContract;
import dev.grapevine.testkit.Instance;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

class HeuristicsTest {
  /** NetworkX gave the orders that are expected on this graph. Its nodes are a to k. */
  private static final Instance TANGLE =
      Instance.of(
              ("d h 0.5, k a 0.75, c g 0.125, b a 0.5, c d 0.125, c a 0.25, h c 0.25, g b 0.125,"
                      + " b f 0.75, a j 0.125, c i 0.25, b j 0.25, d c 0.25, c b 0.25, g c 0.125,"
                      + " f d 0.25, b c 0.125, e c 0.125, e a 0.5, f j 0.5, j h 0.5, b d 0.75,"
                      + " d a 0.5, g a 0.75")
                  .split(", "))
          .with("k", 11);

  @Nested
  class OfPageRank extends AlgorithmContract {
    @Override
    protected Algorithm algorithm() {
      return new ReversePageRank();
    }

    @Test
    void ranksAsNetworkXDoesOnTheReversedGraph() {
      assertThat(String.join("", select(TANGLE))).isEqualTo("cbdghfjeaki");
      assertThat(String.join("", select(TANGLE.with("restart-chance", 0.5))))
          .isEqualTo("cbdgfhjekai");
    }
  }

  @Nested
  class OfKCore extends AlgorithmContract {
    @Override
    protected Algorithm algorithm() {
      return new KCore();
    }

    /** The core numbers are 4 for a, b, c, d and g, 3 for f, h and j, 2 for e and 1 for i and k. */
    @Test
    void ranksByTheCoresOfNetworkXAndThenByArcsOut() {
      assertThat(String.join("", select(TANGLE))).isEqualTo("cbdgafhjeki");
    }
  }

  @Nested
  class OfDegreeDiscount extends AlgorithmContract {
    @Override
    protected Algorithm algorithm() {
      return new DegreeDiscount();
    }

    @Test
    void followsThePapersFormulaOnItsKindOfGraph() {
      for (int seed = 0; seed < 5; seed++) {
        Graph graph = undirected(new Random(seed), 0.125);

        assertThat(select(Instance.of(graph).with("k", 30)))
            .isEqualTo(byThePaper(graph, 0.125, 30));
      }
    }

    /** Once a is chosen, b has 3 (1 - 0.5) - 1, c has 3 - 1, and d still has 3. */
    @Test
    void discountsArcsInBothDirections() {
      Instance network =
          Instance.of(
              ("a b, a 1, a 2, a 3, b 4, b 5, b 6, c a, c 7, c 8, d 9, d 10, d 11,")
                  .replace(",", " 0.5,")
                  .split(", ?"));

      assertThat(select(network.with("k", 4))).containsExactly("a", "d", "c", "b");
    }
  }

  private static Graph undirected(Random random, double probability) {
    GraphBuilder builder = new GraphBuilder();
    IntStream.range(0, 40).forEach(node -> builder.node("" + node));
    for (int edge = 0; edge < 150; edge++) {
      String one = "" + random.nextInt(20);
      String other = "" + random.nextInt(40);
      builder.arc(one, other, probability).arc(other, one, probability);
    }
    return builder.build();
  }

  private static List<String> byThePaper(Graph graph, double p, int k) {
    List<Integer> chosen = new ArrayList<>();
    while (chosen.size() < k) {
      chosen.add(
          IntStream.range(0, graph.nodeCount())
              .boxed()
              .filter(node -> !chosen.contains(node))
              .min(
                  Comparator.comparingDouble(
                      node -> {
                        double d = graph.out().degree(node);
                        double t =
                            chosen.stream().filter(one -> graph.out().find(node, one) >= 0).count();
                        return 0 - (d - 2 * t - (d - t) * t * p);
                      }))
              .orElseThrow());
    }
    return chosen.stream().map(graph.names()::name).toList();
  }
}
