package dev.grapevine.engine.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.Scratch;
import dev.grapevine.engine.host.Execution;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnytimeTest {
  private static final Graph GRAPH = Scratch.skewed(1, 10, 20, degree -> 0.5);

  /** A search whose selection wins a sample with one chance, and whose bound is at another. */
  private static Search coin(double wins, double bound, List<Double> risks) {
    return round -> {
      risks.add(round.risk());
      return new Candidate(
          List.of(),
          wins,
          Optional.of(round.bound(bound * round.size(), 1)),
          check -> {
            risks.add(check.risk());
            return Answer.of(List.of(), check.interval((long) (wins * check.size()), 1));
          });
    };
  }

  private static Answer solve(Search search) {
    Solver solver =
        Scratch.solver(
            (problem, run) -> Anytime.solve(problem, run, search, StoppingRule.target(problem)));
    return Execution.of(solver, Problem.on(GRAPH).delta(0.01).build()).build().solve();
  }

  @ParameterizedTest
  @CsvSource({
    "0.1, 0.101, TARGET_REACHED",
    "0.1, 0.2, CONVERGED",
    "0, 0.2, CONVERGED",
    "0, 0, SAMPLE_LIMIT",
    "1e-7, 1e-7, SAMPLE_LIMIT"
  })
  void everySolveEndsWithinItsDelta(double wins, double bound, StopReason reason) {
    List<Double> risks = new ArrayList<>();
    assertThat(solve(coin(wins, bound, risks)).stopReason()).contains(reason);
    assertThat(risks.stream().mapToDouble(risk -> risk).sum()).isLessThanOrEqualTo(0.01);
  }

  @Test
  void theObjectiveEndsAtTheBoundOnTheOptimum() {
    Answer answer = solve(coin(0.1, 0.1, new ArrayList<>()));
    assertThat(answer.optimumUpperBound()).hasValue(answer.objective().upper());
  }

  @Test
  void theChecksSharesSumToOne() {
    assertThat(IntStream.rangeClosed(1, 1_000_000).mapToDouble(Anytime::checkShare).sum())
        .isBetween(0.999, 1.0);
  }
}
