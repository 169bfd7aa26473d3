package dev.grapevine.engine.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.Scratch;
import dev.grapevine.engine.coverage.CoverageSearch;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.internal.limits.Fallback;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.loop.Step;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.select.Constraint;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;

/** No test here races a clock: a limit is zero, or the solve cannot end without it. */
class LimitsTest {
  private static final Graph GRAPH = Scratch.skewed(1, 500, 3000, degree -> 1.0 / degree);
  private static final Influence INFLUENCE = new Influence(Diffusion.IC, Roots.all(GRAPH));
  private static final Constraint BUDGET = Constraint.budget(5, NodeSet.of(0));
  private static final Problem PROBLEM = Problem.on(GRAPH).build();
  private static final Answer QUICK = Answer.of(List.of(Pick.seed(1, 0)), new Interval(0, 0, 9));

  private static Execution.Builder execution(BiFunction<Problem, Run, Answer> solve) {
    return Execution.of(Scratch.solver(solve), PROBLEM).threads(2);
  }

  private static Answer untilStopped(Run run) {
    while (true) {
      run.checkpoint();
      Thread.yield();
    }
  }

  private static int[] nodes(Answer answer) {
    return answer.selection().stream().mapToInt(Pick::node).toArray();
  }

  @Test
  void theLastFallbackAnswersAndMayUseTheRun() {
    Answer answer =
        execution(
                (problem, run) -> {
                  run.fallback(() -> Answer.nothingToGain("replaced"));
                  run.fallback(
                      () -> {
                        run.reserve(Long.MAX_VALUE);
                        run.parallel(100, () -> task -> run.checkpoint());
                        return QUICK;
                      });
                  return untilStopped(run);
                })
            .timeLimit(Duration.ofMillis(1))
            .build()
            .solve();

    assertThat(answer).isEqualTo(QUICK.withStopReason(StopReason.TIME_LIMIT));
  }

  @Test
  void aReportedAnswerBeatsTheFallback() {
    Answer answer =
        execution(
                (problem, run) -> {
                  run.fallback(() -> Answer.nothingToGain("not asked for"));
                  run.report(QUICK);
                  run.reserve(Long.MAX_VALUE);
                  return QUICK;
                })
            .build()
            .solve();

    assertThat(answer).isEqualTo(QUICK.withStopReason(StopReason.MEMORY_LIMIT));
  }

  @Test
  void aCancellationDoesNotAskForTheFallback() {
    Execution execution =
        execution(
                (problem, run) -> {
                  run.fallback(() -> QUICK);
                  ((Execution) run).cancel();
                  return untilStopped(run);
                })
            .build();

    assertThatThrownBy(execution::solve).isInstanceOf(StoppedException.class);
  }

  @Test
  void aSolveThatReachesNoCheckpointIsLeftBehindAndCanDoNoMore() {
    Semaphore released = new Semaphore(0);
    CompletableFuture<StopReason> lateClaim = new CompletableFuture<>();
    MemoryBudget budget = MemoryBudget.of(1 << 20);
    List<Answer> updates = new CopyOnWriteArrayList<>();
    Answer answer =
        execution(
                (problem, run) -> {
                  Run.Reservation held = run.reserve(1000);
                  run.fallback(() -> QUICK);
                  released.acquireUninterruptibly();
                  held.close();
                  run.report(QUICK);
                  try {
                    run.reserve(1);
                  } catch (StoppedException refused) {
                    lateClaim.complete(refused.reason());
                  }
                  lateClaim.complete(StopReason.COMPLETED);
                  return QUICK;
                })
            .memory(budget)
            .listener(updates::add)
            .timeLimit(Duration.ZERO)
            .build()
            .solve();
    released.release();

    assertThat(answer).isEqualTo(QUICK.withStopReason(StopReason.TIME_LIMIT));
    assertThat(lateClaim.join()).isEqualTo(StopReason.MEMORY_LIMIT);
    assertThat(updates).isEmpty();
    assertThat(budget.tryReserve(1 << 20)).isTrue();
    assertThat(budget.tryReserve(1)).isFalse();
  }

  @Test
  void aCoverageSearchWithNoFallbackAnswersThroughThePluginsOwnCode() {
    Execution execution =
        execution(
                (problem, run) -> {
                  Search search = CoverageSearch.of(run, GRAPH, INFLUENCE, BUDGET);
                  return Anytime.solve(
                      problem,
                      run,
                      round ->
                          search
                              .choose(round)
                              .describedBy((answer, check) -> answer.withMetric("own", 1)),
                      progress -> new Step.Stop(StopReason.COMPLETED));
                })
            .timeLimit(Duration.ZERO)
            .build();
    Answer answer = execution.solve();

    assertThat(execution.usage().samples()).isZero();
    assertThat(answer.stopReason()).contains(StopReason.TIME_LIMIT);
    assertThat(nodes(answer)).isEqualTo(Baselines.byDegree(GRAPH, BUDGET));
    assertThat(answer.objective()).isEqualTo(new Interval(0, 0, 500));
    assertThat(answer.optimumUpperBound()).hasValue(500);
    assertThat(answer.metrics()).containsKey("own");
    assertThat(answer.notes()).containsExactly(Fallback.HEURISTIC);
  }

  @Test
  void aCandidateWhoseCheckIsCutOffReplacesTheHeuristic() {
    Answer answer =
        execution(
                (problem, run) -> {
                  Baselines.fallback(run, () -> new int[] {1}, 500);
                  Candidate chosen =
                      new Candidate(
                          List.of(Pick.seed(7, 30)),
                          30,
                          Optional.of(new Candidate.Bound(30, 40)),
                          check -> {
                            run.reserve(Long.MAX_VALUE);
                            return QUICK;
                          });
                  return Anytime.solve(problem, run, round -> chosen, StoppingRule.target(problem));
                })
            .build()
            .solve();

    assertThat(nodes(answer)).containsExactly(7);
    assertThat(answer.objective().lower()).isZero();
    assertThat(answer.optimumUpperBound()).hasValue(40);
    assertThat(answer.notes()).contains(Fallback.UNCHECKED).anyMatch(note -> note.contains("MiB"));
  }
}
