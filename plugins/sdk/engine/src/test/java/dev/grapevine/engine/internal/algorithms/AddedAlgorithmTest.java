package dev.grapevine.engine.internal.algorithms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.grapevine.api.Algorithm;
import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.Planning;
import dev.grapevine.engine.Scratch;
import dev.grapevine.engine.coverage.CoverageSearch;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.host.MemoryBudget;
import dev.grapevine.engine.host.internal.AlgorithmException;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.select.Constraint;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class AddedAlgorithmTest {
  /** The nodes a to f are 0 to 5. Alone, a is worth 3, d is worth 1.5, and the others 1. */
  private static final Graph GRAPH =
      new GraphBuilder().arc("a", "b", 1).arc("a", "c", 1).arc("d", "e", 0.5).node("f").build();

  private static final double DELTA = 1e-4;
  private static final Constraint TWO = Constraint.budget(2, NodeSet.of(5));
  private static final Constraint COSTING =
      Constraint.budget(6, NodeSet.EMPTY).costing(new double[] {3, 1, 1, 1, 2, 0.5}, 3);

  private final List<Double> deltas = new ArrayList<>();
  private final List<Answer> reported = new ArrayList<>();
  private Constraint constraint = TWO;
  private final Problem.Builder problem = Problem.on(GRAPH).delta(DELTA);

  private record Mine(Function<Context, int[]> body) implements Algorithm {
    @Override
    public String name() {
      return "mine";
    }

    @Override
    public String help() {
      return "";
    }

    @Override
    public List<String> families() {
      return List.of("scratch");
    }

    @Override
    public int[] select(Context context) {
      return body.apply(context);
    }
  }

  private record Dice() implements Sampler {
    @Override
    public Supplier<Drawer> prepare(Graph graph) {
      return () ->
          (rng, count, sink) -> {
            for (int i = 0; i < count; i++) {
              sink.accept(new int[] {rng.nextInt(64)}, 0, 1);
            }
          };
    }
  }

  @Test
  void aSingleSelectionGetsTheAnswerOfABaseline() {
    Answer added = solve(context -> context.best(GRAPH.out()::degree));

    assertThat(added).isEqualTo(execution(problem.algorithm("degree").build()).build().solve());
    assertThat(deltas).containsExactly(DELTA, DELTA);
  }

  @Test
  void eachStreamedSelectionIsReportedWithTrueBoundsAndAPartOfDelta() {
    Answer last =
        solve(
            context -> {
              for (int[] nodes : new int[][] {{}, {1}, {1}, {3}, {0}}) {
                context.offer(nodes);
              }
              return new int[] {0, 3};
            });

    assertThat(reported).allMatch(answer -> answer.stopReason().isEmpty());
    assertThat(last.stopReason()).contains(StopReason.COMPLETED);
    reported.add(last);
    assertThat(reported.stream().map(AddedAlgorithmTest::names).distinct())
        .containsExactly("", "b", "d", "a", "ad");
    for (Answer answer : reported) {
      double value =
          names(answer).chars().mapToDouble(c -> c == 'a' ? 3 : c == 'd' ? 1.5 : 1).sum();
      assertThat(value).isBetween(answer.objective().lower(), answer.objective().upper());
      assertThat(answer.optimumUpperBound().orElseThrow()).isGreaterThanOrEqualTo(4.5);
    }
    assertThat(reported.stream().map(answer -> -answer.optimumUpperBound().orElseThrow()).toList())
        .isSorted();
    assertThat(deltas).hasSize(5);
    assertThat(deltas.stream().mapToDouble(delta -> delta).sum()).isLessThanOrEqualTo(DELTA);
  }

  @Test
  void aStreamedSelectionThatMeetsTheTargetEndsTheSolve() {
    problem.targetRatio(0.8);

    Answer answer =
        solve(
            context -> {
              context.offer(new int[] {1});
              context.offer(new int[] {0, 3});
              throw new AssertionError("went on");
            });

    assertThat(names(answer)).isEqualTo("ad");
    assertThat(answer.stopReason()).contains(StopReason.TARGET_REACHED);
  }

  @Test
  void aGoalIsJudgedByItsLastSelectionOfEachSize() {
    Mine improving =
        new Mine(
            context -> {
              context.offer(new int[] {5});
              return context.best(GRAPH.out()::degree);
            });
    Solver planning =
        Scratch.solver(
            (all, run) ->
                Planning.solve(
                    all,
                    run,
                    Planning.constraint(all, NodeSet.EMPTY),
                    6,
                    (sized, own, allowed) -> {
                      constraint = allowed;
                      return Baselines.solve(sized, own, allowed, 6, this::certify);
                    }));
    Problem goal = problem.set(Planning.GOAL, "4").addedAlgorithm(improving).build();

    assertThat(names(Execution.of(planning, goal).build().solve())).isEqualTo("ad");
  }

  @Test
  void theMemoryOfOneSelectionIsFreeForTheNext() {
    Function<Algorithm.Context, int[]> restless =
        context -> {
          IntStream.range(0, 40).forEach(i -> context.offer(new int[] {i % 5}));
          return new int[] {0};
        };

    Answer answer = execution(restless).memory(MemoryBudget.of(4 << 20)).build().solve();

    assertThat(answer.stopReason()).contains(StopReason.COMPLETED);
  }

  @Test
  void itSeesNoneOfTheFamilysSamplesAndCannotAnswer() {
    List<List<Object>> draws = new ArrayList<>();
    Scratch.run(GRAPH, 1, run -> draws.add(draws(run)));
    Answer forged = Answer.of(List.of(), Interval.exactly(99));

    Answer answer =
        solve(
            context -> {
              draws.add(draws(context.run()));
              context.run().report(forged);
              context.run().fallback(() -> forged);
              context.run().reserve(Long.MAX_VALUE);
              return new int[0];
            });

    assertThat(draws.get(1)).doesNotContainAnyElementsOf(draws.get(0));
    assertThat(reported).isEmpty();
    assertThat(answer.stopReason()).contains(StopReason.MEMORY_LIMIT);
    assertThat(answer.objective().lower()).isZero();
  }

  @Test
  void includedNodesLeadWhetherOrNotItListsThem() {
    constraint = TWO.including(NodeSet.of(4));

    assertThat(names(solve(context -> new int[] {0}))).isEqualTo("ea");
    assertThat(names(solve(context -> new int[] {0, 4}))).isEqualTo("ea");
    assertThat(names(solve(context -> context.best(node -> -node)))).isEqualTo("ea");
    assertFails("too many nodes: 3 with the included ones", 0, 3);
  }

  @Test
  void withCostsItRanksByScorePerCost() {
    constraint = COSTING;
    double[] scores = {6, 3, 1, 2.5, 4, -1};

    assertThat(names(solve(context -> context.best(node -> scores[node])))).isEqualTo("bdc");
    assertFails("nodes that cost 3.5, and the budget is 3", 0, 5);
  }

  @Test
  void aSelectionThatIsNotFeasibleFailsWithItsName() {
    assertFails("too many nodes: 3, and at most 2", 0, 1, 2);
    assertFails("node 'b' twice", 1, 1);
    assertFails("node 'f', which may not be chosen", 5);
    assertFails("the number 6", 6);
    assertFails("the number -1", -1);
    assertFails(context -> null, "null");
    assertFails(context -> context.best(node -> Double.NaN), "not a number");
    constraint =
        Constraint.quotas(3, new int[] {0, 0, 0, 1, 1, 1}, new int[] {0, 1}, new int[] {1, 3});
    assertFails("node 'b', for which the quotas leave no room", 0, 1, 3);
    assertFails("the lower quotas need 1 more", 0);
  }

  @Test
  void whatItThrowsFailsWithItsName() {
    for (Throwable thrown :
        List.of(
            new IllegalStateException("oops"),
            new CancellationException("its own future"),
            new StackOverflowError(),
            new OutOfMemoryError("its own array"),
            new NoClassDefFoundError("Missing"))) {
      assertFails(context -> rethrow(thrown), "threw " + thrown);
    }
    assertThatThrownBy(() -> solve(context -> context.problem().get(Common.RUMOR).toArray()))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("mine: --rumor is required");
  }

  @Test
  void itCannotHideABadOffer() {
    assertFails(
        context -> {
          assertThat(catchThrowable(() -> context.offer(new int[] {1, 1}))).isNotNull();
          return new int[] {0};
        },
        "twice");
    assertFails(
        context -> {
          context.run().parallel(1, () -> task -> context.offer(new int[] {0}));
          return new int[] {0};
        },
        "from a task");
  }

  @Test
  void whatEndsASolveIsNeverBlamedOnIt() {
    class Enough extends CancellationException {}
    Execution endedByReport =
        execution(wrapping(context -> context.offer(new int[] {0})))
            .listener(answer -> rethrow(new Enough()))
            .build();

    assertThatThrownBy(endedByReport::solve).isInstanceOf(Enough.class);
    assertThat(solve(wrapping(context -> context.run().reserve(Long.MAX_VALUE))).stopReason())
        .contains(StopReason.MEMORY_LIMIT);
  }

  @Test
  void aHangingAlgorithmFailsByName() {
    Semaphore released = new Semaphore(0);
    Function<Algorithm.Context, int[]> hanging =
        context -> {
          released.acquireUninterruptibly();
          return new int[] {1};
        };

    assertThatThrownBy(execution(hanging).timeLimit(Duration.ofMillis(200)).build()::solve)
        .isInstanceOf(AlgorithmException.class)
        .hasMessageContainingAll("'mine'", "does not stop");
    released.release();
  }

  @Test
  void theAnswerAtATimeLimitSaysThatItIsNotThatOfASlowAlgorithm() {
    Function<Algorithm.Context, int[]> slow =
        context -> {
          while (true) {
            context.run().checkpoint();
          }
        };

    Answer answer = execution(slow).timeLimit(Duration.ofMillis(200)).build().solve();

    assertThat(names(answer)).isEqualTo("ad");
    assertThat(answer.stopReason()).contains(StopReason.TIME_LIMIT);
    assertThat(answer.notes()).singleElement().asString().contains("'mine'", "not its choice");
  }

  @Test
  void anotherNameDropsItFromAProblem() {
    Problem added = problem.addedAlgorithm(new Mine(context -> new int[0])).build();

    assertThat(added.toBuilder().algorithm("mine").build().addedAlgorithm()).isPresent();
    assertThat(added.toBuilder().algorithm("auto").build().addedAlgorithm()).isEmpty();
  }

  private void assertFails(String why, int... nodes) {
    assertFails(context -> nodes, why);
  }

  private void assertFails(Function<Algorithm.Context, int[]> body, String why) {
    assertThatThrownBy(() -> solve(body))
        .isInstanceOf(AlgorithmException.class)
        .hasMessageStartingWith("the algorithm 'mine' ")
        .hasMessageContaining(why);
  }

  private Answer solve(Function<Algorithm.Context, int[]> body) {
    return execution(body).build().solve();
  }

  private Execution.Builder execution(Function<Algorithm.Context, int[]> body) {
    return execution(problem.addedAlgorithm(new Mine(body)).build());
  }

  private Execution.Builder execution(Problem posed) {
    return Execution.of(
            Scratch.solver((all, run) -> Baselines.solve(all, run, constraint, 6, this::certify)),
            posed)
        .listener(reported::add);
  }

  private Answer certify(Problem part, Run run, int[] nodes) {
    deltas.add(part.delta());
    Influence influence = new Influence(Diffusion.IC, Roots.all(GRAPH));
    CoverageSearch search = CoverageSearch.ofWholeSamples(run, GRAPH, influence, constraint);
    return Anytime.solve(
        part, run, round -> search.offer(round, nodes), StoppingRule.precise(part));
  }

  /** An algorithm that wraps whatever its one call throws. */
  private static Function<Algorithm.Context, int[]> wrapping(Consumer<Algorithm.Context> call) {
    return context -> {
      throw new IllegalStateException(catchThrowable(() -> call.accept(context)));
    };
  }

  private static List<Object> draws(Run run) {
    return List.of(
        Arrays.toString(run.tally(new Dice(), "check/1/", 128, 64)),
        Arrays.toString(run.pool(new Dice(), "choose").growTo(128).blocks().get(0).values()),
        run.rng("world", 0).nextLong());
  }

  private static int[] rethrow(Throwable thrown) {
    if (thrown instanceof Error error) {
      throw error;
    }
    throw (RuntimeException) thrown;
  }

  private static String names(Answer answer) {
    return String.join(
        "", answer.selection().stream().map(Pick::node).map(GRAPH.names()::name).toList());
  }
}
