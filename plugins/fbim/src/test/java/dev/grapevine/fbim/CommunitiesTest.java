package dev.grapevine.fbim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.GroupOutcome;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.answer.Table;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.parameter.Range;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.host.MemoryBudget;
import dev.grapevine.testkit.Instance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommunitiesTest {
  private static final FbimSolver SOLVER = new FbimSolver();
  private static final int[] SIZES = {120, 90, 70, 50, 40, 30};

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void findsPlantedCommunitiesFromTheLargestDown(long seed) {
    List<List<String>> rows = membership(planted(seed).solve(SOLVER));

    assertThat(rows).hasSize(Arrays.stream(SIZES).sum());
    assertThat(rows).allSatisfy(row -> assertThat(row.get(0)).startsWith(row.get(1) + "-"));
  }

  @Test
  void keepsTheLargestGroups() {
    Instance instance = planted(1).with("target-groups", 2);
    Answer answer = instance.solve(SOLVER);

    assertThat(answer.groups()).extracting(GroupOutcome::base).containsExactly(120.0, 90.0);
    assertThat(membership(answer)).hasSize(210);
    assertThat(instance.names(answer.selection())).allMatch(name -> name.matches("c[12]-.*"));
  }

  @Test
  void theMembershipIsSentOnlyOnRequest() {
    assertThat(planted(1).with("membership", false).solve(SOLVER).tables()).isEmpty();
  }

  @Test
  void onlyTheFinalAnswerCarriesTheMembershipEvenWhenCutShort() {
    List<Answer> updates = new ArrayList<>();
    Answer last =
        Execution.of(SOLVER, planted(1).problem(SOLVER).targetRatio(0.9999).build())
            .listener(updates::add)
            .memory(MemoryBudget.of(8 << 20))
            .build()
            .solve();

    assertThat(last.stopReason()).contains(StopReason.MEMORY_LIMIT);
    assertThat(membership(last)).isNotEmpty();
    assertThat(updates).isNotEmpty().allMatch(update -> update.tables().isEmpty());
  }

  @Test
  void theInstanceSeedAloneDecidesTheCommunities() {
    Instance remembered = structureless();
    List<List<String>> first = membership(remembered, 1, 1);

    assertThat(membership(structureless(), 1, 2)).isEqualTo(first);
    assertThat(membership(remembered, 2, 1))
        .isNotEqualTo(first)
        .isEqualTo(membership(structureless(), 2, 1));
  }

  /** Two cycles and an arc between them: every partition of the seven nodes is tried. */
  @Test
  void reachesTheBestDirectedModularityOfASmallGraph() {
    Graph graph =
        Instance.of("a b 1", "b c 1", "c a 1", "c d 1", "d e 1", "e f 1", "f d 1", "g a 1", "g b 1")
            .graph();
    Run run = Execution.of(SOLVER, Problem.on(graph).build()).build();
    Partition found = Louvain.communities(run, graph, Rng.of(1, "test", 0), view -> {});

    double best =
        IntStream.range(0, 1 << 14)
            .mapToDouble(code -> modularity(graph, node -> code >> 2 * node & 3))
            .max()
            .orElseThrow();
    assertThat(modularity(graph, found::of)).isCloseTo(best, within(1e-12));
  }

  private static double modularity(Graph graph, IntUnaryOperator community) {
    double arcs = graph.arcCount();
    double sum = 0;
    for (int tail = 0; tail < graph.nodeCount(); tail++) {
      for (int head = 0; head < graph.nodeCount(); head++) {
        if (community.applyAsInt(tail) == community.applyAsInt(head)) {
          sum +=
              (graph.out().find(tail, head) >= 0 ? 1 : 0)
                  - graph.out().degree(tail) * graph.in().degree(head) / arcs;
        }
      }
    }
    return sum / arcs;
  }

  /** Each node has ten arcs into its own community, and two to anywhere. */
  private static Instance planted(long seed) {
    Random random = new Random(seed);
    List<int[]> nodes = new ArrayList<>();
    for (int community = 0; community < SIZES.length; community++) {
      for (int member = 0; member < SIZES[community]; member++) {
        nodes.add(new int[] {community, member});
      }
    }
    Collections.shuffle(nodes, random);
    GraphBuilder graph = new GraphBuilder();
    for (int[] node : nodes) {
      for (int arc = 0; arc < 12; arc++) {
        int[] head =
            arc < 10
                ? new int[] {node[0], random.nextInt(SIZES[node[0]])}
                : nodes.get(random.nextInt(nodes.size()));
        graph.arc(name(node), name(head), 0.05);
      }
    }
    return Instance.of(graph.build())
        .with("communities", "louvain")
        .with("membership", true)
        .with("k", 12)
        .with("quota", new Range(1, 4));
  }

  private static String name(int[] node) {
    return "c" + (node[0] + 1) + "-" + node[1];
  }

  private static Instance structureless() {
    return Instance.random(1, 200, 800)
        .with("communities", "louvain")
        .with("membership", true)
        .with("k", 5)
        .with("quota", new Range(0, 1));
  }

  private static List<List<String>> membership(
      Instance instance, long instanceSeed, long randomSeed) {
    Problem problem = instance.problem(SOLVER).instanceSeed(instanceSeed).build();
    return membership(Execution.of(SOLVER, problem).randomSeed(randomSeed).build().solve());
  }

  private static List<List<String>> membership(Answer answer) {
    Table table = answer.tables().get(0);
    assertThat(table.name()).isEqualTo("membership");
    assertThat(table.columns()).containsExactly("node", "group");
    return table.rows();
  }
}
