package dev.grapevine.im;

import dev.grapevine.api.Family;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.Planning;
import dev.grapevine.engine.coverage.CoverageSearch;
import dev.grapevine.engine.coverage.ImmRule;
import dev.grapevine.engine.coverage.OpimRule;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.host.internal.Certifiable;
import dev.grapevine.engine.internal.spread.SpreadSearch;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.simulation.Adoptions;
import dev.grapevine.engine.simulation.Cascade;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.pf4j.Extension;

/**
 * Influence maximization (Kempe, Kleinberg and Tardos, 2003) under independent cascade or linear
 * threshold: choose k seeds to maximize the expected number, or weight, of the nodes reached.
 *
 * <p>Every algorithm but the baselines is greedy coverage of reverse reachable sets, and they
 * differ in when they stop. All get the same certificate. Time and memory grow with the total size
 * of the sets, of which {@code auto} needs about n log(1/delta) / (optimum (1 - target)²).
 */
@Extension
public final class ImSolver implements Solver, Certifiable {
  private static final Family FAMILY =
      new Family(
          "im",
          "Spread a message as widely as possible",
          "nodes reached",
          "--graph examples/sample/graph.txt -k 20",
          List.of(
              new Family.Algorithm(
                  "auto", "Greedy coverage, until the dual bound certifies the target"),
              new Family.Algorithm(
                  "opim-c", "Two doubling pools (Tang, Tang, Xiao and Yuan, 2018)"),
              new Family.Algorithm(
                  "imm", "A sample size from a bound on the optimum (Tang, Shi and Xiao, 2015)"),
              Baselines.DEGREE,
              Baselines.RANDOM),
          Planning.after(Common.MODEL, Common.WEIGHTS, Common.SEEDS));

  @Override
  public Family family() {
    return FAMILY;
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
    Roots roots =
        Common.weights(problem, run).map(Roots::weighted).orElse(Roots.all(problem.graph()));
    Influence influence = new Influence(Common.diffusion(problem), roots);
    return Planning.solve(
        problem,
        run,
        feasible,
        roots.total(),
        (sized, own, budget) -> solveUnder(sized, own, influence, budget));
  }

  private static Answer solveUnder(
      Problem problem, Run run, Influence influence, Constraint budget) {
    Graph graph = problem.graph();
    Roots roots = influence.roots();
    if (roots.total() == 0) {
      return Answer.nothingToGain("Every weight is zero, so there is nothing to gain.");
    }
    if (Baselines.canSolve(problem)) {
      return Baselines.solve(
          problem, run, budget, roots.total(), SpreadSearch.certifier(influence, budget, null));
    }
    Baselines.fallback(run, () -> Baselines.byDegree(graph, budget), roots.total());
    return switch (problem.algorithm()) {
      case "opim-c" -> {
        CoverageSearch search = CoverageSearch.ofWholeSamples(run, graph, influence, budget);
        StoppingRule rule = new OpimRule(problem, run, search.pool(), budget, roots.total());
        yield Anytime.solve(problem, run, search, StoppingRule.unlessTargeted(problem, rule));
      }
      case "imm" -> {
        Search search = CoverageSearch.ofWholeSamples(run, graph, influence, budget);
        StoppingRule rule = new ImmRule(problem, budget.k(), roots.total());
        yield Anytime.solve(problem, run, search, StoppingRule.unlessTargeted(problem, rule));
      }
      default -> {
        SpreadSearch search = new SpreadSearch(problem, run, influence, budget);
        yield Anytime.solve(problem, run, search, search.rule());
      }
    };
  }

  @Override
  public Answer evaluate(Problem problem, Run run) {
    IntToDoubleFunction weight =
        Common.weights(problem, run)
            .<IntToDoubleFunction>map(weights -> node -> weights[node])
            .orElse(node -> 1);
    int[] seeds = problem.get(Common.SEEDS).toArray();
    double total = IntStream.range(0, problem.graph().nodeCount()).mapToDouble(weight).sum();
    Answer answer = Cascade.evaluate(problem, run, Common.diffusion(problem), seeds, weight);
    return Planning.evaluated(problem, run, answer.withMetric("total", total));
  }
}
