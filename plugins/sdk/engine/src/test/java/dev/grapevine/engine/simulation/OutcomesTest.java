package dev.grapevine.engine.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.Scratch;
import dev.grapevine.engine.bounds.Moments;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.host.MemoryBudget;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;

/** Percentiles and tables, as a third party's evaluation gets them. */
class OutcomesTest {
  private static final Graph GRAPH = pair();

  @Test
  void manyRunsNeedLittleMemory() {
    Answer answer = evaluate(Problem.on(GRAPH).runs(3_000_000), 8, uniformAmong(2));
    assertThat(answer.metrics().get("p10")).isCloseTo(0.1, within(0.005));
    assertThat(answer.metrics().get("p50")).isCloseTo(0.5, within(0.005));
    assertThat(answer.metrics().get("p90")).isCloseTo(0.9, within(0.005));
    assertThat(answer.notes()).isEmpty();
  }

  @Test
  void manyMeasuresLeaveRoomForFewerRunsAndANoteSaysSo() {
    Answer answer = evaluate(Problem.on(GRAPH).runs(3000), 64, uniformAmong(4096));
    assertThat(answer.metrics().get("p50")).isCloseTo(0.5, within(0.06));
    assertThat(answer.notes()).containsExactly("The percentiles rest on the first 1,024 runs.");
  }

  @Test
  void oneRunIsEveryPercentile() {
    Answer answer = evaluate(Problem.on(GRAPH).runs(1), 1, uniformAmong(1));
    for (String metric : List.of("p10", "p50", "p90")) {
      assertThat(answer.metrics().get(metric))
          .isCloseTo(answer.objective().estimate(), within(1e-12));
    }
  }

  @Test
  void lateStepsAreThinnedAndWeightsOfAnySizeAddUp() {
    long late = 1_000_000_007;
    Answer answer =
        evaluate(
            Problem.on(GRAPH).tables(Set.of("steps")),
            64,
            (problem, run) -> {
              Adoptions.record(
                  problem,
                  run,
                  node -> node == 0 ? 1e12 : 2500,
                  () ->
                      (rng, without, with) -> {
                        with.adopts(0, late);
                        with.adopts(1, 1);
                      });
              return Answer.nothingToGain("");
            });
    List<List<String>> rows = answer.tables().get(0).rows();
    assertThat(rows)
        .hasSizeBetween(50_000, 100_001)
        .startsWith(List.of("0", "0", "0"), List.of("10001", "0", "2500"));
    List<String> last = rows.get(rows.size() - 1);
    assertThat(last.get(0)).isEqualTo(Long.toString(late));
    assertThat(Double.parseDouble(last.get(2))).isCloseTo(1e12 + 2500, within(501.0));
  }

  /** The objective is one measure among others, and even between 0 and 1. */
  private static BiFunction<Problem, Run, Answer> uniformAmong(int count) {
    return (problem, run) -> {
      List<Moments> measures =
          Simulation.play(
              run,
              "own",
              problem.runs(),
              count,
              () -> (rng, measured) -> measured[count / 2] = rng.nextDouble());
      return Simulation.answer(problem, List.of(), measures.get(count / 2), 0, 1);
    };
  }

  private static Answer evaluate(
      Problem.Builder problem, long mebibytes, BiFunction<Problem, Run, Answer> evaluation) {
    return Execution.of(Scratch.solver(evaluation), problem.build())
        .threads(2)
        .memory(MemoryBudget.of(mebibytes << 20))
        .build()
        .evaluate();
  }

  private static Graph pair() {
    GraphBuilder builder = new GraphBuilder();
    builder.arc("a", "b", 1);
    return builder.build();
  }
}
