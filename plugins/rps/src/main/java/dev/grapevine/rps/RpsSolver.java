package dev.grapevine.rps;

import dev.grapevine.api.Family;
import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.NodeTable;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.rps.model.Frontline;
import dev.grapevine.rps.model.Rumor;
import dev.grapevine.rps.model.Sources;
import dev.grapevine.rps.model.StandardModel;
import dev.grapevine.rps.sampling.Outbreak;
import dev.grapevine.rps.sampling.Victims;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.pf4j.Extension;

/**
 * Eventual influence limitation (Budak, Agrawal and El Abbadi, 2011) by reverse prevention sampling
 * (Simpson, Srinivasan and Thomo, "Reverse prevention sampling for misinformation mitigation in
 * social networks", 2020): choose k seeds of a truth campaign to maximize the expected weight of
 * the nodes that the rumor would have taken and now does not.
 *
 * <p>Both sides start together and move one arc a step; the truth crosses every arc. The objective
 * is then coverage of saviour sets, so greedy reaches 1 - 1/e of the optimum, and the dual bound
 * usually certifies far more. Finding a victim costs about n / sources node visits, and listing its
 * saviours at most one pass over the arcs.
 */
@Extension
public final class RpsSolver implements Solver {
  /** Bytes a node, for the hazards, the tables of roots and the roads of a few campaigns. */
  private static final long TABLE_BYTES = 80;

  private static final Parameter<NodeTable> SUSPECTS =
      Parameter.nodeTable(
              "suspects",
              "Each suspected source's independent chance of being one; they are never chosen",
              "chance")
          .atLeast(0)
          .atMost(1);

  private static final Parameter<String> TIES =
      Parameter.choice("ties", "Who wins a node that both sides reach at once", "truth", "rumor")
          .orElse("truth");

  private static final Parameter<Integer> SIMULATIONS =
      Parameter.integer("simulations", "For mc-greedy: the runs that estimate each gain")
          .atLeast(1)
          .orElse(500)
          .solveOnly();

  private static final Family FAMILY =
      new Family(
          "rps",
          "Stop a spreading rumor with a truth campaign",
          "nodes saved",
          "--graph examples/sample/graph.txt --rumor-file examples/sample/rumor.txt -k 5",
          List.of(
              new Family.Algorithm(
                  "auto", "Greedy on saviour sets, until the dual bound certifies the target"),
              new Family.Algorithm(
                  "rps",
                  "A sample size from a bound on the optimum (Simpson, Srinivasan and Thomo, 2020)"),
              new Family.Algorithm(
                  "mc-greedy", "Lazy greedy on forward simulations (Budak et al., 2011); slow"),
              new Family.Algorithm("degree", "Baseline: the nodes with the most arcs out"),
              new Family.Algorithm("proximity", "Baseline: the sources' likeliest neighbors"),
              new Family.Algorithm("random", "Baseline: nodes drawn evenly")),
          List.of(
              Common.K,
              Common.RUMOR,
              SUSPECTS,
              TIES,
              Common.MODEL,
              Common.WEIGHTS,
              Common.EXCLUDE,
              SIMULATIONS,
              Common.SEEDS));

  @Override
  public Family family() {
    return FAMILY;
  }

  @Override
  public Answer solve(Problem problem, Run run) {
    try (Run.Reservation unused = run.reserve(TABLE_BYTES * problem.graph().nodeCount())) {
      return choose(problem, run);
    }
  }

  private static Answer choose(Problem problem, Run run) {
    Graph graph = problem.graph();
    Rumor rumor = rumor(problem);
    IntToDoubleFunction weight = weight(problem, run);
    Constraint budget = Common.budget(problem, rumor.sources().possible());
    Victims victims = Outbreak.of(run, graph, rumor, weight).cheaper();
    if (victims.scale() == 0) {
      return Answer.nothingToGain(
              "There is nothing to save: the rumor can reach no node that counts.")
          .withMetric("baseline", 0);
    }
    Frontline frontline = new Frontline(run, graph, rumor, weight);
    PreventionSearch samples = new PreventionSearch(run, graph, rumor, victims, frontline, budget);
    Search search =
        switch (problem.algorithm()) {
          case "mc-greedy" ->
              new MonteCarloSearch(
                  samples,
                  frontline.likeliest(budget),
                  () ->
                      new Races(run, graph, rumor, weight)
                          .greedy(budget, problem.get(SIMULATIONS)));
          case "degree" -> samples.offering(Baselines.byDegree(graph, budget));
          case "proximity" -> samples.offering(frontline.likeliest(budget));
          case "random" -> samples.offering(Baselines.random(graph, budget, run));
          default -> samples;
        };
    StoppingRule rule =
        switch (problem.algorithm()) {
          case "auto" -> StoppingRule.target(problem);
          case "rps" -> {
            RpsRule own = new RpsRule(problem, budget.k(), victims.scale());
            samples.planFor(own.fewestVictims());
            yield StoppingRule.unlessTargeted(problem, own);
          }
          default -> StoppingRule.precise(problem);
        };
    return Anytime.solve(problem, run, search, samples.onceInformed(rule));
  }

  @Override
  public Answer evaluate(Problem problem, Run run) {
    Rumor rumor = rumor(problem);
    int[] seeds = Common.seedsAgainst(problem, rumor.sources().certain());
    for (int seed : seeds) {
      if (rumor.sources().possible().contains(seed)) {
        throw InputException.invalid(
            Common.SEEDS,
            "node '%s' is a suspect, so it cannot be a seed; take it out of --seeds",
            problem.graph().names().name(seed));
      }
    }
    return new Races(run, problem.graph(), rumor, weight(problem, run)).evaluate(problem, seeds);
  }

  private static Rumor rumor(Problem problem) {
    NodeSet known = problem.find(Common.RUMOR).orElse(NodeSet.EMPTY);
    if (known.isEmpty() && !problem.has(SUSPECTS)) {
      throw InputException.invalid(
          Common.RUMOR,
          "the rumor has no source; name some with --rumor or --rumor-file, or give --suspects");
    }
    double[] chances =
        problem
            .find(SUSPECTS)
            .map(table -> table.column(0, 0))
            .orElseGet(() -> new double[problem.graph().nodeCount()]);
    return new Rumor(
        new Sources(problem.graph(), node -> known.contains(node) ? 1 : chances[node]),
        StandardModel.of(Common.diffusion(problem)),
        problem.get(TIES).equals("rumor") ? 1 : 0);
  }

  private static IntToDoubleFunction weight(Problem problem, Run run) {
    return Common.weights(problem, run)
        .<IntToDoubleFunction>map(weights -> node -> weights[node])
        .orElse(node -> 1);
  }
}
