package dev.grapevine.tlrm;

import dev.grapevine.api.Family;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.Planning;
import dev.grapevine.engine.host.internal.Certifiable;
import dev.grapevine.engine.internal.victims.EnoughVictims;
import dev.grapevine.engine.internal.victims.Outbreak;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.tlrm.choice.Choice;
import dev.grapevine.tlrm.choice.FairRule;
import dev.grapevine.tlrm.choice.Greedy;
import dev.grapevine.tlrm.choice.RumorSearch;
import dev.grapevine.tlrm.choice.Sampling;
import dev.grapevine.tlrm.fairness.FairnessCertificate;
import dev.grapevine.tlrm.model.Options;
import dev.grapevine.tlrm.model.Scenario;
import dev.grapevine.tlrm.report.FairnessGoal;
import dev.grapevine.tlrm.report.GroupReport;
import dev.grapevine.tlrm.report.Playout;
import dev.grapevine.tlrm.report.Share;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.pf4j.Extension;

/**
 * Fair, loss-aware rumor mitigation (Fu, Chang, Ke, Chen and Gao, "Balancing fairness and economic
 * impact: a novel approach to rumor mitigation in social networks"): choose k seeds for the truth
 * that avoid the most expected loss under {@link Tcic}, while every group avoids at least alpha
 * times the best share that was found to be possible for all.
 *
 * <p>The objective is not submodular, so no ratio is promised in advance. Every algorithm gets the
 * certificate of {@link RumorSearch} instead, and with groups a {@link FairnessCertificate}. Where
 * cascades die out, a victim costs about as much as the rumor's way to it, whatever the size of the
 * graph.
 */
@Extension
public final class TlrmSolver implements Solver, Certifiable {
  private static final Family FAMILY =
      new Family(
          "tlrm",
          "Cut the loss that a rumor causes, fairly across groups",
          "loss avoided",
          "--graph examples/sample/graph.txt --rumor-file examples/sample/rumor.txt"
              + " --weights examples/sample/losses.csv --groups examples/sample/groups.csv"
              + " -k 10 --alpha 0.9 --truth-delay 2 --target-ratio 0.85",
          List.of(
              new Family.Algorithm(
                  "auto", "Greedy for loss and fairness at once, until the target is certified"),
              new Family.Algorithm(
                  "fws-rm",
                  "Saturate and then greedy, on both sides of the sandwich (Algorithms 3 and 4)"),
              new Family.Algorithm("wsrm", "fws-rm with no regard for groups"),
              new Family.Algorithm(
                  "fair-greedy",
                  "Saturate and then greedy, by lazy Monte Carlo (Algorithm 1); slow"),
              new Family.Algorithm(
                  "joint-greedy", "fws-rm with the chance --balance, or else wsrm (Algorithm 5)"),
              new Family.Algorithm(
                  "eil-greedy", "Baseline: save the most nodes, whatever they lose"),
              new Family.Algorithm(
                  "weighted-neighbors",
                  "Baseline: the sources' neighbors with the largest losses")),
          Options.ALL);

  @Override
  public Family family() {
    return FAMILY;
  }

  @Override
  public List<String> tables() {
    return List.of("nodes", "steps", "harmonic-centrality");
  }

  @Override
  public boolean acceptsAlgorithms() {
    return true;
  }

  @Override
  public Answer solve(Problem problem, Run run) {
    Constraint feasible = Planning.constraint(problem, problem.get(Options.RUMOR));
    Scenario scenario = Scenario.of(problem, run);
    return Planning.solve(
        problem,
        run,
        feasible,
        Outbreak.baseline(run, scenario.graph(), scenario.rumor(), scenario.losses()),
        (sized, own, budget) -> solveUnder(sized, own, scenario, budget));
  }

