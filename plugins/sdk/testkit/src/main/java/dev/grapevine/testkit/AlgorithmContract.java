package dev.grapevine.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.grapevine.api.Algorithm;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.host.StoppedException;
import dev.grapevine.engine.select.Constraint;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/**
 * What every {@link Algorithm} promises, as tests. Extend it in a plugin's tests, and give it the
 * algorithm.
 *
 * <p>The tests run it in a stand-in family with the parameters {@code k}, {@code exclude}, {@code
 * rumor}, {@code model}, {@code weights}, {@code groups} and {@code seeds}, on graphs whose nodes
 * are "0", "1" and so on. An algorithm for {@code rps} or {@code tlrm} gets a rumor at "0".
 *
 * @since 1.1.0
 */
public abstract class AlgorithmContract {
  private static final int NODES = 30;
  private static final Set<String> AGAINST_A_RUMOR = Set.of("rps", "tlrm");

  /** Only an algorithm that never ends takes this long. */
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  /** The algorithm under test. */
  protected abstract Algorithm algorithm();

  /** Gives each test's instance the parameters that the algorithm cannot do without. */
  protected Instance prepare(Instance instance) {
    return instance;
  }

  /** The names of the nodes that the algorithm chooses, in order, for tests of your own. */
  protected final List<String> select(Instance instance) {
    Execution execution = execution(algorithm(), instance, UnaryOperator.identity()).build();
    return instance.names(solve(execution).selection());
  }

  @Test
  void describesItself() {
    Algorithm algorithm = algorithm();
    assertThat(algorithm.name()).as("name").matches("[a-z][a-z0-9]*(-[a-z0-9]+)*");
    assertThat(algorithm.help()).as("help").isNotBlank().doesNotContain("\n");
    assertThat(algorithm.families()).as("families").isNotEmpty();
    assertThat(algorithm.parameters().stream().map(Parameter::name))
        .as("parameters")
        .doesNotHaveDuplicates()
        .doesNotContainAnyElementsOf(
            AlgorithmHost.PARAMETERS.stream().map(Parameter::name).toList());
  }

  /** The engine checks every selection, and throws at one that is not feasible. */
  @TestFactory
  Stream<DynamicTest> keepsToEveryConstraint() {
    Instance network = network();
    GraphBuilder apart = new GraphBuilder();
    IntStream.range(0, NODES).forEach(node -> apart.node(Integer.toString(node)));
    List<Integer> even = IntStream.range(0, NODES / 2).mapToObj(i -> 2 * i).toList();
    double[] costs = IntStream.range(0, NODES).mapToDouble(node -> node % 7 / 2.0).toArray();
    int[] parts =
        IntStream.range(0, NODES).map(node -> node == 0 ? Constraint.BARRED : node % 3).toArray();
    Constraint quotas = Constraint.quotas(5, parts, new int[] {0, 1, 3}, new int[] {1, 1, 5});
    return Stream.of(
            feasible("a budget", network, budget -> budget),
            feasible("a budget of one", network.with("k", 1), budget -> budget),
            feasible("nearly every node", network.with("k", NODES - 1), budget -> budget),
            feasible("no arcs", Instance.of(apart.build()).with("k", 5), budget -> budget),
            feasible("excluded nodes", network.with("exclude", even), budget -> budget),
            feasible("included nodes", network, budget -> budget.including(NodeSet.of(3, 17))),
            feasible("costs", network.with("k", NODES - 1), budget -> budget.costing(costs, 4)),
            feasible("quotas", network, budget -> quotas))
        .flatMap(tests -> tests);
  }

  @Test
  void threadsAndEarlierSolvesChangeNothing() {
    Algorithm algorithm = algorithm();
    Instance network = variants(network()).values().iterator().next();
    UnaryOperator<Constraint> same = UnaryOperator.identity();
    List<List<Integer>> first = stream(execution(algorithm, network, same));
    stream(execution(algorithm, network.with("k", 2), same).randomSeed(8));

    assertThat(stream(execution(algorithm, network, same))).as("a later solve").isEqualTo(first);
    assertThat(stream(execution(algorithm, network, same).threads(3)))
        .as("3 threads")
        .isEqualTo(first);
    assertThat(stream(execution(algorithm, network, same).backend(new MockCluster())))
        .as("a cluster")
        .isEqualTo(first);
  }

