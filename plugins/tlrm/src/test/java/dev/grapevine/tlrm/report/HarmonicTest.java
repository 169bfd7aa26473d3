package dev.grapevine.tlrm.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.testkit.Instance;
import dev.grapevine.tlrm.TlrmSolver;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HarmonicTest {
  private static final Solver SOLVER = new TlrmSolver();

  @Test
  void theDiagnosisExplainsTheGroupThatIsServedWorst() {
    Answer answer =
        Instance.of("a b 1", "b c 1", "c x 0.5", "a y 1")
            .with("rumor", List.of("a"))
            .with("k", 1)
            .with("groups", Map.of("chain", List.of("a", "b", "c"), "loose", List.of("x", "y")))
            .with("diagnose", true)
            .solve(SOLVER);

    // (1 + 1 + 1/2) / 6 pairs within the chain, and (1 + 1/2 + 1/3 + 1) / 6 pairs into the others.
    assertThat(answer.tables().get(0).rows())
        .containsExactly(
            List.of("chain", "3", "0.417", "0.000"), List.of("loose", "2", "0.000", "0.472"));
    assertThat(answer.notes()).anyMatch(note -> note.startsWith("Group 'loose' is the costliest"));
  }

  @Test
  void aSampleOfStartsEstimatesTheCentralities() {
    Instance instance = Instance.random(1, 400, 3000);
    Graph graph = instance.graph();
    Groups groups = new Groups(400, Map.of("half", IntStream.range(0, 200).toArray()));
    Run run = Execution.of(SOLVER, instance.problem(SOLVER).build()).build();
    List<String> exact = new Harmonic(run, graph, groups, 400).table().rows().get(0);
    List<String> sampled = new Harmonic(run, graph, groups, 60).table().rows().get(0);

    for (int column = 2; column < 4; column++) {
      assertThat(Double.parseDouble(sampled.get(column)))
          .isCloseTo(Double.parseDouble(exact.get(column)), within(0.02));
    }
  }
}
