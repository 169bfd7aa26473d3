package dev.grapevine.testkit;

import dev.grapevine.api.Algorithm;
import dev.grapevine.api.Family;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.coverage.CoverageSearch;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.simulation.Cascade;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Stands in for the families that an algorithm serves, so that its tests need none of their jars.
 * It has their usual parameters, and scores a selection by its spread.
 *
 * @param refine changes the plain budget of {@code k}, {@code exclude} and {@code rumor}
 */
record AlgorithmHost(Algorithm algorithm, UnaryOperator<Constraint> refine) implements Solver {
  static final List<Parameter<?>> PARAMETERS =
      List.of(
          Common.K,
          Common.EXCLUDE,
          Common.RUMOR,
          Common.MODEL,
          Common.WEIGHTS,
          Common.GROUPS,
          Common.SEEDS);

  @Override
  public Family family() {
    return new Family(
        "the testkit's family",
        "",
        "nodes reached",
        "",
        List.of(Baselines.DEGREE),
        Stream.concat(PARAMETERS.stream(), algorithm.parameters().stream()).toList());
  }

  @Override
  public boolean acceptsAlgorithms() {
    return true;
  }

  @Override
  public Answer solve(Problem problem, Run run) {
    NodeSet sources = problem.find(Common.RUMOR).orElse(NodeSet.EMPTY);
    Constraint constraint = refine.apply(Common.budget(problem, sources));
    Influence influence = new Influence(Common.diffusion(problem), Roots.all(problem.graph()));
    return Baselines.solve(
        problem,
        run,
        constraint,
        influence.scale(),
        (part, own, nodes) -> {
          CoverageSearch search =
              CoverageSearch.ofWholeSamples(own, part.graph(), influence, constraint);
          return Anytime.solve(
              part, own, round -> search.offer(round, nodes), StoppingRule.precise(part));
        });
  }

  @Override
  public Answer evaluate(Problem problem, Run run) {
    int[] seeds = problem.get(Common.SEEDS).toArray();
    return Cascade.evaluate(problem, run, Common.diffusion(problem), seeds, node -> 1);
  }
}
