package dev.grapevine.formats;

import static dev.grapevine.formats.Fixtures.assertRefused;
import static dev.grapevine.formats.Fixtures.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ProbabilitiesTest {
  private static final String WEIGHTS = "a c 1\nb c 3\nc a 2\n";

  @Test
  void appliesEachRuleToBothViews() {
    assertThat(probabilities(WEIGHTS, "wc")).containsExactly(0.5f, 0.5f, 1f);
    assertThat(probabilities(WEIGHTS, "0.1")).containsExactly(0.1f, 0.1f, 0.1f);
    assertThat(probabilities(WEIGHTS, "normalized")).containsExactly(0.25f, 0.75f, 1f);
    assertThat(probabilities("a c 1\nb c 0\nc a 1\n", "file")).containsExactly(1f, 0f, 1f);
    assertThat(probabilities("a c 1\nb c 0.3\nc a 0\n", "")).containsExactly(1f, 0.3f, 0f);
    assertThat(apply(WEIGHTS, "wc", 0).graph().in().probabilityBy())
        .isEqualTo(Adjacency.ProbabilityBy.NODE);
  }

  @Test
  void saysWhyAColumnWasNotUsed() {
    assertThat(apply(WEIGHTS, "", 0).probability()).isEqualTo("wc");
    assertThat(apply(WEIGHTS, "", 0).notes()).singleElement().asString().contains("line 2 has 3");
    assertThat(apply("a b 1\n", "", 0).notes()).singleElement().asString().contains("0 or 1");
    assertThat(apply("a b 0.5\nb c\n", "", 0).notes())
        .singleElement()
        .asString()
        .contains("line 2 has no number");
    assertThat(apply("a b\n", "", 0).notes()).isEmpty();
  }

  @Test
  void warnsThatArcsWithNoPositiveWeightStillCount() {
    assertThat(apply("a b 1\nb a 0\nb c -1\n", "", 0).notes()).last().asString().contains("2 of 3");
  }

  @Test
  void drawsFromTheInstanceSeed() {
    String star =
        IntStream.range(1, 3000).mapToObj(leaf -> leaf + " 0\n").collect(Collectors.joining());
    double[] uniform = intoHub(apply(star, "uniform:0.2,0.4", 1));

    assertThat(DoubleStream.of(uniform).average().orElseThrow()).isCloseTo(0.3, within(0.005));
    assertThat(DoubleStream.of(uniform)).allMatch(value -> value >= 0.2f && value <= 0.4f);
    assertThat(intoHub(apply(star, "uniform:0.2,0.4", 1))).isEqualTo(uniform);
    assertThat(intoHub(apply(star, "uniform:0.2,0.4", 2))).isNotEqualTo(uniform);
    assertThat(intoHub(apply(star, "trivalency", 1))).containsOnly(0.1f, 0.01f, 0.001f);
  }

  @Test
  void refusesValuesThatDoNotFitTheRule() {
    assertRefused(() -> apply(WEIGHTS, "file", 0), "g: line 2 has 3", "normalized");
    assertRefused(() -> apply("a b -1\n", "normalized", 0), "from 'a' to 'b' has -1");
    assertRefused(() -> apply("a b\n", "file", 0), "--columns");
    for (String spec :
        List.of("1.5", "-0.1", "NaN", "wx", "uniform", "uniform:0.4,0.2", "uniform:0,2")) {
      assertRefused(() -> Probabilities.parse(spec), "--probability '" + spec + "'");
    }
  }

  @Test
  void everyRuleThatWorksArcByArcCanBeCancelled() {
    GraphData data = read("a c 0.1\nb c 0.3\nc a 0.2\n");
    Runnable cancelled =
        () -> {
          throw new CancellationException();
        };

    for (String spec : List.of("", "file", "normalized", "uniform:0,1", "trivalency")) {
      assertThatThrownBy(() -> Probabilities.parse(spec).apply(data, 0, cancelled))
          .isInstanceOf(CancellationException.class);
    }
  }

  private static WeightedGraph apply(String text, String spec, long seed) {
    return Probabilities.parse(spec).apply(read(text), seed, () -> {});
  }

  private static List<Float> probabilities(String text, String spec) {
    Graph graph = apply(text, spec, 0).graph();
    List<Float> found = new ArrayList<>();
    for (String arc : List.of("ac", "bc", "ca")) {
      int tail = graph.names().find(arc.substring(0, 1));
      int head = graph.names().find(arc.substring(1));
      float in = graph.in().probability(head, graph.in().find(head, tail));
      assertThat(graph.out().probability(tail, graph.out().find(tail, head))).isEqualTo(in);
      found.add(in);
    }
    return found;
  }

  private static double[] intoHub(WeightedGraph weighted) {
    Adjacency in = weighted.graph().in();
    int hub = weighted.graph().names().find("0");
    return IntStream.range(in.begin(hub), in.end(hub))
        .mapToDouble(arc -> in.probability(hub, arc))
        .toArray();
  }
}
