package dev.grapevine.im;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.NodeTable;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.testkit.Instance;
import dev.grapevine.testkit.internal.ExactOutcomes;
import dev.grapevine.testkit.internal.OutcomeContract;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ImOutcomesTest extends OutcomeContract {
  /** The hubs reach 4, 3 and 2 nodes for sure. */
  private static final Instance HUBS =
      Instance.of("a a1 1", "a a2 1", "a a3 1", "b b1 1", "b b2 1", "c c1 1");

  @Override
  protected Solver solver() {
    return new ImSolver();
  }

  @Override
  protected List<ExactOutcomes> outcomes() {
    double[] weights = {2, 25, 1, 0.5, 3, 0, 0.1, 8};
    NodeSet seeds = NodeSet.of(0, 3, 6);
    Instance instance =
        Instance.random(3, 8, 15).with("weights", new NodeTable(weights)).with("seeds", seeds);
    return Stream.of("ic", "lt")
        .map(
            model ->
                new ExactOutcomes(model, instance.with("model", model), weights)
                    .spreading(Diffusion.valueOf(model.toUpperCase(Locale.ROOT)), seeds))
        .toList();
  }

  @Test
  void aListIsComparedWithAsManyNodesUnlessKIsGiven() {
    Instance list = HUBS.with("seeds", List.of("b", "c"));
    assertThat(certify(list).optimumUpperBound().orElseThrow()).isBetween(7.0, 7.6);
    assertThat(certify(list).certifiedRatio().orElseThrow()).isBetween(0.64, 5 / 7.0);
    assertThat(certify(list.with("k", 3)).optimumUpperBound().orElseThrow())
        .isCloseTo(9, within(1e-6));
  }

  @Test
  void aListThatBreaksItsConstraintIsNotedAndKeepsItsValue() {
    Instance list = HUBS.with("seeds", List.of("a", "b"));
    Answer tooLong = certify(list.with("k", 1));
    assertThat(tooLong.notes()).anyMatch(note -> note.contains("more than k = 1"));
    assertThat(tooLong.optimumUpperBound().orElseThrow()).isLessThan(5);
    assertThat(tooLong.objective().upper()).isGreaterThanOrEqualTo(7);
    assertThat(certify(list.with("exclude", List.of("a"))).notes())
        .anyMatch(note -> note.contains("excluded node 'a'"));
  }

  @Test
  void aBudgetAndIncludedNodesLimitTheBestSelectionAndAGoalDoesNot() {
    Instance list = HUBS.with("seeds", List.of("b", "c")).with("costs", Map.of("a", 9, "b", 2));
    Answer within = certify(list.with("budget", 3));
    assertThat(within.optimumUpperBound().orElseThrow()).isBetween(5.0, 5.5);
    assertThat(within.metrics()).containsEntry("spent", 3.0);
    assertThat(certify(list.with("budget", 2)).notes())
        .anyMatch(note -> note.contains("costs 3, over the budget"));
    assertThat(certify(list.with("goal", "2")).optimumUpperBound().orElseThrow())
        .isBetween(7.0, 7.6);
    Answer including = certify(list.with("include", List.of("c1")));
    assertThat(including.optimumUpperBound().orElseThrow()).isBetween(5.0, 5.5);
    assertThat(including.notes()).anyMatch(note -> note.contains("lacks the included node 'c1'"));
  }

  /** The seeds are alike, so a solve chooses at most one, and 10,000 runs see 20 large cascades. */
  @Test
  void rareLargeCascadesGetMoreRuns() {
    Stream<String> leaves = IntStream.range(0, 1000).mapToObj(leaf -> "hub " + leaf + " 1");
    Instance rare =
        Instance.of(
            Stream.concat(Stream.of("x hub 0.002", "y hub 0.002", "z hub 0.002"), leaves)
                .toArray(String[]::new));
    for (String seed : List.of("x", "y")) {
      Answer answer = certify(rare.with("seeds", List.of(seed)).with("exclude", List.of("hub")));
      assertThat(answer.objective().lower()).isBetween(2.7, 3.002);
    }
  }
}
