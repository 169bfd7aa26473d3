package dev.grapevine.engine;

import dev.grapevine.api.Algorithm;
import dev.grapevine.api.Family;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.internal.algorithms.AlgorithmCall;
import dev.grapevine.engine.internal.algorithms.Certificates;
import dev.grapevine.engine.internal.limits.Fallback;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.NodeHeap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Selections that are made apart from a family's samples: by a plain heuristic, or by an {@link
 * Algorithm} that a plugin added. They have no guarantee, which is why they are certified.
 */
public final class Baselines {
  /** A family that lists this, and calls {@link #solve}, offers {@link #byDegree}. */
  public static final Family.Algorithm DEGREE =
      new Family.Algorithm("degree", "Baseline: the nodes with the most arcs out");

  /** A family that lists this, and calls {@link #solve}, offers {@link #random}. */
  public static final Family.Algorithm RANDOM =
      new Family.Algorithm("random", "Baseline: nodes drawn evenly");

  /** A family's way to score and certify nodes that it did not choose. */
  @FunctionalInterface
  public interface Certifier {
    /**
     * Certifies a feasible selection. A solve may call this many times, each with a part of delta
     * and a run of its own, so build the search from these arguments.
     */
    Answer certify(Problem problem, Run run, int[] nodes);
  }

  private Baselines() {}

  /** Whether the problem names an added algorithm, {@link #DEGREE} or {@link #RANDOM}. */
  public static boolean canSolve(Problem problem) {
    return problem.addedAlgorithm().isPresent()
        || List.of(DEGREE.name(), RANDOM.name()).contains(problem.algorithm());
  }

  /**
   * Runs the problem's algorithm, which {@link #canSolve} must accept. It checks each selection
   * against the constraint, has it certified, and registers the {@link Run#fallback}.
   *
   * @param most every feasible selection is worth from 0 to this
   */
  public static Answer solve(
      Problem problem, Run run, Constraint constraint, double most, Certifier certifier) {
    return solve(problem, run, constraint, picks -> Fallback.upTo(most, picks), certifier);
  }

  /**
   * The same, for a family whose fallback says more than that.
   *
   * @param unmeasured makes an answer of feasible picks, with true bounds and without samples
   */
  public static Answer solve(
      Problem problem,
      Run run,
      Constraint constraint,
      Function<List<Pick>, Answer> unmeasured,
      Certifier certifier) {
    if (!canSolve(problem)) {
      throw new IllegalArgumentException(problem.algorithm() + " is the family's own algorithm");
    }
    Graph graph = problem.graph();
    Optional<Algorithm> added = problem.addedAlgorithm();
    if (added.isPresent()) {
      String note =
          "A limit came before the algorithm '%s' had chosen anything. These nodes are not its"
              + " choice, but those with the most arcs out, and their value was not measured.";
      AlgorithmCall call =
          new AlgorithmCall(
              problem, run, constraint, new Certificates(problem, run, unmeasured, certifier));
      run.fallback(
          () -> {
            call.requireStopped();
            return unmeasured
                .apply(Fallback.picks(byDegree(graph, constraint)))
                .withNote(note.formatted(problem.algorithm()));
          });
      return call.solve(added.get());
    }
    int[] nodes =
        problem.algorithm().equals(RANDOM.name())
            ? random(graph, constraint, run)
            : byDegree(graph, constraint);
    run.fallback(new Fallback(() -> nodes, unmeasured));
    return certifier.certify(problem, run, nodes);
  }

  /** The nodes with the most arcs out. */
  public static int[] byDegree(Graph graph, Constraint constraint) {
    return byScore(graph, constraint, graph.out()::degree);
  }

  /** Nodes drawn evenly, from the random seed. */
  public static int[] random(Graph graph, Constraint constraint, Run run) {
    long key = run.rng("random baseline", 0).nextLong();
    return best(all(graph), constraint, node -> Rng.unit(Rng.hash(key, node)));
  }

  /** As many nodes as the constraint allows, from the highest score per cost down. */
  public static int[] byScore(Graph graph, Constraint constraint, IntToDoubleFunction score) {
    return best(all(graph), constraint, perCost(constraint, score));
  }

  /** The same among the nodes that the sources may reach in one step, which may be too few. */
  public static int[] neighborsByScore(
      Graph graph, Constraint constraint, NodeSet sources, IntToDoubleFunction score) {
    Adjacency out = graph.out();
    BitSet neighbors = new BitSet();
    for (int source : sources.toArray()) {
      for (int arc = out.begin(source); arc < out.end(source); arc++) {
        if (out.probability(source, arc) > 0) {
          neighbors.set(out.neighbor(arc));
        }
      }
    }
    return best(neighbors.stream().toArray(), constraint, perCost(constraint, score));
  }

  /**
   * Registers seeds as the run's {@link Run#fallback}, with a note that says so. Once the loop has
   * chosen its first candidate, that takes their place.
   *
   * @param most every feasible selection is worth from 0 to this
   */
  public static void fallback(Run run, Supplier<int[]> seeds, double most) {
    run.fallback(new Fallback(seeds, picks -> Fallback.upTo(most, picks)));
  }

  private static int[] all(Graph graph) {
    return IntStream.range(0, graph.nodeCount()).toArray();
  }

  /** A higher cost never raises a node's rank, even where its score is negative. */
  private static IntToDoubleFunction perCost(Constraint constraint, IntToDoubleFunction score) {
    return node -> {
      double value = score.applyAsDouble(node);
      double cost = Math.max(constraint.cost(node), Double.MIN_NORMAL);
      return value > 0 ? value / cost : value * cost;
    };
  }

  private static int[] best(int[] nodes, Constraint constraint, IntToDoubleFunction score) {
    NodeHeap heap = new NodeHeap(nodes, Arrays.stream(nodes).mapToDouble(score).toArray());
    Constraint.Selection selection = constraint.start();
    for (; !heap.isEmpty() && !selection.isFull(); heap.removeTop()) {
      if (selection.canAdd(heap.topNode())) {
        selection.add(heap.topNode());
      }
    }
    return selection.nodes();
  }
}
