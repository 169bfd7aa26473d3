package dev.grapevine.engine.coverage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.Scratch;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.host.MemoryBudget;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.select.Constraint;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Sets that hold half of a large graph, where most draws are empty and sentinels are ignored. */
class HugeSetsTest {
  private static final int NODES = 40_000;
  private static final Graph GRAPH = Scratch.skewed(1, NODES, 10, degree -> 0.5);

  /** One draw in 30 is the lower half of the nodes, and one in 50 the upper half. */
  private record Halves() implements CoverageModel, Sampler {
    @Override
    public double scale() {
      return 150;
    }

    @Override
    public Sampler sets(NodeSet sentinels) {
      return this;
    }

    @Override
    public Supplier<Drawer> prepare(Graph graph) {
      int[] all = IntStream.range(0, NODES).toArray();
      return () ->
          (rng, count, sink) -> {
            for (int i = 0; i < count; i++) {
              int lot = rng.nextInt(150);
              int from = lot < 5 ? 0 : NODES / 2;
              sink.accept(all, from, lot < 8 ? from + NODES / 2 : from);
            }
          };
    }
  }

  @Test
  void oneNodeIsChosenByCountingOnAnyNumberOfThreads() {
    Solver solver =
        Scratch.solver(
            (problem, run) ->
                Anytime.solve(
                    problem,
                    run,
                    CoverageSearch.of(
                        run, GRAPH, new Halves(), Constraint.budget(1, NodeSet.of(0))),
                    StoppingRule.target(problem)));
    List<Answer> answers =
        Stream.of(1, 3)
            .map(
                threads ->
                    Execution.of(solver, Problem.on(GRAPH).build())
                        .threads(threads)
                        .memory(MemoryBudget.of(256 << 20))
                        .build()
                        .solve())
            .toList();

    Answer answer = answers.get(0);
    assertThat(answers).containsOnly(answer);
    assertThat(answer.stopReason()).contains(StopReason.TARGET_REACHED);
    assertThat(answer.selection().get(0).node()).isBetween(1, NODES / 2 - 1);
    assertThat(5.0).isBetween(answer.objective().lower(), answer.optimumUpperBound().orElseThrow());
  }
}
