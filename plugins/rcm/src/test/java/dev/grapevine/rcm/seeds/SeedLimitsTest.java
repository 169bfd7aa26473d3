package dev.grapevine.rcm.seeds;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.coverage.MaxCoverage;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.rcm.RcmSolver;
import dev.grapevine.testkit.Instance;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the problems that choose seeds answer at a narrow margin, and at an early limit. */
class SeedLimitsTest {
  private static final RcmSolver SOLVER = new RcmSolver();

  /** The hub alone corrects 901 of the 1,001. */
  private static Instance star() {
    return Instance.of(
        IntStream.range(0, 1000)
            .mapToObj(leaf -> "hub leaf" + leaf + " 0.9")
            .toArray(String[]::new));
  }

  private static Answer atOnce(Instance instance, String algorithm) {
    Execution execution =
        Execution.of(SOLVER, instance.problem(SOLVER).algorithm(algorithm).build())
            .timeLimit(Duration.ZERO)
            .build();
    Answer answer = execution.solve();
    assertThat(answer.stopReason()).contains(StopReason.TIME_LIMIT);
    assertThat(execution.usage().samples()).isZero();
    return answer;
  }

  @Test
  void aMarginThatIsSmallInNodesButLargeInSeedsIsNarrowed() {
    Instance instance = star().with("problem", "min-seeds").with("fraction", 0.899);
    Answer answer = instance.solve(SOLVER);

    assertThat(instance.names(answer.selection())).containsExactly("hub");
    assertThat(answer.stopReason()).contains(StopReason.TARGET_REACHED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "mss"})
  void anEarlyLimitStillMeetsTheGoal(String algorithm) {
    Answer answer = atOnce(star().with("problem", "min-seeds").with("fraction", 0.5), algorithm);

    assertThat(answer.selection()).hasSize(501);
    assertThat(answer.objective().lower()).isEqualTo(501);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "ss", "imm", "degree", "random"})
  void anEarlyLimitStillGivesAllowedSeeds(String algorithm) {
    Instance instance =
        star().with("problem", "seeds").with("k", 3).with("exclude", List.of("hub"));
    Answer answer = atOnce(instance, algorithm);

    assertThat(instance.names(answer.selection())).hasSize(3).doesNotContain("hub");
    assertThat(3.0).isBetween(answer.objective().lower(), answer.objective().upper());
  }

  @Test
  void sentinelsThatFewSeedsCannotBearAreShedForANewPool() {
    Graph graph =
        Instance.of(
                IntStream.range(0, 100)
                    .mapToObj(i -> i + " " + (i + 1) % 100 + " 1")
                    .toArray(String[]::new))
            .graph();
    Run run = Execution.of(SOLVER, Problem.on(graph).build()).build();
    PrefixPool samples =
        new PrefixPool(
            run,
            new Influence(Diffusion.IC, Roots.all(graph)),
            0.1,
            pilot -> IntStream.range(0, 70).toArray());

    assertThat(samples.sentinels()).hasSize(4);
    assertThat(samples.share(new Round(128, 0.5)).risk()).isEqualTo(0.1);
    assertThat(samples.shedsSentinels(60)).isFalse();
    assertThat(samples.shedsSentinels(1)).isTrue();
    samples.cover(new MaxCoverage(run, 100, Constraint.budget(1, NodeSet.EMPTY)), 128);
    assertThat(samples.entries()).as("whole sets").isEqualTo(128 * 100);
  }
}
