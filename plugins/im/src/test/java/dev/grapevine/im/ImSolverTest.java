package dev.grapevine.im;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.parameter.NodeTable;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.testkit.Instance;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImSolverTest {
  private static final Solver SOLVER = new ImSolver();
  private static final Instance PATH = Instance.of("a b 1", "b c 1", "d e 0.5");

  @Test
  void aToyProblemGetsItsObviousAnswer() {
    assertThat(PATH.names(PATH.with("k", 2).solve(SOLVER).selection())).containsExactly("a", "d");
  }

  @Test
  void weightsAndExclusionsChangeTheAnswer() {
    Answer weighted = PATH.with("k", 1).with("weights", Map.of("e", 10)).solve(SOLVER);
    assertThat(PATH.names(weighted.selection())).containsExactly("e");
    assertThat(weighted.notes())
        .containsExactly("--weights has no value for 4 of the nodes; they get 1.");
    assertThat(
            PATH.names(PATH.with("k", 1).with("exclude", List.of("a")).solve(SOLVER).selection()))
        .containsExactly("b");
  }

  @Test
  void weightsOfZeroLeaveNothingToGain() {
    Answer answer = PATH.with("k", 1).with("weights", new NodeTable(new double[5])).solve(SOLVER);
    assertThat(answer.selection()).isEmpty();
    assertThat(answer.stopReason()).contains(StopReason.COMPLETED);
  }

  @Test
  void aBudgetAboveTheCandidatesIsRefused() {
    assertThatThrownBy(() -> PATH.with("k", 5).with("exclude", List.of("a")).solve(SOLVER))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("k is 5, but only 4 nodes");
  }

  @ParameterizedTest
  @ValueSource(strings = {"opim-c", "imm"})
  void aPapersRuleDrawsMoreForASmallerEpsilonAndKeepsItsPromise(String algorithm) {
    Instance instance = Instance.random(1, 2000, 6000).with("k", 5);
    long[] samples = new long[2];
    double[] epsilons = {0.3, 0.05};
    for (int i = 0; i < 2; i++) {
      Execution execution =
          Execution.of(
                  SOLVER,
                  instance.problem(SOLVER).algorithm(algorithm).epsilon(epsilons[i]).build())
              .build();
      Answer answer = execution.solve();
      assertThat(answer.stopReason()).contains(StopReason.COMPLETED);
      assertThat(answer.certifiedRatio().orElseThrow()).isGreaterThan(1 - 1 / Math.E - epsilons[i]);
      samples[i] = execution.usage().samples();
    }
    assertThat(samples[1]).isGreaterThan(samples[0]);
  }
}
