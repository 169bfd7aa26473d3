package dev.grapevine.tlrm.model;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.internal.victims.Weights;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** What each node loses if it adopts the rumor (section 3.2 of the paper). */
final class Losses {
  private static final double[] RANDOM_LOSSES = {0.1, 0.5, 0.8};

  private Losses() {}

  /**
   * The losses that the problem names.
   *
   * @throws InputException if they are given in more than one way
   */
  static Weights of(Problem problem, Run run) {
    List<Parameter<?>> given =
        Stream.<Parameter<?>>of(Options.WEIGHTS, Options.ACTIVITY, Options.WEIGHTING)
            .filter(problem::has)
            .toList();
    if (given.size() > 1) {
      throw InputException.invalid(
          given.get(1),
          "--%s and --%s both set the losses; give only one of them",
          given.get(0).name(),
          given.get(1).name());
    }
    if (problem.has(Options.WEIGHTS)) {
      return Weights.of(Common.column(run, Options.WEIGHTS, problem.get(Options.WEIGHTS), 1));
    }
    if (problem.has(Options.ACTIVITY)) {
      return Weights.of(
          fromActivity(Common.column(run, Options.ACTIVITY, problem.get(Options.ACTIVITY), 0)));
    }
    Graph graph = problem.graph();
    return switch (problem.get(Options.WEIGHTING)) {
      case "lurker" -> Weights.of(LurkerRank.activeWeights(run, graph));
      case "random" -> Weights.of(random(run, graph, problem.instanceRng("losses").nextLong()));
      default -> Weights.even(graph);
    };
  }

  /** Equation 4. */
  private static double[] fromActivity(double[] counts) {
    double top = StrictMath.log1p(Arrays.stream(counts).max().orElse(0));
    return Arrays.stream(counts)
        .map(count -> top == 0 ? 0 : StrictMath.log1p(count) / top)
        .toArray();
  }

  /** Drawn by name, so the order of the graph file does not matter. */
  private static double[] random(Run run, Graph graph, long key) {
    double[] losses = new double[graph.nodeCount()];
    for (int node = 0; node < losses.length; node++) {
      run.checkpoint();
      losses[node] =
          RANDOM_LOSSES[Rng.of(key, graph.names().name(node), 0).nextInt(RANDOM_LOSSES.length)];
    }
    return losses;
  }
}
