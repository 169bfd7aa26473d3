package org.example.deadline;

import dev.grapevine.api.Family;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.coverage.CoverageModel;
import dev.grapevine.engine.coverage.CoverageSearch;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.select.Constraint;
import java.util.List;
import org.pf4j.Extension;

/** Chooses k seeds that reach the most nodes within some steps of an independent cascade. */
@Extension
public final class DeadlineSolver implements Solver {
  private static final Parameter<Integer> STEPS =
      Parameter.integer("steps", "The deadline: how many arcs in a row the message may cross")
          .atLeast(0)
          .orElse(2);

  @Override
  public Family family() {
    return new Family(
        "deadline",
        "Spread a message as widely as possible before a deadline",
        "nodes reached in time",
        "--graph examples/sample/graph.txt -k 10 --steps 2",
        List.of(new Family.Algorithm("auto", "Greedy coverage, until the target is certified")),
        List.of(Common.K, STEPS, Common.EXCLUDE, Common.SEEDS));
  }

  @Override
  public Answer solve(Problem problem, Run run) {
    Graph graph = problem.graph();
    CoverageModel model = new TimelySets(graph.nodeCount(), problem.get(STEPS));
    Constraint budget = Common.budget(problem, NodeSet.EMPTY);
    Search search = CoverageSearch.ofWholeSamples(run, graph, model, budget);
    return Anytime.solve(problem, run, search, StoppingRule.target(problem));
  }

  @Override
  public Answer evaluate(Problem problem, Run run) {
    int[] seeds = problem.get(Common.SEEDS).toArray();
    return new TimelyCascade(problem, run, seeds, problem.get(STEPS)).evaluate();
  }
}
