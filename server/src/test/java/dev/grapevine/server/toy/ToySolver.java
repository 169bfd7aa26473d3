package dev.grapevine.server.toy;

import dev.grapevine.api.Family;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.answer.Table;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeNames;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.parameter.NodeTable;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.api.parameter.Range;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.api.sampling.Sampler;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A family whose algorithms behave, and misbehave, in the ways that a server must cope with. */
public final class ToySolver implements Solver {
  static final Parameter<Integer> K =
      Parameter.integer("k", "budget").atLeast(1).required().solveOnly();
  static final Parameter<String> GATE = Parameter.text("gate", "a file to wait for");
  static final Parameter<Double> ALPHA =
      Parameter.number("alpha", "").atLeast(0).atMost(1).orElse(0.5);
  static final Parameter<Range> QUOTA = Parameter.range("quota", "").atLeast(0);
  static final Parameter<String> MODEL = Parameter.choice("model", "", "ic", "lt").orElse("ic");
  static final Parameter<Boolean> FAST = Parameter.flag("fast", "");
  static final Parameter<NodeSet> SEEDS =
      Parameter.nodes("seeds", "").withRole("seed").evaluateOnly();
  static final Parameter<NodeSet> BOOSTS =
      Parameter.nodes("boosts", "").withRole("boost").evaluateOnly();
  static final Parameter<NodeTable> WEIGHTS = Parameter.nodeTable("weights", "", "weight");
  static final Parameter<Groups> GROUPS = Parameter.groups("groups", "");
  static final Parameter<float[]> COST = Parameter.arcColumn("cost", "", "cost");

  @Override
  public Family family() {
    return new Family(
        "toy",
        "A test family",
        "points",
        "-k 1",
        Stream.of(
                "auto",
                "sample",
                "wait",
                "flood",
                "throw",
                "recurse",
                "hog",
                "allocate",
                "hold",
                "hang",
                "sleep",
                "stall",
                "table")
            .map(name -> new Family.Algorithm(name, name))
            .toList(),
        List.of(K, GATE, ALPHA, QUOTA, MODEL, FAST, SEEDS, BOOSTS, WEIGHTS, GROUPS, COST));
  }

  @Override
  public Answer solve(Problem problem, Run run) {
    int k = problem.get(K);
    Answer answer = echo(problem, k);
    switch (problem.algorithm()) {
      case "sample" -> {
        long sum = 0;
        for (SampleBlock block : run.pool(new RandomArc(), "toy").growTo(1024L * k).blocks()) {
          sum += Arrays.stream(block.values()).asLongStream().sum();
        }
        return answer.withMetric("sum", sum);
      }
      case "wait" -> {
        run.report(answer.withMetric("graph", System.identityHashCode(problem.graph())));
        awaitGate(problem, run::checkpoint);
      }
      case "flood" -> {
        Answer large = answer.withNote("x".repeat(100_000));
        for (int round = 0; round < k; round++) {
          run.report(large.withMetric("round", round));
        }
        markEnd(problem);
      }
      case "hold" -> {
        if (!problem.get(FAST)) {
          run.report(answer);
        }
        run.reserve((long) k << 20);
        run.report(answer.withMetric("held", k));
        awaitGate(problem, run::checkpoint);
      }
      case "hang", "sleep" -> {
        if (!problem.get(FAST)) {
          run.report(answer);
        }
        // Neither has a checkpoint. An interrupt ends only the sleep.
        awaitGate(
            problem,
            () -> {
              if (Thread.interrupted() && problem.algorithm().equals("sleep")) {
                throw new IllegalStateException("interrupted");
              }
            });
      }
      case "stall" -> {
        run.fallback(
            () -> {
              awaitGate(problem, () -> {});
              return answer;
            });
        awaitGate(problem, run::checkpoint);
      }
      case "table" -> {
        List<List<String>> rows =
            IntStream.range(0, k).mapToObj(row -> List.of("" + row, "x".repeat(90))).toList();
        return answer.withTable(new Table("rows", List.of("row", "text"), rows));
      }
      case "throw" -> throw new IllegalStateException("boom");
      case "recurse" -> {
        return answer.withMetric("depth", recurse(0));
      }
      case "hog" -> {
        if (!problem.get(FAST)) {
          run.report(answer);
        }
        while (true) {
          run.reserve(1 << 20);
        }
      }
      case "allocate" -> {
        run.report(answer);
        return answer.withMetric("size", new long[Integer.MAX_VALUE - 16].length);
      }
      default -> {}
    }
    return answer;
  }

