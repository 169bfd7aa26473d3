package dev.grapevine.rcm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.testkit.Instance;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MinSeedsTest {
  private static final Solver SOLVER = new RcmSolver();
  private static final double ROUNDING = 1e-6;

  @Property(tries = 12, seed = "1")
  void everyAnswerMeetsTheGoalAndNoSmallerSetThanTheFewestDoes(@ForAll long seed) {
    double fraction = new SplittableRandom(seed).nextDouble(0.2, 0.99);
    Instance instance = minSeeds(Instance.random(seed, 7, 8), fraction);
    Graph graph = instance.graph();
    NodeSet infected = NodeSet.where(graph, node -> node > 1);
    double goal = fraction * infected.size();
    ToDoubleFunction<NodeSet> exact =
        seeds -> Exact.corrected(graph, infected, seeds, NodeSet.EMPTY, 1);
    int optimum =
        Exact.subsets(graph).stream()
            .filter(seeds -> exact.applyAsDouble(seeds) >= goal)
            .mapToInt(NodeSet::size)
            .min()
            .orElseThrow();

    List<Answer> answers = new ArrayList<>();
    Problem problem = instance.with("infected", infected).problem(SOLVER).delta(1e-6).build();
    Answer last = Execution.of(SOLVER, problem).listener(answers::add).build().solve();
    answers.add(last);
    for (Answer answer : answers) {
      Interval objective = answer.objective();
      assertThat(objective.lower()).isGreaterThanOrEqualTo(goal);
      assertThat(exact.applyAsDouble(Exact.nodes(answer, Pick.SEED)))
          .isBetween(objective.lower() - ROUNDING, objective.upper() + ROUNDING);
      assertThat(answer.metrics().get("fewestPossible")).isLessThanOrEqualTo(optimum);
      assertThat(answer.certifiedRatio()).isEmpty();
    }
    assertThat(last.selection()).hasSizeLessThanOrEqualTo(optimum + 1);
    assertThat(last.metrics().get("fewestPossible")).isGreaterThanOrEqualTo(optimum - 1);
    assertThat(Execution.of(SOLVER, problem).threads(3).build().solve()).isEqualTo(last);
  }

  @Property(tries = 200, seed = "2")
  void aFractionOfOneIsMetWithCertainty(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    GraphBuilder builder = new GraphBuilder();
    IntStream.range(0, 8).forEach(node -> builder.node("" + node));
    for (int arc = 0; arc < 10; arc++) {
      builder.arc("" + random.nextInt(8), "" + random.nextInt(8), arc < 8 ? 1 : 0.99);
    }
    Graph graph = builder.build();
    NodeSet infected = NodeSet.where(graph, node -> node == 0 || random.nextInt(3) > 0);
    Answer answer = minSeeds(Instance.of(graph), 1).with("infected", infected).solve(SOLVER);
    Predicate<NodeSet> covers = seeds -> surelyReaches(graph, seeds, infected);
    int optimum =
        Exact.subsets(graph).stream().filter(covers).mapToInt(NodeSet::size).min().orElseThrow();
    assertThat(Exact.nodes(answer, Pick.SEED)).matches(covers);
    assertThat(answer.objective()).isEqualTo(Interval.exactly(infected.size()));
    assertThat(answer.metrics().get("fewestPossible")).isBetween(optimum - 1.0, (double) optimum);
    assertThat(answer.selection()).hasSizeLessThanOrEqualTo(optimum + 1);
  }

  @Test
  void aGoalThatIsMetExactlyNeedsNoSpareSeed() {
    Instance pairs = minSeeds(Instance.of("a b 1", "c d 1"), 0.5);
    assertThat(pairs.solve(SOLVER).selection()).hasSize(1);
  }

  /** One seed takes the ring of 300, and each of the 300 lone nodes needs its own. */
  @Test
  void samplesThatEndAtSentinelsStillBracketTheOptimum() {
    GraphBuilder builder = new GraphBuilder();
    for (int node = 0; node < 300; node++) {
      builder.arc("ring" + node, "ring" + (node + 1) % 300, 1).node("lone" + node);
    }
    Instance instance = minSeeds(Instance.of(builder.build()), 0.75);
    Answer answer =
        Execution.of(SOLVER, instance.problem(SOLVER).targetRatio(0.7).build()).build().solve();
    assertThat(answer.selection()).hasSize(151);
    assertThat(answer.metrics().get("fewestPossible")).isBetween(0.7 * 151, 151.0);
  }

  @Test
  void thePapersAlgorithmComesNearTheGoal() {
    Answer answer = minSeeds(Instance.random(1, 300, 900), 0.5).solve(SOLVER, "mss");
    assertThat(answer.objective().estimate()).isCloseTo(150, within(12.0));
    assertThat(answer.stopReason()).contains(StopReason.COMPLETED);
  }

  @ParameterizedTest
  @CsvSource({"0.9, correct about 7", "1, sure to correct node 'b'"})
  void aGoalThatExclusionsPutOutOfReachIsRefused(double fraction, String message) {
    Instance instance = minSeeds(Instance.of("a b 0.5"), fraction).with("exclude", List.of("b"));
    assertThatThrownBy(() -> instance.solve(SOLVER))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  private static Instance minSeeds(Instance instance, double fraction) {
    return instance.with("problem", "min-seeds").with("fraction", fraction);
  }

  private static boolean surelyReaches(Graph graph, NodeSet seeds, NodeSet infected) {
    Adjacency out = graph.out();
    IntArrayList reached = IntArrayList.wrap(seeds.toArray());
    for (int next = 0; next < reached.size(); next++) {
      int node = reached.getInt(next);
      for (int arc = out.begin(node); arc < out.end(node); arc++) {
        if (out.probability(node, arc) == 1 && !reached.contains(out.neighbor(arc))) {
          reached.add(out.neighbor(arc));
        }
      }
    }
    return Arrays.stream(infected.toArray()).allMatch(reached::contains);
  }
}
