package dev.grapevine.abris;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.GroupOutcome;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.host.MemoryBudget;
import dev.grapevine.testkit.Instance;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Any node of a ring of 3,000 reaches all of it. Beside it, two hubs reach 30 nodes each. */
class GiantCascadeTest {
  private static final AbrisSolver SOLVER = new AbrisSolver();
  private static final int RING = 3000;
  private static final int STAR = 30;
  private static final int NODES = RING + 2 * STAR;
  private static final Instance GRAPH = ringAndStars();

  @ParameterizedTest
  @ValueSource(strings = {"auto", "abris-t"})
  void aCascadeThatServesBothGroupsIsStartedOnceAndItsSamplesAreNotKeptWhole(String algorithm) {
    Instance instance = grouped(node -> node % 2 == 0).with("k", 2);
    Answer answer = solve(instance, algorithm);

    assertThat(answer.stopReason()).contains(StopReason.TARGET_REACHED);
    assertThat(instance.names(answer.selection()))
        .map(Integer::valueOf)
        .satisfiesExactly(
            first -> assertThat(first).isLessThan(RING),
            second -> assertThat(second).isIn(RING, RING + STAR));
    assertThat(answer.objective().lower()).isLessThanOrEqualTo(RING + STAR);
    assertThat(answer.optimumUpperBound().orElseThrow()).isGreaterThanOrEqualTo(RING + STAR);
    assertThat(answer.selection().get(0).gain()).isCloseTo(RING, within(150.0));
  }

  @Test
  void aCascadeThatServesOneGroupAloneIsStillAvoided() {
    Instance instance = grouped(node -> node < RING).with("k", 1).with("gamma", 2);
    Answer answer = instance.solve(SOLVER);

    assertThat(instance.names(answer.selection())).map(Integer::valueOf).allMatch(v -> v >= RING);
  }

  /** The ring is worth 810 less 1,000 for its gap, which the first rounds cannot tell from 810. */
  @ParameterizedTest
  @ValueSource(longs = {0, 1})
  void aCascadeThatOnlyLookedEvenIsGivenUp(long randomSeed) {
    GraphBuilder builder = new GraphBuilder();
    IntStream.range(0, 2000).forEach(node -> builder.node(Integer.toString(node)));
    IntStream.range(620, 1430)
        .forEach(node -> builder.arc("" + node, "" + (node == 1429 ? 620 : node + 1), 1));
    List<Integer> nodes = IntStream.range(0, 2000).boxed().toList();
    Instance instance =
        Instance.of(builder.build())
            .with("groups", Map.of("x", nodes.subList(0, 1000), "y", nodes.subList(1000, 2000)))
            .with("k", 2)
            .with("gamma", 10);
    Answer answer =
        Execution.of(SOLVER, instance.problem(SOLVER).targetRatio(0.5).build())
            .randomSeed(randomSeed)
            .threads(2)
            .build()
            .solve();

    assertThat(instance.names(answer.selection()))
        .map(Integer::valueOf)
        .noneMatch(node -> node >= 620 && node < 1430);
    assertThat(answer.groups()).map(GroupOutcome::selected).containsExactly(1, 1);
  }

  private static Answer solve(Instance instance, String algorithm) {
    return Execution.of(
            SOLVER, instance.problem(SOLVER).algorithm(algorithm).targetRatio(0.98).build())
        .threads(2)
        .memory(MemoryBudget.of(256 << 20))
        .build()
        .solve();
  }

  private static Instance grouped(IntPredicate first) {
    List<Integer> x = IntStream.range(0, NODES).filter(first).boxed().toList();
    List<Integer> y = IntStream.range(0, NODES).filter(first.negate()).boxed().toList();
    return GRAPH.with("groups", Map.of("x", x, "y", y));
  }

  private static Instance ringAndStars() {
    GraphBuilder builder = new GraphBuilder();
    for (int node = 0; node < NODES; node++) {
      int tail = node < RING ? (node + 1) % RING : node - node % STAR;
      if (tail != node) {
        builder.arc(Integer.toString(tail), Integer.toString(node), 1);
      }
    }
    return Instance.of(builder.build());
  }
}
