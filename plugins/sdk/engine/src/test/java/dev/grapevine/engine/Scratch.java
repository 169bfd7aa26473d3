package dev.grapevine.engine;

import dev.grapevine.api.Family;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.host.Execution;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs engine code inside a real execution. */
public final class Scratch {
  private Scratch() {}

  public static Solver solver(BiFunction<Problem, Run, Answer> solve) {
    return new Solver() {
      @Override
      public Family family() {
        return new Family(
            "scratch", "", "", "", List.of(new Family.Algorithm("auto", "")), List.of());
      }

      @Override
      public Answer solve(Problem problem, Run run) {
        return solve.apply(problem, run);
      }

      @Override
      public Answer evaluate(Problem problem, Run run) {
        return solve.apply(problem, run);
      }
    };
  }

  public static void run(Graph graph, int threads, Consumer<Run> body) {
    Solver solver =
        solver(
            (problem, run) -> {
              body.accept(run);
              return Answer.nothingToGain("");
            });
    Execution.of(solver, Problem.on(graph).build()).threads(threads).build().solve();
  }

  /** A graph with skewed degrees, whose probabilities follow from the head's in-degree. */
  public static Graph skewed(long seed, int nodes, int arcs, IntToDoubleFunction probability) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Set<Integer>> tails = Stream.<Set<Integer>>generate(TreeSet::new).limit(nodes).toList();
    for (int arc = 0; arc < arcs; arc++) {
      int head = (int) (nodes * Math.pow(random.nextDouble(), 3));
      int tail = (int) (nodes * Math.pow(random.nextDouble(), 2));
      if (head != tail) {
        tails.get(head).add(tail);
      }
    }
    GraphBuilder builder = new GraphBuilder();
    IntStream.range(0, nodes).forEach(node -> builder.node("" + node));
    for (int head = 0; head < nodes; head++) {
      for (int tail : tails.get(head)) {
        builder.arc("" + tail, "" + head, probability.applyAsDouble(tails.get(head).size()));
      }
    }
    return builder.build();
  }
}
