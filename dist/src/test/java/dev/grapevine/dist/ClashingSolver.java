package dev.grapevine.dist;

import dev.grapevine.api.Family;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.coverage.CoverageSearch;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.simulation.Cascade;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A plugin whose parameters have the names of built-in options, and of likely ones, and mean
 * something else. It solves as any plugin would, and gives their values back as metrics.
 */
public final class ClashingSolver implements Solver {
  static final List<Parameter<Double>> NUMBERS =
      Stream.of(
              "costs",
              "budget",
              "goal",
              "certify",
              "reverse",
              "repeats",
              "delta",
              "threads",
              "runs",
              "algorithm",
              "time-limit")
          .map(name -> Parameter.number(name, "Is given back"))
          .toList();

  private static final Parameter<NodeSet> INCLUDE = Parameter.nodes("include", "Is counted");

  @Override
  public Family family() {
    List<Parameter<?>> parameters = new ArrayList<>(NUMBERS);
    parameters.addAll(List.of(INCLUDE, Common.K, Common.MODEL, Common.SEEDS));
    return new Family(
        "clash", "Clash", "nodes", "", List.of(new Family.Algorithm("auto", "Covers")), parameters);
  }

  @Override
  public Answer solve(Problem problem, Run run) {
    Influence model = new Influence(Common.diffusion(problem), Roots.all(problem.graph()));
    Search search =
        CoverageSearch.of(run, problem.graph(), model, Common.budget(problem, NodeSet.EMPTY));
    return withValues(Anytime.solve(problem, run, search, StoppingRule.target(problem)), problem);
  }

  @Override
  public Answer evaluate(Problem problem, Run run) {
    int[] seeds = problem.get(Common.SEEDS).toArray();
    return withValues(
        Cascade.evaluate(problem, run, Common.diffusion(problem), seeds, node -> 1), problem);
  }

  private static Answer withValues(Answer plain, Problem problem) {
    Answer answer = plain.withMetric("include", problem.get(INCLUDE).size());
    for (Parameter<Double> number : NUMBERS) {
      answer = answer.withMetric(number.name(), problem.get(number));
    }
    return answer;
  }
}
