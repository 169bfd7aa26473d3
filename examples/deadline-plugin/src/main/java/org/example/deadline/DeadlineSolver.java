package org.example.deadline;

import dev.grapevine.api.Family;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.Planning;
import dev.grapevine.engine.coverage.CoverageModel;
import dev.grapevine.engine.coverage.CoverageSearch;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.simulation.Adoptions;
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
        List.of(
            new Family.Algorithm("auto", "Greedy coverage, until the target is certified"),
            Baselines.DEGREE,
            Baselines.RANDOM),
        Planning.after(STEPS, Common.SEEDS));
  }

  @Override
  public List<String> tables() {
    return Adoptions.TABLES;
  }

  @Override
  public boolean acceptsAlgorithms() {
    return true;
  }

  @Override
  public Answer solve(Problem problem, Run run) {
    Constraint feasible = Planning.constraint(problem, NodeSet.EMPTY);
    return Planning.solve(problem, run, feasible, problem.graph().nodeCount(), this::solveUnder);
  }

  @Override
  public Answer evaluate(Problem problem, Run run) {
    int[] seeds = problem.get(Common.SEEDS).toArray();
    Answer answer = new TimelyCascade(problem, run, seeds, problem.get(STEPS)).evaluate();
    return Planning.evaluated(problem, run, answer);
  }

  private Answer solveUnder(Problem problem, Run run, Constraint constraint) {
    Graph graph = problem.graph();
    CoverageModel model = new TimelySets(graph.nodeCount(), problem.get(STEPS));
    if (Baselines.canSolve(problem)) {
      return Baselines.solve(problem, run, constraint, model.scale(), certifier(model, constraint));
    }
    Search search = CoverageSearch.ofWholeSamples(run, graph, model, constraint);
    return Anytime.solve(problem, run, search, StoppingRule.target(problem));
  }

  /** Scores and certifies the seeds of a baseline, or of an algorithm from another plugin. */
  private static Baselines.Certifier certifier(CoverageModel model, Constraint constraint) {
    return (problem, run, seeds) -> {
      var search = CoverageSearch.ofWholeSamples(run, problem.graph(), model, constraint);
      return Anytime.solve(
          problem, run, round -> search.offer(round, seeds), StoppingRule.precise(problem));
    };
  }
}
