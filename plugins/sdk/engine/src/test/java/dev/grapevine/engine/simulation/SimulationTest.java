package dev.grapevine.engine.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.Problem;
import dev.grapevine.engine.Scratch;
import dev.grapevine.engine.bounds.Moments;
import java.util.List;
import org.junit.jupiter.api.Test;

class SimulationTest {
  private static final Problem PROBLEM =
      Problem.on(Scratch.skewed(1, 100, 10, degree -> 0.5)).build();

  /** 2,000 runs with the mean 725 and the deviation 100. */
  private static final Moments RUNS =
      new Moments(2000, 2000 * 725.0, 2000 * (725.0 * 725 + 100 * 100));

  @Test
  void anEndThatAllowsForRareRunsIsExplained() {
    assertThat(Simulation.answer(PROBLEM, List.of(), RUNS, 0, 300_000).notes())
        .singleElement()
        .asString()
        .contains("upper end allows", "2,000 runs", "standard error is 2.2");
  }

  @Test
  void aNarrowIntervalNeedsNoNote() {
    assertThat(Simulation.answer(PROBLEM, List.of(), RUNS, 0, 1500).notes()).isEmpty();
  }
}