  /** It is cancelled at its first checkpoint, if it has one. */
  @Test
  void letsACancellationPass() {
    Instance network = variants(network()).values().iterator().next();
    Cancelled cancelled = new Cancelled(algorithm());
    Execution execution =
        execution(cancelled, network, UnaryOperator.identity())
            .pause(cancelled::atCheckpoint)
            .build();
    cancelled.cancel = execution::cancel;

    Throwable thrown = catchThrowable(() -> solve(execution));

    assertThat(cancelled.wentOn).as("it caught the exception that stops a solve").isFalse();
    assertThat(thrown == null || thrown instanceof StoppedException).as("%s", thrown).isTrue();
  }

  private Stream<DynamicTest> feasible(
      String name, Instance instance, UnaryOperator<Constraint> refine) {
    return variants(instance).entrySet().stream()
        .map(
            variant ->
                DynamicTest.dynamicTest(
                    name + variant.getKey(),
                    () -> {
                      Execution execution =
                          execution(algorithm(), variant.getValue(), refine).build();
                      assertThat(solve(execution).certifiedRatio()).isPresent();
                    }));
  }

  /**
   * The instance as each of the algorithm's families would pose it, by the end of a test's name.
   */
  private Map<String, Instance> variants(Instance instance) {
    Map<String, Instance> variants = new TreeMap<>();
    for (String family : algorithm().families()) {
      if (AGAINST_A_RUMOR.contains(family)) {
        variants.put(", against a rumor", prepare(instance.with("rumor", List.of("0"))));
      } else {
        variants.put("", prepare(instance));
      }
    }
    return variants;
  }

  private static Instance network() {
    return Instance.random(1, NODES, 3 * NODES).with("k", 5);
  }

  private static Execution.Builder execution(
      Algorithm algorithm, Instance instance, UnaryOperator<Constraint> refine) {
    AlgorithmHost host = new AlgorithmHost(algorithm, refine);
    return Execution.of(host, instance.problem(host).addedAlgorithm(algorithm).build())
        .randomSeed(7);
  }

  /** The selection of each answer in turn. */
  private static List<List<Integer>> stream(Execution.Builder execution) {
    List<Answer> answers = new ArrayList<>();
    answers.add(solve(execution.listener(answers::add).build()));
    return answers.stream()
        .map(answer -> answer.selection().stream().map(Pick::node).toList())
        .toList();
  }

  private static Answer solve(Execution execution) {
    return Assertions.assertTimeoutPreemptively(PATIENCE, execution::solve);
  }

  /** The same algorithm, whose solve is cancelled at its first checkpoint. */
  private static final class Cancelled implements Algorithm {
    private final Algorithm algorithm;
    private volatile Runnable cancel = () -> {};
    private volatile boolean selecting;
    private volatile boolean stopped;
    private volatile boolean wentOn;

    Cancelled(Algorithm algorithm) {
      this.algorithm = algorithm;
    }

    /** Whether the checkpoint must look again for a reason to stop. */
    boolean atCheckpoint() {
      if (selecting) {
        stopped = true;
        cancel.run();
      }
      return selecting;
    }

    @Override
    public String name() {
      return algorithm.name();
    }

    @Override
    public String help() {
      return algorithm.help();
    }

    @Override
    public List<String> families() {
      return algorithm.families();
    }

    @Override
    public List<Parameter<?>> parameters() {
      return algorithm.parameters();
    }

    @Override
    public int[] select(Context context) {
      selecting = true;
      int[] nodes = algorithm.select(context);
      selecting = false;
      wentOn = stopped;
      return nodes;
    }
  }
}
