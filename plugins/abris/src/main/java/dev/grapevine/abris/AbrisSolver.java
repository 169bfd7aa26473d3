package dev.grapevine.abris;

import dev.grapevine.api.Family;
import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.Planning;
import dev.grapevine.engine.host.internal.AlgorithmException;
import dev.grapevine.engine.internal.limits.Fallback;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.simulation.Adoptions;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.pf4j.Extension;

/**
 * Fair influence maximization (Lin et al., "Fair influence maximization in large-scale social
 * networks based on attribute-aware reverse influence sampling", 2023) under independent cascade or
 * linear threshold: choose exactly k seeds to maximize the spread, less gamma times n times the gap
 * between the largest and the smallest share of a group reached. Or maximize the smallest share
 * (Tsang et al., "Group-fairness in influence maximization", 2019).
 *
 * <p>Neither objective is submodular, so no algorithm here promises a ratio in advance. Each answer
 * is certified afterwards instead. Time and memory grow with the number of groups, as each has
 * reverse reachable sets of its own.
 */
@Extension
public final class AbrisSolver implements Solver {
  private static final Parameter<Groups> GROUPS = Common.GROUPS.required();

  private static final String WORST_SHARE = "worst-share";

  private static final Parameter<String> OBJECTIVE =
      Parameter.choice(
              "objective",
              "What to maximize: the spread less the disparity's cost, or the smallest share of a group",
              "disparity",
              WORST_SHARE)
          .orElse("disparity");

  private static final Parameter<Double> GAMMA =
      Parameter.number("gamma", "How much the gap between the groups' shares costs; 0 ignores it")
          .atLeast(0)
          .atMost(1e6)
          .orElse(1.0);

  private static final Parameter<Double> LAMBDA =
      Parameter.number("lambda", "abris-t: the precision of its multiplicative weights")
          .atLeast(0.01)
          .atMost(0.99)
          .orElse(0.4)
          .solveOnly();

  private static final Parameter<Double> KAPPA =
      Parameter.number("kappa", "abris-t: the width, in nodes, at which its bisection ends")
          .atLeast(0.001)
          .orElse(10.0)
          .solveOnly();

  private static final Parameter<String> PHASES =
      Parameter.choice(
              "phases",
              "abris-t: run both phases, or only the bisection or the swaps",
              "both",
              "first",
              "second")
          .orElse("both")
          .solveOnly();

  /** Work and memory grow with the square of the number of groups past about this many. */
  private static final int MOST_GROUPS = 2000;

