package dev.grapevine.tlrm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.testkit.Instance;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Solves in which the engine leaves forced paths, against the forward simulation. */
class LargeCascadeTest {
  private static final Solver SOLVER = new TlrmSolver();

  /** Under 1 / in-degree the cascade is critical, and under a constant it is giant. */
  @ParameterizedTest
  @CsvSource({"2000, 0, 0.6", "400, 0.4, 0.2"})
  void theBoundsHoldOnAnyNumberOfThreads(int nodes, double constant, double target) {
    SplittableRandom random = new SplittableRandom(nodes);
    GraphBuilder builder = new GraphBuilder();
    IntStream.range(0, nodes).forEach(node -> builder.node("" + node));
    for (int head = 0; head < nodes; head++) {
      for (int tail : random.ints(0, nodes).distinct().limit(6).toArray()) {
        builder.arc("" + tail, "" + head, constant > 0 ? constant : 1 / 6.0);
      }
    }
    Instance instance =
        Instance.of(builder.build())
            .with("rumor", List.of(0, 1, 2))
            .with("k", 8)
            .with("alpha", 0)
            .with(
                "groups",
                IntStream.range(0, nodes)
                    .boxed()
                    .collect(Collectors.groupingBy(node -> node % 4 == 0)));
    Problem problem = instance.problem(SOLVER).targetRatio(target).build();

    Answer solved = Execution.of(SOLVER, problem).build().solve();

    assertThat(solved.stopReason()).contains(StopReason.TARGET_REACHED);
    assertThat(Execution.of(SOLVER, problem).threads(3).build().solve()).isEqualTo(solved);
    int[] seeds = solved.selection().stream().mapToInt(Pick::node).toArray();
    Problem scoring =
        instance
            .with("seeds", NodeSet.of(seeds))
            .problem(SOLVER)
            .runs(constant > 0 ? 1000 : 10_000)
            .build();
    Answer played = Execution.of(SOLVER, scoring).threads(2).build().evaluate();
    assertThat(played.objective().estimate())
        .isBetween(solved.objective().lower(), solved.objective().upper());
    double worst = Objects.requireNonNull(played.metrics().get("worstShare"));
    assertThat(solved.metrics().get("worstShareLower")).isBetween(worst / 3, worst);
    assertThat(solved.metrics().get("bestWorstShareUpper")).isBetween(worst, 0.99);
    assertThat(solved.metrics().get("baseline"))
        .isCloseTo(played.metrics().get("baseline"), withinPercentage(12));
  }
}
