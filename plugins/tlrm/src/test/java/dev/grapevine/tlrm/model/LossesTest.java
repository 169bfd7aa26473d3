package dev.grapevine.tlrm.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Solver;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.internal.victims.Weights;
import dev.grapevine.testkit.Instance;
import dev.grapevine.tlrm.TlrmSolver;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LossesTest {
  private static final Instance CHAIN = Instance.of("a b 1", "a c 1", "b c 1", "c d 1");

  @Test
  void activityIsScaledByLogarithms() {
    assertThat(losses(CHAIN.with("activity", Map.of("a", 99, "b", 9, "c", 0))))
        .containsExactly(new double[] {1, 0.5, 0, 0}, within(1e-12));
  }

  @Test
  void lurkersLoseLeast() {
    // From equations 1 to 3, iterated by a separate script.
    assertThat(losses(CHAIN.with("weighting", "lurker")))
        .containsExactly(new double[] {1.00000, 0.42932, 0.00000, 0.06760}, within(1e-4));
  }

  @Test
  void nodesThatAreAllAlikeAreNoLurkers() {
    assertThat(losses(Instance.of("a b 1", "b c 1", "c a 1").with("weighting", "lurker")))
        .containsOnly(1);
  }

  @Test
  void randomLossesTakeThePapersValues() {
    assertThat(losses(Instance.random(1, 50, 50).with("weighting", "random")))
        .containsOnly(0.1, 0.5, 0.8);
  }

  /** In the order of the nodes' names. */
  private static double[] losses(Instance instance) {
    Solver solver = new TlrmSolver();
    Problem problem = instance.problem(solver).build();
    Weights losses = Losses.of(problem, Execution.of(solver, problem).build());
    return IntStream.range(0, instance.graph().nodeCount())
        .boxed()
        .sorted(Comparator.comparing(instance.graph().names()::name))
        .mapToDouble(losses::of)
        .toArray();
  }
}
