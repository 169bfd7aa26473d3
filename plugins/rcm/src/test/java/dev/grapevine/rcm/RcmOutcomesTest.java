package dev.grapevine.rcm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.testkit.ExactCase;
import dev.grapevine.testkit.Instance;
import dev.grapevine.testkit.Worlds;
import dev.grapevine.testkit.internal.ExactOutcomes;
import dev.grapevine.testkit.internal.OutcomeContract;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RcmOutcomesTest extends OutcomeContract {
  private static final Instance STAR =
      Instance.of("h a 0.5", "h b 0.5", "h c 0.5", "h d 0.5").with("seeds", List.of("h"));

  @Override
  protected Solver solver() {
    return new RcmSolver();
  }

  @Override
  protected List<ExactOutcomes> outcomes() {
    return List.of(enumerated("boost"), enumerated("joint"));
  }

  @Override
  protected List<ExactCase> cases() {
    return new RcmContractTest().cases();
  }

  @Test
  void eachListIsComparedWithTheProblemOfItsObjective() {
    Instance boosted = STAR.with("boosted", List.of("a", "b"));
    assertCertified(STAR, 3);
    assertCertified(STAR.with("problem", "min-seeds").with("fraction", 0.9), 3);
    assertCertified(boosted, 0.5);
    assertCertified(boosted.with("goal", "0.1"), 0.5);
    assertCertified(boosted.with("costs", Map.of("c", 5, "d", 5)).with("budget", 2), 0.5);
    assertCertified(boosted.with("problem", "joint"), 3.5);
    assertCertified(boosted.with("budget", 1.2), 3.5);
  }

  @Test
  void boostsAreNotComparedWithSeeds() {
    assertThatThrownBy(() -> certify(STAR.with("boosted", List.of("a")).with("problem", "seeds")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("chooses no boosts");
  }

  @Test
  void aListOverTheBudgetIsNoted() {
    Answer answer = certify(STAR.with("boosted", List.of("a", "b")).with("budget", 1.1));
    assertThat(answer.metrics().get("spent")).isCloseTo(1.2, within(1e-9));
    assertThat(answer.notes()).anyMatch(note -> note.contains("costs 1.2, over the budget"));
  }

  private void assertCertified(Instance optimal, double value) {
    Answer answer = certify(optimal);
    assertThat(value)
        .isBetween(answer.objective().lower(), answer.optimumUpperBound().orElseThrow());
    assertThat(answer.certifiedRatio().orElseThrow()).isGreaterThan(0.88);
  }

  /** At the boost power 2, an arc into a boosted node tosses its coin a second time. */
  private static ExactOutcomes enumerated(String problem) {
    Instance graph =
        Instance.of("s a 0.3", "s b 0.4", "a c 0.5", "b c 0.2", "c d 0.6", "b a 0.7", "a d 0.2");
    NodeSet seeds = graph.nodes(List.of("s"));
    NodeSet boosted = graph.nodes(List.of("a", "c"));
    Instance instance =
        graph
            .with("problem", problem)
            .with("seeds", seeds)
            .with("boosted", boosted)
            .with("infected", List.of("a", "c", "d"));
    ExactOutcomes exact = new ExactOutcomes(problem, instance, 0, 1, 0, 1, 1);
    Adjacency in = graph.graph().in();
    NodeSet raised =
        NodeSet.of(
            Arrays.stream(boosted.toArray())
                .flatMap(node -> IntStream.range(in.begin(node), in.end(node)))
                .toArray());
    NodeSet before = problem.equals("boost") ? seeds : NodeSet.EMPTY;
    Worlds.forEach(
        graph.graph(),
        Diffusion.IC,
        (first, chance) ->
            Worlds.forEach(
                graph.graph(),
                Diffusion.IC,
                (second, again) -> {
                  int[] without = exact.steps(arc -> first[arc], before, node -> true);
                  int[] with =
                      exact.steps(
                          arc -> first[arc] || (second[arc] && raised.contains(arc)),
                          seeds,
                          node -> true);
                  exact.add(
                      chance * again,
                      without,
                      with,
                      exact.weightOf(with) - exact.weightOf(without));
                }));
    return exact;
  }
}
