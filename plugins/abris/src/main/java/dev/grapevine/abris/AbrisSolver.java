package dev.grapevine.abris;

import dev.grapevine.api.Family;
import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.internal.limits.Fallback;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.select.Constraint;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.pf4j.Extension;

/**
 * Fair influence maximization (Lin et al., "Fair influence maximization in large-scale social
 * networks based on attribute-aware reverse influence sampling", 2023) under independent cascade or
 * linear threshold: choose exactly k seeds to maximize the spread, less gamma times n times the gap
 * between the largest and the smallest share of a group reached.
 *
 * <p>That objective is neither monotone nor submodular, so no algorithm here promises a ratio in
 * advance. Each answer is certified afterwards instead. Time and memory grow with the number of
 * groups, as each has reverse reachable sets of its own.
 */
@Extension
public final class AbrisSolver implements Solver {
  private static final Parameter<Groups> GROUPS = Common.GROUPS.required();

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
          "nodes reached, less the disparity's cost",
          "--graph examples/sample/graph.txt --groups examples/sample/groups.csv -k 20",
          List.of(
              new Family.Algorithm(
                  "auto", "The best of several starts, then swaps over every seed"),
              new Family.Algorithm("abris-g", "Greedy for whichever group lags (Lin et al., 2023)"),
              new Family.Algorithm(
                  "abris-t", "Raise the worst share, then swap weak seeds (Lin et al., 2023)"),
              new Family.Algorithm("im", "Baseline: the widest spread, whatever the groups"),
              new Family.Algorithm("degree", "Baseline: the nodes with the most arcs out"),
              new Family.Algorithm("random", "Baseline: nodes drawn evenly")),
          List.of(
              Common.K,
              GROUPS,
              GAMMA,
              Common.MODEL,
              LAMBDA,
              KAPPA,
              PHASES,
              Common.EXCLUDE,
              Common.SEEDS));

  @Override
  public Family family() {
    return FAMILY;
  }

  @Override
  public Answer solve(Problem problem, Run run) {
    FairSpread model = model(problem, run);
    Constraint budget = Common.budget(problem, NodeSet.EMPTY);
    noteUnusedOptions(problem, run);
    Supplier<int[]> heuristic =
        problem.algorithm().equals("random")
            ? () -> Baselines.random(model.graph(), budget, run)
            : () -> Baselines.byDegree(model.graph(), budget);
    run.fallback(new Fallback(heuristic, model::unmeasured));
    int[] unreachable = model.unreachable(run, problem.get(Common.EXCLUDE));
    noteUnreachable(run, model.groups(), unreachable);
    FairSearch search = new FairSearch(run, model, budget);
    return switch (problem.algorithm()) {
      case "abris-g" -> {
        PaperRule rule =
            new PaperRule(
                problem, model, budget.k(), StoppingRule.epsilon(problem, 1), unreachable);
        yield search.solve(problem, new AbrisG(rule), rule);
      }
      case "abris-t" -> {
        AbrisT.Settings settings = settings(problem);
        PaperRule rule =
            new PaperRule(
                problem,
                model,
                budget.k(),
                Math.min(settings.epsilon(), AbrisT.PRELIMINARY_EPSILON),
                unreachable);
        yield search.solve(problem, new AbrisT(settings, rule), rule);
      }
      case "im" -> search.solve(problem, Hypergraph::widest, StoppingRule.precise(problem));
      case "degree", "random" -> search.offer(problem, heuristic.get());
      default -> search.solve(problem, new BestOfSwaps(), search.untilTarget(problem));
    };
  }

  @Override
  public Answer evaluate(Problem problem, Run run) {
    return new Evaluation(problem, run, model(problem, run))
        .of(problem.get(Common.SEEDS).toArray());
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
    if (groups.count() == 1) {
      run.note(
          "There is only one group, so there is no disparity and the objective is the spread.");
    }
    return new FairSpread(problem.graph(), Common.diffusion(problem), groups, problem.get(GAMMA));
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
