package dev.grapevine.im;

import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.NodeTable;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.testkit.ExactCase;
import dev.grapevine.testkit.Instance;
import dev.grapevine.testkit.SolverContract;
import dev.grapevine.testkit.Worlds;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

class ImContractTest extends SolverContract {
  private static final List<ExactCase> ANY_SIZE =
      List.of(weighted(Diffusion.IC, 1, 8), weighted(Diffusion.LT, 0.2, 8));

  private static final List<ExactCase> CASES =
      Stream.concat(
              ExactCase.published("im").stream(),
              Stream.of(
                  weighted(Diffusion.IC, 1, 2),
                  weighted(Diffusion.LT, 1, 2),
                  weighted(Diffusion.IC, 0.2, 2),
                  weighted(Diffusion.LT, 0.2, 2)))
          .toList();

  @Override
  protected Solver solver() {
    return new ImSolver();
  }

  @Override
  protected boolean hasFallback() {
    return true;
  }

  @Override
  protected List<ExactCase> casesOfAnySize() {
    return ANY_SIZE;
  }

  @Override
  protected List<ExactCase> cases() {
    return CASES;
  }

  private static Graph damped(Graph graph, double factor) {
    GraphBuilder builder = new GraphBuilder();
    Adjacency in = graph.in();
    IntStream.range(0, graph.nodeCount()).forEach(node -> builder.node("" + node));
    for (int head = 0; head < graph.nodeCount(); head++) {
      for (int arc = in.begin(head); arc < in.end(head); arc++) {
        builder.arc("" + in.neighbor(arc), "" + head, factor * in.probability(head, arc));
      }
    }
    return builder.build();
  }

  /** A small factor on the probabilities makes most of the spread exact. */
  private static ExactCase weighted(Diffusion diffusion, double factor, int k) {
    double[] weights = {0, 25, 1, 0.5, 3, 1, 0.1, 8};
    String model = diffusion.name().toLowerCase(Locale.ROOT);
    Instance instance =
        Instance.of(damped(Instance.random(3, weights.length, 13).graph(), factor))
            .with("k", k)
            .with("model", model)
            .with("weights", new NodeTable(weights))
            .with("exclude", NodeSet.of(1));
    return ExactCase.enumerate(
        "uneven weights, " + model + ", probabilities times " + factor,
        instance,
        Pick.SEED,
        k,
        seeds -> {
          double[] reach = Worlds.reach(instance.graph(), diffusion, seeds);
          return seeds.contains(1)
              ? Double.NaN
              : IntStream.range(0, reach.length)
                  .mapToDouble(node -> reach[node] * weights[node])
                  .sum();
        });
  }
}
