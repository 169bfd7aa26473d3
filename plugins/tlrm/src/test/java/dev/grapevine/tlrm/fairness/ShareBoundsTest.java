package dev.grapevine.tlrm.fairness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.testkit.Instance;
import dev.grapevine.tlrm.TlrmSolver;
import dev.grapevine.tlrm.choice.Sampling;
import dev.grapevine.tlrm.model.Exposure;
import dev.grapevine.tlrm.model.Scenario;
import dev.grapevine.tlrm.race.MonteCarlo;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The bounds on the worst share, at a loose risk over many checks. */
class ShareBoundsTest {
  private static final int CHECKS = 400;
  private static final double RISK = 0.1;

  /** Seed t ties for each of eight groups in 0.8 of the worlds, so every share is 0.4. */
  private static final double SHARE = 0.4;

  private final Instance instance =
      Instance.of(
              IntStream.range(0, 8)
                  .boxed()
                  .flatMap(i -> Stream.of("s " + i + " 0.5", "t " + i + " 0.8"))
                  .toArray(String[]::new))
          .with("rumor", List.of("s"))
          .with("k", 1)
          .with("truth-delay", 1)
          .with(
              "groups", IntStream.range(0, 8).boxed().collect(Collectors.toMap(i -> i, List::of)));

  private final Problem problem = instance.problem(new TlrmSolver()).build();
  private final Run run = Execution.of(new TlrmSolver(), problem).build();
  private final Scenario scenario = Scenario.of(problem, run);
  private final GroupLosses losses =
      new GroupLosses(scenario.strata(), Sampling.of(run, scenario).outbreak());
  private final ShareBounds bounds = new ShareBounds(scenario.strata(), losses, RISK);

  /** One empty draw says nothing of the losses, but settles that there is no horizon. */
  @BeforeEach
  void observeARound() {
    losses.observe(Exposure.none(scenario.strata()), 1, 1e-9);
  }

  /** One group is the worst by far, which is where giving each the whole risk could go wrong. */
  @Test
  void victimsBoundTheWorstGroupAtTheWholeRisk() {
    SplittableRandom random = new SplittableRandom(1);
    double[] lower = new double[CHECKS];
    for (int check = 0; check < CHECKS; check++) {
      long[] saved =
          IntStream.range(0, 8)
              .mapToLong(
                  group ->
                      random
                          .doubles(500)
                          .filter(level -> level < (group == 3 ? SHARE : 0.9))
                          .count())
              .toArray();
      lower[check] = bounds.ofVictims(group -> saved[group], group -> 500);
    }
    assertTrueAndNear(lower, 0.05);
  }

  @Test
  void wholeWorldsBoundIt() {
    List<int[]> seeds = List.of(instance.nodes(List.of("t")).toArray());
    MonteCarlo worlds = new MonteCarlo(run, scenario);
    assertTrueAndNear(
        IntStream.range(0, CHECKS / 8)
            .mapToDouble(check -> bounds.ofWorlds(worlds.play("check/" + check, 4000, seeds)))
            .toArray(),
        0.08);
  }

  private static void assertTrueAndNear(double[] lower, double gap) {
    assertThat((double) Arrays.stream(lower).filter(bound -> bound > SHARE).count())
        .isLessThanOrEqualTo(RISK * lower.length);
    assertThat(Arrays.stream(lower).average().orElseThrow()).isGreaterThan(SHARE - gap);
  }
}
