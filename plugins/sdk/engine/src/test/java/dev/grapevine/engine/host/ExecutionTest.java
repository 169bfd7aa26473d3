package dev.grapevine.engine.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.Scratch;
import dev.grapevine.engine.coverage.CoverageSearch;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.select.Constraint;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ExecutionTest {
  private static final Graph GRAPH = Scratch.skewed(1, 500, 3000, degree -> 1.0 / degree);
  private static final Influence INFLUENCE = new Influence(Diffusion.IC, Roots.all(GRAPH));
  private static final Solver GREEDY =
      Scratch.solver(
          (problem, run) ->
              Anytime.solve(
                  problem,
                  run,
                  CoverageSearch.of(run, GRAPH, INFLUENCE, Constraint.budget(5, NodeSet.EMPTY)),
                  StoppingRule.target(problem)));
  private static final Problem ENDLESS = Problem.on(GRAPH).targetRatio(0.9999).build();

  @Test
  void aFullBudgetEndsTheSolveWithItsBestAnswerAndIsGivenBack() {
    MemoryBudget budget = MemoryBudget.of(4 << 20);
    Answer answer = Execution.of(GREEDY, ENDLESS).threads(2).memory(budget).build().solve();
    assertThat(answer.stopReason()).contains(StopReason.MEMORY_LIMIT);
    assertThat(answer.selection()).hasSize(5);
    assertThat(budget.tryReserve(4 << 20)).isTrue();
    assertThat(budget.tryReserve(1)).isFalse();
  }

  @Test
  void aSolveThatCannotStartIsRefusedWithTheNumbers() {
    assertThatThrownBy(Execution.of(GREEDY, ENDLESS).memory(MemoryBudget.of(1000)).build()::solve)
        .isInstanceOf(StoppedException.class)
        .hasMessageContaining("needs 1 MiB more");
  }

  @Test
  void aSamplerThatDropsSamplesIsCaught() {
    Sampler careless = graph -> () -> (rng, count, sink) -> sink.acceptEmpty();
    assertThatThrownBy(() -> Scratch.run(GRAPH, 2, run -> run.pool(careless, "pool").growTo(128)))
        .hasMessageContaining("gave 1 samples when asked for 16");
  }

  @Test
  void theCacheKeyCoversTheSamplerTheSeedAndThePool() {
    Set<SampleCache.Key> keys = new HashSet<>();
    SampleCache cache =
        new SampleCache() {
          @Override
          public List<SampleBlock> get(Key key) {
            return List.of();
          }

          @Override
          public void put(Key key, List<SampleBlock> blocks) {
            keys.add(key);
          }
        };
    Solver solver =
        Scratch.solver(
            (problem, run) -> {
              for (String name : List.of("a", "a", "b")) {
                run.pool(new Influence(Diffusion.IC, Roots.all(GRAPH)).sets(NodeSet.of()), name)
                    .growTo(128);
              }
              run.pool(INFLUENCE.sets(NodeSet.of(1)), "a").growTo(128);
              run.pool(new Influence(Diffusion.LT, Roots.all(GRAPH)).sets(NodeSet.EMPTY), "a")
                  .growTo(128);
              return Answer.nothingToGain("");
            });
    for (long seed : new long[] {1, 1, 2}) {
      Execution.of(solver, ENDLESS).randomSeed(seed).cache(cache).build().solve();
    }
    assertThat(keys).hasSize(8);
  }
}