  private static Answer solveUnder(Problem problem, Run run, Scenario scenario, Constraint budget) {
    GroupReport report = new GroupReport(problem, run, scenario);
    if (!Outbreak.mayReach(
        run, scenario.graph(), scenario.rumor(), node -> scenario.losses().of(node) > 0)) {
      List<Share> unseen = Collections.nCopies(scenario.strata().count(), Share.unseen());
      return report.withShares(
          Answer.nothingToGain("The rumor can reach no node that has something to lose.")
              .withMetric("baseline", 0),
          unseen);
    }
    if (!scenario.canBeHelped(run, budget)) {
      return Answer.nothingToGain("No node that may be chosen can reach a node that is at risk.");
    }
    if (Baselines.canSolve(problem)) {
      return Baselines.solve(
          problem,
          run,
          budget,
          scenario.losses().total(),
          (part, own, seeds) -> choose(part, own, scenario, budget, report, () -> seeds));
    }
    Supplier<int[]> neighbors = () -> Naive.weightedNeighbors(scenario, budget);
    Baselines.fallback(run, neighbors, scenario.losses().total());
    return choose(problem, run, scenario, budget, report, neighbors);
  }

  /** Runs one of the family's own algorithms, or else certifies the heuristic's seeds. */
  private static Answer choose(
      Problem problem,
      Run run,
      Scenario scenario,
      Constraint budget,
      GroupReport report,
      Supplier<int[]> heuristic) {
    Sampling sampling = Sampling.of(run, scenario);
    double alpha = alpha(problem, run);
    Greedy greedy = new Greedy(run, problem.graph().nodeCount(), budget);
    FairnessCertificate fairness = new FairnessCertificate(run, sampling, budget, greedy);
    FairnessGoal goal = new FairnessGoal(report, scenario.strata(), alpha);
    String algorithm =
        problem.algorithm().equals("joint-greedy") ? tossBranch(problem, run) : problem.algorithm();
    Choice.Maker maker =
        switch (algorithm) {
          case "fws-rm" -> new FwsRm(greedy, alpha);
          case "wsrm" -> new FwsRm(greedy, 0);
          case "fair-greedy" -> new FairMc(run, scenario, greedy, alpha);
          case "eil-greedy" -> Naive.eilGreedy(run, sampling, budget, greedy);
          case "auto" ->
              new Auto(greedy, fairness, alpha, (1 - StoppingRule.targetRatio(problem)) / 2);
          default -> {
            int[] seeds = heuristic.get();
            yield evidence -> FwsRm.measure(greedy, evidence, seeds);
          }
        };
    RumorSearch search = new RumorSearch(run, sampling, budget, report, fairness, goal, maker);
    StoppingRule rule =
        switch (algorithm) {
          case "auto" ->
              new EnoughVictims(
                  new FairRule(StoppingRule.target(problem), goal, fairness), search::victims);
          case "fws-rm", "wsrm" ->
              StoppingRule.unlessTargeted(problem, new FwsRule(problem, search::plainCounts));
          default -> StoppingRule.precise(problem);
        };
    return Anytime.solve(problem, run, search, rule);
  }

  @Override
  public Answer evaluate(Problem problem, Run run) {
    int[] seeds = Common.seedsAgainst(problem, problem.get(Options.RUMOR));
    return Planning.evaluated(
        problem, run, Playout.evaluate(problem, run, Scenario.of(problem, run), seeds));
  }

  /** The bound on the optimum ignores fairness, so a certifying solve is spared that work. */
  @Override
  public Problem toSolve(Problem evaluated) {
    return evaluated.toBuilder().unset(Options.GROUPS).unset(Options.DIAGNOSE).build();
  }

  private static double alpha(Problem problem, Run run) {
    if (problem.has(Options.GROUPS)) {
      return problem.get(Options.ALPHA);
    }
    if (problem.has(Options.ALPHA) && problem.get(Options.ALPHA) > 0) {
      run.note("--alpha has no effect without --groups, so fairness is off.");
    }
    return 0;
  }

  private static String tossBranch(Problem problem, Run run) {
    double balance = problem.get(Options.BALANCE);
    String branch = run.rng("joint-greedy", 0).nextDouble() < balance ? "fws-rm" : "wsrm";
    run.note("joint-greedy ran " + branch + ", drawn with --balance " + balance + ".");
    return branch;
  }
}