  @Override
  public Answer evaluate(Problem problem, Run run) {
    NodeNames names = problem.graph().names();
    List<Pick> picks = new ArrayList<>();
    for (Parameter<NodeSet> list : List.of(SEEDS, BOOSTS)) {
      for (int node : problem.find(list).orElse(NodeSet.EMPTY).toArray()) {
        picks.add(new Pick(node, list.role().orElseThrow(), 0));
      }
    }
    picks.sort(Comparator.comparing(pick -> names.name(pick.node())));
    return Answer.of(picks, Interval.exactly(problem.runs()));
  }

  /** Chooses the nodes with most arcs out, and tells what it was given. */
  private Answer echo(Problem problem, int k) {
    Graph graph = problem.graph();
    List<Pick> picks =
        IntStream.range(0, Math.min(graph.nodeCount(), 100))
            .mapToObj(node -> Pick.seed(node, graph.out().degree(node)))
            .sorted(Comparator.comparing(Pick::gain).reversed())
            .limit(k)
            .toList();
    double chances = 0;
    for (int node = 0; node < graph.nodeCount(); node++) {
      for (int arc = graph.in().begin(node); arc < graph.in().end(node); arc++) {
        chances += graph.in().probability(node, arc);
      }
    }
    ClassLoader loader = getClass().getClassLoader();
    boolean isolated =
        loader != Solver.class.getClassLoader()
            && loader == Thread.currentThread().getContextClassLoader();
    return Answer.of(picks, new Interval(9, 8, 10))
        .withOptimumUpperBound(10)
        .withMetric("isolated", isolated ? 1 : 0)
        .withMetric("chances", chances)
        .withMetric("alpha", problem.get(ALPHA))
        .withMetric("groups", problem.find(GROUPS).map(Groups::count).orElse(0))
        .withMetric("cost", problem.find(COST).map(ToySolver::sum).orElse(0.0))
        .withMetric(
            "weight",
            problem.find(WEIGHTS).map(table -> Arrays.stream(table.column(0, 0)).sum()).orElse(0.0))
        .withNote(problem.get(MODEL) + " " + problem.get(FAST) + " " + problem.find(QUOTA));
  }

  private static double sum(float[] values) {
    return IntStream.range(0, values.length).mapToDouble(arc -> values[arc]).sum();
  }

  private static int recurse(int depth) {
    return recurse(depth + 1) + 1;
  }

  private static void awaitGate(Problem problem, Runnable meanwhile) {
    try {
      while (!Files.exists(Path.of(problem.get(GATE)))) {
        meanwhile.run();
        LockSupport.parkNanos(2_000_000);
      }
    } finally {
      markEnd(problem);
    }
  }

  private static void markEnd(Problem problem) {
    try {
      Files.writeString(Path.of(problem.get(GATE) + ".ended"), "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Depends on the graph's probabilities, so that a cache key without them shows. */
  private record RandomArc() implements Sampler {
    @Override
    public Supplier<Drawer> prepare(Graph graph) {
      return () ->
          (rng, count, sink) -> {
            for (int sample = 0; sample < count; sample++) {
              int node = rng.nextInt(graph.nodeCount());
              boolean live =
                  graph.in().degree(node) > 0
                      && rng.nextDouble() < graph.in().probability(node, graph.in().begin(node));
              sink.accept(new int[] {node}, 0, live ? 1 : 0);
            }
          };
    }
  }
}
