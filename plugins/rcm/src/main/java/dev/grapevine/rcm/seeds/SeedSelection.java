package dev.grapevine.rcm.seeds;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.Planning;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.coverage.CoverageSearch;
import dev.grapevine.engine.coverage.OpimRule;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.internal.spread.SpreadSearch;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.sampling.Grid;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.rcm.model.Infection;
import dev.grapevine.rcm.model.Options;
import java.util.List;

/**
 * The problem {@code seeds}: k seeds that correct the most. This is influence maximization with
 * only infected roots, so greedy reaches 1 - 1/e, and {@code ss} is OPIM-C on those samples.
 */
public final class SeedSelection {
  /** Seeds that are chosen before boosting hit this many samples, for about 1% of noise. */
  private static final int ENOUGH_HITS = 1 << 14;

  private static final long MOST_DRAWS = 1 << 21;
  private static final long SMALL_ROUND = 1 << 10;

  private SeedSelection() {}

  /** Solves it with the problem's algorithm. */
  public static Answer solve(Problem problem, Run run, Infection rumor) {
    Influence corrected = rumor.corrected();
    return Planning.solve(
        problem,
        run,
        Planning.constraint(problem, rumor.sources()),
        corrected.scale(),
        (sized, own, budget) -> solveUnder(sized, own, corrected, budget));
  }

  private static Answer solveUnder(
      Problem problem, Run run, Influence corrected, Constraint budget) {
    Graph graph = problem.graph();
    if (Baselines.canSolve(problem)) {
      return Baselines.solve(
          problem, run, budget, corrected.scale(), SpreadSearch.certifier(corrected, budget, null));
    }
    Baselines.fallback(run, () -> Baselines.byDegree(graph, budget), corrected.scale());
    if (problem.algorithm().equals("ss")) {
      CoverageSearch search = CoverageSearch.ofWholeSamples(run, graph, corrected, budget);
      StoppingRule rule = new OpimRule(problem, run, search.pool(), budget, corrected.scale());
      return Anytime.solve(problem, run, search, StoppingRule.unlessTargeted(problem, rule));
    }
    SpreadSearch search = new SpreadSearch(problem, run, corrected, budget);
    if (problem.algorithm().equals("auto")) {
      return Anytime.solve(problem, run, search, search.rule());
    }
    ImmBaseline imm = new ImmBaseline(problem, run, budget);
    return Anytime.solve(problem, run, round -> search.offer(round, imm.nodes(round)), imm);
  }

  /** Greedy's {@link Options#SEED_COUNT} seeds, which are the same for every boosting algorithm. */
  public static List<Pick> first(Problem problem, Run run, Infection rumor) {
    int count = problem.get(Options.SEED_COUNT);
    int k = problem.find(Options.K).orElse(1);
    int candidates = problem.graph().nodeCount() - rumor.barred(problem).size();
    NodeSet barred = rumor.barred(problem).union(problem.get(Planning.INCLUDE));
    if ((long) count + k > candidates) {
      throw InputException.infeasible(
          Options.SEED_COUNT,
          "--seed-count is %d and k is %d, but only %d nodes can be chosen; lower one of them",
          count,
          k,
          candidates);
    }
    Influence corrected = rumor.corrected();
    CoverageSearch search =
        CoverageSearch.of(run, problem.graph(), corrected, Constraint.budget(count, barred));
    if (search.firstSize() < SMALL_ROUND) {
      // The sets are huge, so poor sentinels must show before the pool is large.
      search.cover(new Round(Grid.atLeast((double) search.firstSize()), 0));
    }
    for (long size = Grid.atLeast(ENOUGH_HITS); ; ) {
      // No bound is taken from these rounds, so they risk nothing.
      Cover cover = search.cover(new Round(size, 0));
      if (cover.hit() >= ENOUGH_HITS || size >= MOST_DRAWS) {
        search.pool().close();
        return Prefixes.scaled(cover.picks(), corrected.scale() / size);
      }
      size = Grid.atLeast(Math.min(MOST_DRAWS, 1.1 * size * ENOUGH_HITS / (cover.hit() + 1)));
    }
  }
}