  private static final Family FAMILY =
      new Family(
          "abris",
          "Spread a message widely, and evenly across groups",
          "nodes reached less the disparity's cost, or the worst share",
          "--graph examples/sample/graph.txt --groups examples/sample/groups.csv -k 20",
          List.of(
              new Family.Algorithm("auto", "Simulated annealing over swaps of every seed"),
              new Family.Algorithm("abris-g", "Greedy for whichever group lags (Lin et al., 2023)"),
              new Family.Algorithm(
                  "abris-t", "Raise the worst share, then swap weak seeds (Lin et al., 2023)"),
              new Family.Algorithm("im", "Baseline: the widest spread, whatever the groups"),
              Baselines.DEGREE,
              Baselines.RANDOM),
          Planning.after(
              GROUPS, OBJECTIVE, GAMMA, Common.MODEL, LAMBDA, KAPPA, PHASES, Common.SEEDS));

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
    FairSpread model = model(problem, run);
    Constraint feasible = Planning.constraint(problem, NodeSet.EMPTY);
    noteUnusedOptions(problem, run);
    return Planning.solve(
        problem,
        run,
        feasible,
        model.objective().most(),
        (sized, own, budget) ->
            solveUnder(
                sized, own, model, problem.has(Planning.GOAL) ? orFewer(model, budget) : budget));
  }

  /**
   * A goal rules out a size and all below it, and fewer seeds may have less disparity. Under costs
   * of 1 the bound covers them too.
   */
  private static Constraint orFewer(FairSpread model, Constraint budget) {
    if (model.objective().top() == 0) {
      return budget;
    }
    double[] ones = new double[model.graph().nodeCount()];
    Arrays.fill(ones, 1);
    return budget.costing(ones, budget.k());
  }

  private static Answer solveUnder(Problem problem, Run run, FairSpread model, Constraint budget) {
    if (Baselines.canSolve(problem)) {
      return Baselines.solve(
          problem,
          run,
          budget,
          model::unmeasured,
          (part, own, seeds) -> choose(part, own, model, budget, exactlyK(part, budget, seeds)));
    }
    int[] byDegree = Baselines.byDegree(model.graph(), budget);
    run.fallback(new Fallback(() -> byDegree, model::unmeasured));
    return choose(problem, run, model, budget, byDegree);
  }

  /** Fewer seeds may be worth more than the bound on the optimum, which is for k of them. */
  private static int[] exactlyK(Problem problem, Constraint budget, int[] seeds) {
    if (seeds.length < budget.k() && !budget.hasCosts()) {
      throw new AlgorithmException(
          problem.algorithm(),
          "chose too few nodes: %,d, and abris needs exactly %,d",
          seeds.length,
          budget.k());
    }
    return seeds;
  }

  /** Runs one of the family's own algorithms from the first seeds, or else certifies those. */
  private static Answer choose(
      Problem problem, Run run, FairSpread model, Constraint budget, int[] first) {
    int[] unreachable = model.unreachable(run, problem.get(Common.EXCLUDE));
    noteUnreachable(run, model.groups(), unreachable);
    Selector selector;
    Function<Rules, StoppingRule> rule;
    switch (problem.algorithm()) {
      case "abris-g" -> {
        PaperRule sizes =
            new PaperRule(
                problem, model, budget.k(), StoppingRule.epsilon(problem, 1), unreachable);
        selector = new AbrisG(sizes);
        rule = rules -> rules.doublingIfTargeted(sizes);
      }
      case "abris-t" -> {
        AbrisT.Settings settings = settings(problem);
        double epsilon = Math.min(settings.epsilon(), AbrisT.PRELIMINARY_EPSILON);
        PaperRule sizes = new PaperRule(problem, model, budget.k(), epsilon, unreachable);
        selector = new AbrisT(settings, sizes);
        rule = rules -> rules.doublingIfTargeted(sizes);
      }
      case "im" -> {
        selector = Greedy::filled;
        rule = Rules::untilPrecise;
      }
      case "auto" -> {
        selector = new Annealing();
        rule = Rules::untilTarget;
      }
      default -> {
        selector = hypergraph -> hypergraph.slots(first);
        rule = Rules::untilPrecise;
      }
    }
    FairSearch search =
        new FairSearch(run, model, budget, selector, first, known(model, budget, unreachable));
    Rules rules = new Rules(problem, search);
    return Anytime.solve(problem, run, search, rules.capped(rule.apply(rules)));
  }

  @Override
  public Answer evaluate(Problem problem, Run run) {
    Evaluation evaluation = new Evaluation(problem, run, model(problem, run));
    return Planning.evaluated(problem, run, evaluation.of(problem.get(Common.SEEDS).toArray()));
  }

  /** Where all feasible selections are worth the same, each is optimal. */
  private static UnaryOperator<Answer> known(
      FairSpread model, Constraint budget, int[] unreachable) {
    if (unreachable.length > 0 && model.objective().equals(Objective.WORST_SHARE)) {
      return answer -> answer.withObjective(Interval.exactly(0)).asOptimal();
    }
    return !budget.hasCosts() && NodeSet.where(model.graph(), budget::allows).size() == budget.k()
        ? Answer::asOptimal
        : UnaryOperator.identity();
  }

  private static FairSpread model(Problem problem, Run run) {
    Groups groups = problem.get(GROUPS);
    if (groups.count() == 0) {
      throw InputException.invalid(
          GROUPS, "--groups puts no node of the graph in a group; give rows of node and group");
    }
    if (groups.count() > MOST_GROUPS) {
      throw InputException.invalid(
          GROUPS,
          "--groups makes %,d groups, and abris takes at most %,d; merge some, or pick other columns with --group-by",
          groups.count(),
          MOST_GROUPS);
    }
    boolean worstShare = problem.get(OBJECTIVE).equals(WORST_SHARE);
    if (worstShare && problem.has(GAMMA)) {
      run.note("--gamma has no effect, as only --objective disparity uses it.");
    }
    if (groups.count() == 1 && !worstShare) {
      run.note(
          "There is only one group, so there is no disparity and the objective is the spread.");
    }
    Objective objective =
        worstShare
            ? Objective.WORST_SHARE
            : Objective.disparity(problem.graph().nodeCount(), groups.count(), problem.get(GAMMA));
    return new FairSpread(problem.graph(), Common.diffusion(problem), groups, objective);
  }

  private static void noteUnreachable(Run run, Groups groups, int[] unreachable) {
    if (unreachable.length > 0) {
      run.note(
          String.format(
              Locale.ROOT,
              "No allowed seed can reach the group '%s'%s, so the worst share is always 0.",
              groups.name(unreachable[0]),
              unreachable.length == 1 ? "" : " or " + (unreachable.length - 1) + " more"));
    }
  }

  private static void noteUnusedOptions(Problem problem, Run run) {
    for (Parameter<?> option : List.of(LAMBDA, KAPPA, PHASES)) {
      if (problem.has(option) && !problem.algorithm().equals("abris-t")) {
        run.note("--" + option.name() + " has no effect, as only abris-t uses it.");
      }
    }
  }

  private static AbrisT.Settings settings(Problem problem) {
    return new AbrisT.Settings(
        problem.epsilon().isPresent() ? StoppingRule.epsilon(problem, 1) : AbrisT.EPSILON,
        problem.get(LAMBDA),
        problem.get(KAPPA),
        !problem.get(PHASES).equals("second"),
        !problem.get(PHASES).equals("first"));
  }
}
