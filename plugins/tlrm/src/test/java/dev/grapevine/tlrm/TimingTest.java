package dev.grapevine.tlrm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.parameter.NodeTable;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.testkit.Instance;
import dev.grapevine.tlrm.model.Scenario;
import dev.grapevine.tlrm.race.MonteCarlo;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Delays by arc and windows by node. */
class TimingTest {
  private static final Solver SOLVER = new TlrmSolver();

  /**
   * The paper's Example 1. The rumor opens v1's window at step 1, and the truth comes as it closes
   * at step 2. At step 3, v2 follows v1, and the truth takes v3 before the rumor can.
   */
  private static final Instance EXAMPLE =
      withDelays(
              Instance.of("F v1 1", "T v1 1", "v1 v2 1", "v2 v3 1", "T v3 1"),
              Map.of("T v1", 2.0, "T v3", 3.0))
          .with("fixed-delays", true)
          .with("windows", Map.of("v1", 1))
          .with("rumor", List.of("F"))
          .with("k", 1)
          .with("exclude", List.of("v1"))
          .with("weights", Map.of("v1", 2))
          .with("groups", Map.of("v1", List.of("v1"), "v2", List.of("v2"), "v3", List.of("v3")));

  @Test
  void thePapersExampleHoldsInASolveAndInAnEvaluation() {
    Answer solved = EXAMPLE.solve(SOLVER);
    assertThat(EXAMPLE.names(solved.selection())).containsExactly("T");
    for (Answer answer : List.of(solved, EXAMPLE.evaluate(SOLVER, solved.selection()))) {
      assertThat(shares(answer)).containsExactly(new double[] {0.5, 0.5, 1}, within(0.04));
      assertThat(answer.objective().estimate()).isCloseTo(2.5, within(0.1));
    }
  }

  @Test
  void withoutItsWindowV1IsLostAndV3IsATie() {
    Instance hasty = EXAMPLE.with("windows", Map.of("v1", 0));
    Answer played = hasty.evaluate(SOLVER, List.of(Pick.seed(hasty.graph().names().find("T"), 0)));
    assertThat(shares(played)).containsExactly(new double[] {0, 0, 0.5}, within(0.02));
  }

  /**
   * The truth ties for a node if it comes within the window: with 1 - (1 - 1/mean)^(1 + window).
   */
  @Test
  void eachArcHasAGeometricDelayOfItsOwnMean() {
    Instance instance =
        withDelays(Instance.of("s a 1", "s b 1", "t b 1", "t a 1"), Map.of("t a", 1.25, "t b", 5.0))
            .with("windows", Map.of("b", 2))
            .with("rumor", List.of("s"))
            .with("k", 1)
            .with("exclude", List.of("a", "b"))
            .with("groups", Map.of("a", List.of("a"), "b", List.of("b")));
    Answer solved = instance.solve(SOLVER);
    for (Answer answer : List.of(solved, instance.evaluate(SOLVER, solved.selection()))) {
      assertThat(shares(answer))
          .containsExactly(new double[] {0.8 / 2, (1 - 0.8 * 0.8 * 0.8) / 2}, within(0.03));
    }
  }

  /**
   * Victims and whole worlds number the arcs from different ends, and neither shares code with an
   * evaluation.
   */
  @Test
  void victimsAndWholeWorldsAgreeWithTheForwardSimulation() {
    Instance plain = Instance.random(5, 40, 160);
    SplittableRandom random = new SplittableRandom(5);
    float[] means = new float[plain.graph().arcCount()];
    IntStream.range(0, means.length).forEach(arc -> means[arc] = random.nextBoolean() ? 1 : 30);
    Instance instance =
        plain
            .with("delay-column", means)
            .with("windows", new NodeTable(random.ints(40, 0, 4).asDoubleStream().toArray()))
            .with("rumor", List.of(0, 1, 2, 3, 4, 5))
            .with("k", 3);
    Answer solved = instance.solve(SOLVER);
    double played = instance.evaluate(SOLVER, solved.selection()).objective().estimate();
    assertThat(played).isBetween(solved.objective().lower(), solved.objective().upper());

    Problem problem = instance.problem(SOLVER).build();
    Run run = Execution.of(SOLVER, problem).build();
    int[] seeds = solved.selection().stream().mapToInt(Pick::node).toArray();
    assertThat(
            new MonteCarlo(run, Scenario.of(problem, run))
                .play("test", 20_000, List.of(seeds))
                .total(0))
        .isCloseTo(played, withinPercentage(3));
  }

  @Test
  void badTimesNameTheirCause() {
    assertRefused(EXAMPLE.with("truth-delay", 2), "--truth-delay and --delay-column");
    assertRefused(EXAMPLE.with("windows", Map.of("v2", 0.5)), "node 'v2' has 0.5");
    assertRefused(withDelays(EXAMPLE, Map.of("T v3", 1.5)), "from 'T' to 'v3' has the delay 1.5");
    assertRefused(
        Instance.of("s a 1")
            .with("rumor", List.of("s"))
            .with("k", 1)
            .with("truth-delay", 2.5)
            .with("fixed-delays", true),
        "--truth-delay is 2.5");
  }

  private static void assertRefused(Instance instance, String cause) {
    assertThatThrownBy(() -> instance.solve(SOLVER))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  private static double[] shares(Answer answer) {
    return answer.groups().stream().mapToDouble(group -> group.value() / group.base()).toArray();
  }

  /** Gives some arcs, each written as "tail head", a delay other than 1. */
  private static Instance withDelays(Instance instance, Map<String, Double> delays) {
    Graph graph = instance.graph();
    float[] column = new float[graph.arcCount()];
    for (int head = 0; head < graph.nodeCount(); head++) {
      for (int arc = graph.in().begin(head); arc < graph.in().end(head); arc++) {
        String name = graph.names().name(graph.in().neighbor(arc)) + " " + graph.names().name(head);
        column[arc] = delays.getOrDefault(name, 1.0).floatValue();
      }
    }
    return instance.with("delay-column", column);
  }
}
