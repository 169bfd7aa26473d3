package dev.grapevine.engine.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.Scratch;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.internal.bounds.CheckRisks;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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
    return solveWith(run -> search);
  }

  private static Answer solveWith(Function<Run, Search> search) {
    Solver solver =
        Scratch.solver(
            (problem, run) ->
                Anytime.solve(problem, run, search.apply(run), StoppingRule.target(problem)));
    return Execution.of(solver, Problem.on(GRAPH).delta(0.01).build()).build().solve();
  }

  @ParameterizedTest
  @CsvSource({
    "0.1, 0.101, TARGET_REACHED",
    "0.1, 0.2, CONVERGED",
    "0.3, 0.329, TARGET_REACHED",
    "0.3, 0.33333, SAMPLE_LIMIT",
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
  void aSolveThatIsStoppedInACheckKeepsThatRoundsBound() {
    Search search = coin(0.1, 0.1, new ArrayList<>());
    List<Candidate> rounds = new ArrayList<>();
    Answer answer =
        solveWith(
            run ->
                round -> {
                  rounds.add(search.choose(round));
                  return rounds
                      .get(rounds.size() - 1)
                      .describedBy(
                          (scored, check) -> {
                            run.reserve(rounds.size() == 2 ? Long.MAX_VALUE / 2 : 0).close();
                            return scored;
                          });
                });

    assertThat(answer.stopReason()).contains(StopReason.MEMORY_LIMIT);
    assertThat(answer.optimumUpperBound()).hasValue(rounds.get(1).optimum().orElseThrow().upper());
  }

  @Test
  void theObjectiveEndsAtTheBoundOnTheOptimum() {
    Search loose = coin(0.1, 0.1, new ArrayList<>());
    Answer answer =
        solve(
            round ->
                loose
                    .choose(round)
                    .describedBy(
                        (one, check) ->
                            one.withObjective(new Interval(0.1, one.objective().lower(), 1))));
    assertThat(answer.optimumUpperBound()).hasValue(answer.objective().upper());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 1e-3, 0})
  void whatIsProvedOptimalHasTheRatioOneAndStopsWithTrueBounds(double wins) {
    List<Double> risks = new ArrayList<>();
    Search loose = coin(wins, 0.9, risks);
    Answer answer =
        solve(round -> loose.choose(round).describedBy((one, check) -> one.asOptimal()));

    assertThat(answer.certifiedRatio()).hasValue(1);
    assertThat(answer.stopReason()).contains(StopReason.TARGET_REACHED);
    assertThat(answer.objective().lower()).isLessThanOrEqualTo(wins);
    assertThat(answer.objective().upper()).isGreaterThan(wins);
    assertThat(answer.optimumUpperBound()).hasValue(answer.objective().upper());
    assertThat(risks).as("one round and its checks").hasSizeLessThanOrEqualTo(5);
  }

  @Test
  void aSelectionWithoutABoundIsNotOptimalEither() {
    Search search = coin(0.5, 0.5, new ArrayList<>());
    Answer answer =
        solve(
            round ->
                search
                    .choose(round)
                    .describedBy((one, check) -> one.withNote("kept").asOptimal())
                    .withoutBound());

    assertThat(answer.certifiedRatio()).isEmpty();
    assertThat(answer.notes()).containsExactly("kept");
  }

  @Test
  void theChecksSharesSumToOne() {
    CheckRisks risks = new CheckRisks(1);
    assertThat(IntStream.range(0, 1_000_000).mapToDouble(n -> risks.next(n % 3 == 2)).sum())
        .isBetween(0.999, 1.0);
  }
}
