package dev.grapevine.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.Family;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.coverage.CoverageSearch;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.simulation.Cascade;
import dev.grapevine.testkit.internal.ProvedMetrics;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;

/** The contract passes an honest solver, and catches each kind of false bound. */
class SolverContractTest {
  private static final List<ExactCase> CASES = ExactCase.published("im").subList(0, 1);

  private static SolverContract contract(UnaryOperator<Candidate> fault) {
    Solver solver =
        new Solver() {
          @Override
          public Family family() {
            return new Family(
                "test",
                "",
                "",
                "",
                List.of(new Family.Algorithm("auto", "")),
                List.of(Common.K, Common.MODEL, Common.SEEDS));
          }

          @Override
          public Answer solve(Problem problem, Run run) {
            Influence influence = new Influence(Diffusion.IC, Roots.all(problem.graph()));
            Search search =
                CoverageSearch.of(
                    run, problem.graph(), influence, Common.budget(problem, NodeSet.EMPTY));
            return Anytime.solve(
                problem,
                run,
                round -> fault.apply(search.choose(round)),
                StoppingRule.target(problem));
          }

          @Override
          public Answer evaluate(Problem problem, Run run) {
            return Cascade.evaluate(
                problem, run, Diffusion.IC, problem.get(Common.SEEDS).toArray(), node -> 1);
          }
        };
    class Contract extends SolverContract implements ProvedMetrics {
      @Override
      protected Solver solver() {
        return solver;
      }

      @Override
      protected List<ExactCase> cases() {
        return CASES;
      }

      @Override
      public Optional<String> metricFault(ExactCase exact, Answer answer) {
        return exact
            .value(answer.selection())
            .filter(value -> value < answer.metrics().getOrDefault("lower", 0.0))
            .map(value -> "the true objective is " + value);
      }
    }

    return new Contract();
  }

  private static void calibrate(UnaryOperator<Candidate> fault) throws Throwable {
    for (DynamicTest test : contract(fault).boundsFailNoMoreOftenThanDelta().toList()) {
      test.getExecutable().execute();
    }
  }

  @Test
  void anHonestSolverPasses() throws Throwable {
    calibrate(candidate -> candidate);
  }

  @Test
  void aLowerBoundWithNoMarginFails() {
    UnaryOperator<Candidate> fault =
        candidate ->
            candidate.describedBy(
                (answer, check) -> {
                  Interval honest = answer.objective();
                  return Answer.of(
                      answer.selection(),
                      new Interval(honest.estimate(), honest.estimate(), honest.upper()));
                });
    assertThatThrownBy(() -> calibrate(fault)).hasMessageContaining("with a wrong bound");
  }

  @Test
  void aBoundOnTheSampleAloneFails() {
    UnaryOperator<Candidate> fault =
        candidate ->
            new Candidate(
                candidate.picks(),
                candidate.fitted(),
                candidate
                    .optimum()
                    .map(bound -> new Candidate.Bound(bound.onSample(), bound.onSample())),
                candidate.scorer());
    assertThatThrownBy(() -> calibrate(fault)).hasMessageContaining("with a wrong bound");
  }

  @Test
  void aProvedMetricWithNoMarginFails() {
    UnaryOperator<Candidate> fault =
        candidate ->
            candidate.describedBy(
                (answer, check) -> answer.withMetric("lower", answer.objective().estimate()));
    assertThatThrownBy(() -> calibrate(fault)).hasMessageContaining("with a wrong bound");
  }

  @Test
  void aFalseClaimToBeOptimalFails() {
    UnaryOperator<Candidate> fault =
        candidate ->
            candidate.describedBy(
                (answer, check) -> Answer.of(List.of(), new Interval(0, 0, 100)).asOptimal());
    assertThatThrownBy(() -> calibrate(fault)).hasMessageContaining("with a wrong bound");
  }

  @Test
  void enumerationAgreesWithThePublishedValues() {
    List<ExactCase> cases = ExactCase.published("im");
    for (Diffusion diffusion : Diffusion.values()) {
      ExactCase exact = cases.get(diffusion.ordinal());
      exact
          .values()
          .forEach(
              (selection, value) -> {
                NodeSet seeds =
                    NodeSet.of(selection.stream().mapToInt(ExactCase.Choice::node).toArray());
                assertThat(
                        Arrays.stream(Worlds.reach(exact.instance().graph(), diffusion, seeds))
                            .sum())
                    .isCloseTo(value, within(1e-5));
              });
    }
  }
}
