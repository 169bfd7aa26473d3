package dev.grapevine.server.toy;

import dev.grapevine.api.Family;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.coverage.CoverageSearch;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.simulation.Adoptions;
import dev.grapevine.engine.simulation.Cascade;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** Influence maximization from the public SDK, whose evaluation can be made to meet a limit. */
public final class SpreadSolver implements Solver {
  private static final Parameter<String> TROUBLE =
      Parameter.choice("trouble", "", "none", "wait", "hog").orElse("none");

  @Override
  public Family family() {
    return new Family(
        "spread",
        "A test family",
        "nodes",
        "-k 1",
        List.of(new Family.Algorithm("auto", "greedy")),
        List.of(Common.K, Common.EXCLUDE, Common.SEEDS, TROUBLE));
  }

  @Override
  public List<String> tables() {
    return Adoptions.TABLES;
  }

  @Override
  public Answer solve(Problem problem, Run run) {
    Influence influence = new Influence(Diffusion.IC, Roots.all(problem.graph()));
    Search search =
        CoverageSearch.ofWholeSamples(
            run, problem.graph(), influence, Common.budget(problem, NodeSet.EMPTY));
    return Anytime.solve(problem, run, search, StoppingRule.target(problem));
  }

  @Override
  public Answer evaluate(Problem problem, Run run) {
    while (problem.get(TROUBLE).equals("wait")) {
      run.checkpoint();
      LockSupport.parkNanos(1_000_000);
    }
    run.reserve(problem.get(TROUBLE).equals("hog") ? 1L << 50 : 0);
    int[] seeds = problem.get(Common.SEEDS).toArray();
    return Cascade.evaluate(problem, run, Diffusion.IC, seeds, node -> 1);
  }
}
