package dev.grapevine.fbim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.GroupOutcome;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.answer.Table;
import dev.grapevine.api.parameter.Range;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.testkit.Instance;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Quotas under which greedy, a sentinel or the samples mislead. */
class HardCasesTest {
  private static final FbimSolver SOLVER = new FbimSolver();

  private static Instance oneEach(GraphBuilder builder, List<String> a, List<String> b) {
    return Instance.of(builder.build())
        .with("groups", Map.of("A", a, "B", b))
        .with("quota", new Range(1, 1))
        .with("k", 2);
  }

  /** The smaller alternative is in too few samples for greedy's own shortlist. */
  @ParameterizedTest
  @ValueSource(ints = {100, 50})
  void aSwapMendsGreedysWorstCase(int alternative) {
    GraphBuilder builder = new GraphBuilder();
    IntStream.range(0, 120).forEach(i -> builder.arc("a1", "x" + i, 1));
    IntStream.range(0, 100).forEach(i -> builder.arc("b1", "x" + i, 1));
    IntStream.range(0, alternative).forEach(i -> builder.arc("a2", "y" + i, 1));
    Instance instance = oneEach(builder, List.of("a1", "a2"), List.of("b1"));
    Answer answer = instance.solve(SOLVER);

    assertThat(instance.names(answer.selection())).containsExactlyInAnyOrder("a2", "b1");
    assertThat(answer.stopReason()).contains(StopReason.TARGET_REACHED);
  }

  @Test
  void aSentinelThatFillsItsGroupIsCertified() {
    GraphBuilder builder = new GraphBuilder();
    IntStream.range(0, 1000)
        .forEach(i -> builder.arc("r" + i, "r" + (i + 1) % 1000, 1).arc("a" + i, "b" + i, 1));
    Answer answer = oneEach(builder, List.of("r0", "r1", "a0"), List.of("a1", "a2")).solve(SOLVER);

    assertThat(answer.stopReason()).contains(StopReason.TARGET_REACHED);
    assertThat(1002.0)
        .isBetween(answer.objective().lower(), answer.optimumUpperBound().orElseThrow());
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "fbim3"})
  void theBudgetIsSpentOnNodesThatNoSampleHolds(String algorithm) {
    Instance graph = Instance.random(1, 5000, 5000);
    List<Integer> nodes = IntStream.range(0, 5000).boxed().toList();
    Answer answer =
        graph
            .with("groups", Map.of("A", nodes.subList(0, 100), "B", nodes.subList(100, 5000)))
            .with("quota", new Range(0, 4500))
            .with("k", 4600)
            .solve(SOLVER, algorithm);

    assertThat(answer.groups()).map(GroupOutcome::selected).containsExactly(100, 4500);
    assertThat(answer.isOptimal()).isFalse();
  }

  /** Before Louvain's first move every node is alone, and no group has room for two seeds. */
  @ParameterizedTest
  @CsvSource({"1, true", "2, false"})
  void aLimitWithinLouvainStillMeetsTheQuotas(int least, boolean cutShort) {
    Instance instance =
        Instance.random(2, 500, 2000)
            .with("communities", "louvain")
            .with("target-groups", 3)
            .with("membership", true)
            .with("quota", new Range(least, 3))
            .with("k", 7);
    Answer answer =
        Execution.of(SOLVER, instance.problem(SOLVER).build())
            .timeLimit(Duration.ZERO)
            .build()
            .solve();

    assertThat(answer.stopReason()).contains(StopReason.TIME_LIMIT);
    assertThat(answer.groups())
        .hasSize(3)
        .allSatisfy(group -> assertThat(group.selected()).isBetween(least, 3));
    assertThat(answer.tables()).map(Table::name).containsExactly("membership");
    assertThat(answer.notes().stream().anyMatch(note -> note.contains("cut short")))
        .isEqualTo(cutShort);
  }
}
