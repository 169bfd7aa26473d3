package dev.grapevine.fbim;

import dev.grapevine.api.Family;
import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.GroupOutcome;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.Planning;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.internal.spread.SpreadSearch;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.simulation.Cascade;
import java.util.List;
import org.pf4j.Extension;

/**
 * Fairness budget influence maximization (Nguyen, Pham, Le and Snášel, 2022) under independent
 * cascade or linear threshold: choose at most k seeds, between a least and a most from each of some
 * disjoint groups, to maximize the expected number of nodes reached.
 *
 * <p>The sets that can still be completed form a matroid, on which greedy coverage of reverse
 * reachable sets guarantees 1/2. The dual over the same matroid certifies each answer, usually far
 * above that. Time and memory grow with the total size of the sets, as without quotas.
 */
@Extension
public final class FbimSolver implements Solver {
  private static final Family FAMILY =
      new Family(
          "fbim",
          "Spread a message widely, with a quota of seeds for each community",
          "nodes reached",
          "--graph examples/sample/graph.txt --groups examples/sample/groups.csv -k 20 --quota 3..6",
          List.of(
              new Family.Algorithm(
                  "auto", "Greedy under the quotas, until the dual bound certifies the target"),
              new Family.Algorithm("fbim1", "The paper's greedy, stopped by stop and stare"),
              new Family.Algorithm("fbim2", "The paper's greedy, on two doubling pools"),
              new Family.Algorithm("fbim3", "The paper's threshold greedy, on two doubling pools"),
              new Family.Algorithm("im", "Baseline: ignores the quotas, and gets no certificate")),
          Planning.after(
              Common.MODEL,
              Options.GROUPS,
              Options.COMMUNITIES,
              Options.TARGET_GROUPS,
              Options.MEMBERSHIP,
              Options.QUOTA,
              Options.QUOTA_SHARE,
              Options.QUOTAS,
              Options.ALLOW_OUTSIDE,
              Common.SEEDS));

  @Override
  public Family family() {
    return FAMILY;
  }

  @Override
  public List<String> tables() {
    return List.of("nodes", "steps", "membership", "broken-quotas");
  }

  @Override
  public boolean acceptsAlgorithms() {
    return true;
  }

  @Override
  public Answer solve(Problem problem, Run run) {
    if (problem.has(Planning.GOAL) && problem.algorithm().equals("im")) {
      throw InputException.invalid(
          Planning.GOAL,
          "the algorithm im ignores the quotas, so it can prove nothing about --goal; choose another");
    }
    Influence influence = new Influence(Common.diffusion(problem), Roots.all(problem.graph()));
    QuotaFallback fallback = new QuotaFallback(problem, run);
    Quotas quotas =
        Quotas.of(problem, run, soFar -> run.fallback(() -> fallback.underUnfinished(soFar)));
    run.fallback(() -> fallback.answer(quotas));
    Constraint constraint = quotas.constraint(problem, run);
    TargetGroups.attachMembership(problem, run, quotas.groups());
    return Planning.solve(
        problem,
        run,
        constraint,
        influence.scale(),
        (sized, own, within) -> solveUnder(sized, own, influence, quotas, within));
  }

  private static Answer solveUnder(
      Problem problem, Run run, Influence influence, Quotas quotas, Constraint constraint) {
    QuotaFallback fallback = new QuotaFallback(problem, run);
    run.fallback(fallback.under(quotas, constraint));
    if (problem.algorithm().equals("im")) {
      QuotaBlind baseline = new QuotaBlind(problem, run, influence, quotas);
      return Anytime.solve(problem, run, baseline, baseline);
    }
    if (constraint.k() == 0) {
      return quotas.describe(
          Answer.nothingToGain("The quotas allow no seed."), new double[quotas.groups().count()]);
    }
    if (Baselines.canSolve(problem)) {
      return Baselines.solve(
          problem,
          run,
          constraint,
          fallback.under(quotas, constraint).bounds(),
          SpreadSearch.certifier(influence, constraint, quotas.byGroup()));
    }
    if (problem.algorithm().equals("auto")) {
      SpreadSearch search = new SpreadSearch(problem, run, influence, constraint, quotas.byGroup());
      PriceOfFairness price = new PriceOfFairness(problem, run);
      return Anytime.solve(
          problem,
          run,
          search.then(chosen -> price.addTo(chosen, search::valueOfGreedy)),
          search.rule());
    }
    QuotaSearch search = new QuotaSearch(problem, run, influence, quotas, constraint);
    int k = constraint.k();
    return switch (problem.algorithm()) {
      case "fbim1" -> byPaper(problem, run, search, new StopAndStare(problem, k));
      case "fbim2" -> byPaper(problem, run, search, TwoPools.forGreedy(problem, k));
      default ->
          byPaper(problem, run, search::chooseByThreshold, TwoPools.forThresholdGreedy(problem, k));
    };
  }

  @Override
  public Answer evaluate(Problem problem, Run run) {
    Diffusion diffusion = Common.diffusion(problem);
    Quotas quotas = Quotas.of(problem, run);
    Groups groups = quotas.groups();
    TargetGroups.attachMembership(problem, run, groups);
    Answer answer =
        Cascade.evaluate(
            problem, run, diffusion, problem.get(Common.SEEDS).toArray(), node -> 1, groups);
    double[] reached = answer.groups().stream().mapToDouble(GroupOutcome::value).toArray();
    return Planning.evaluated(problem, run, quotas.withBreaches(quotas.describe(answer, reached)));
  }

  private static Answer byPaper(Problem problem, Run run, Search search, StoppingRule rule) {
    return Anytime.solve(problem, run, search, StoppingRule.unlessTargeted(problem, rule));
  }
}
