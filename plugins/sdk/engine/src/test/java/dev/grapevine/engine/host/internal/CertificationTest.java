package dev.grapevine.engine.host.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grapevine.api.Family;
import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.Scratch;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.sampling.Roots;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** The rules of a certified evaluation, on scripted families. Real ones have their contracts. */
class CertificationTest {
  private static final List<Parameter<?>> USUAL = List.of(Common.K, Common.SEEDS);
  private static final Answer FOUND = Answer.of(List.of(Pick.seed(1, 0)), new Interval(50, 49, 51));

  private final List<Double> risks = new ArrayList<>();

  @Test
  void theStagesShareDelta() {
    Answer answer = certify(USUAL, (problem, run) -> FOUND.withOptimumUpperBound(52));
    assertThat(risks).as("evaluation, solve, longer evaluation").containsExactly(0.01, 0.02, 0.01);
    assertThat(answer.certifiedRatio()).hasValue(30 / 52.0);
    assertThat(answer.objective().upper()).as("the list may be infeasible").isEqualTo(99);
  }

  @Test
  void aSolveWhoseBoundStaysFlatIsEnded() {
    Answer answer =
        certify(
            USUAL,
            (problem, run) -> {
              Influence influence = new Influence(Diffusion.IC, Roots.all(problem.graph()));
              int[] bounds = {400, 200, 100, 99, 99, 60, 60};
              for (int round = 0; round < bounds.length; round++) {
                run.tally(influence.hits(NodeSet.of(1)), "check", 128L << round, 1);
                run.report(FOUND.withOptimumUpperBound(bounds[round]));
              }
              return FOUND.withOptimumUpperBound(52);
            });
    assertThat(answer.optimumUpperBound()).hasValue(99);
    assertThat(answer.stopReason()).contains(StopReason.COMPLETED);
  }

  @Test
  void aFamilyThatCannotBeCertifiedSaysWhy() {
    Parameter<NodeSet> readBySolve = Parameter.nodes("seeds", "").withRole(Pick.SEED);
    assertRefused(List.of(Common.SEEDS), "no parameter 'k'");
    assertRefused(List.of(Common.K, readBySolve), "may have another objective");
    assertRefused(USUAL, "proved no bound");
  }

  private void assertRefused(List<Parameter<?>> parameters, String why) {
    assertThatThrownBy(() -> certify(parameters, (problem, run) -> FOUND))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(why);
  }

  private Answer certify(List<Parameter<?>> parameters, BiFunction<Problem, Run, Answer> solve) {
    Solver solver =
        new Solver() {
          @Override
          public Family family() {
            return new Family(
                "own", "", "", "", List.of(new Family.Algorithm("a", "")), parameters);
          }

          @Override
          public Answer solve(Problem problem, Run run) {
            risks.add(problem.delta());
            return solve.apply(problem, run);
          }

          @Override
          public Answer evaluate(Problem problem, Run run) {
            risks.add(problem.delta());
            return Answer.of(List.of(Pick.seed(0, 0)), new Interval(40, 30, 99));
          }
        };
    Problem problem =
        Problem.on(Scratch.skewed(1, 10, 20, degree -> 0.1))
            .set(Common.SEEDS, NodeSet.of(0))
            .delta(0.04)
            .build();
    Stages stages = new Stages(solver, 0, UnaryOperator.identity());
    return Certification.certify(stages, problem, Optional.empty(), true).answer();
  }
}
