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
import dev.grapevine.engine.Planning;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.host.internal.Certifiable;
import dev.grapevine.engine.internal.victims.EnoughVictims;
import dev.grapevine.engine.internal.victims.Outbreak;
import dev.grapevine.engine.internal.victims.Rumor;
import dev.grapevine.engine.internal.victims.Weights;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.simulation.Adoptions;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.pf4j.Extension;

/**
 * Eventual influence limitation (Budak, Agrawal and El Abbadi, 2011) by reverse prevention sampling
 * (Simpson, Srinivasan and Thomo, "Reverse prevention sampling for misinformation mitigation in
 * social networks", 2020): choose k seeds of a truth campaign to maximize the expected weight of
 * the nodes that the rumor would have taken and now does not.
 *
 * <p>Both sides start together and move one arc a step; the truth crosses every arc. The objective
 * is then coverage of saviour sets, so greedy reaches 1 - 1/e of the optimum, and the dual bound
 * usually certifies far more. A victim costs about as much as the rumor's way to it, and 64 of them
 * share one search for their saviours, of at most a pass over the arcs for each step.
 */
@Extension
public final class RpsSolver implements Solver, Certifiable {
  /** Bytes a node, for the tables of roots and the roads of a few campaigns. */
  private static final long TABLE_BYTES = 80;

  private static final Parameter<NodeTable> SUSPECTS =
      Parameter.nodeTable(
              "suspects",
              "Each suspected source's independent chance of being one; they are never chosen",
              "chance")
          .strict()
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
              Baselines.DEGREE,
              new Family.Algorithm("proximity", "Baseline: the sources' likeliest neighbors"),
              Baselines.RANDOM),
          Planning.after(
              Common.RUMOR,
              SUSPECTS,
              TIES,
              Common.MODEL,
              Common.WEIGHTS,
              SIMULATIONS,
              Common.SEEDS));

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
    Eil eil = eil(problem, run);
    return Planning.solve(
        problem,
        run,
        Planning.constraint(problem, eil.rumor().possible()),
        Outbreak.baseline(run, eil.graph(), eil.rumor(), eil.weights()),
        (sized, own, budget) -> solveUnder(sized, own, eil, budget));
  }

  private static Answer solveUnder(Problem problem, Run run, Eil eil, Constraint budget) {
    Graph graph = eil.graph();
    if (!Outbreak.mayReach(run, graph, eil.rumor(), node -> eil.weights().of(node) > 0)) {
      return Answer.nothingToGain(
              "There is nothing to save: the rumor can reach no node that counts.")
          .withMetric("baseline", 0);
    }
    Frontline frontline = new Frontline(run, eil);
    if (Baselines.canSolve(problem)) {
      return Baselines.solve(
          problem,
          run,
          budget,
          eil.weights().total(),
          (part, own, seeds) -> choose(part, own, eil, frontline, budget, () -> seeds));
    }
    Supplier<int[]> proximity = () -> frontline.likeliest(budget);
    Baselines.fallback(run, proximity, eil.weights().total());
    return choose(problem, run, eil, frontline, budget, proximity);
  }

  /** Runs one of the family's own algorithms, or else certifies the heuristic's seeds. */
  private static Answer choose(
      Problem problem,
      Run run,
      Eil eil,
      Frontline frontline,
      Constraint budget,
      Supplier<int[]> heuristic) {
    run.reserve(TABLE_BYTES * eil.graph().nodeCount());
    double target = StoppingRule.targetRatio(problem);
    PreventionSearch samples = new PreventionSearch(run, eil, frontline, budget, target);
    Search search =
        switch (problem.algorithm()) {
          case "auto", "rps" -> samples;
          case "mc-greedy" ->
              new MonteCarloSearch(
                  samples,
                  heuristic.get(),
                  () -> new Simulations(run, eil).greedy(budget, problem.get(SIMULATIONS)));
          default -> {
            int[] seeds = heuristic.get();
            yield round -> samples.offer(round, seeds);
          }
        };
    StoppingRule rule =
        switch (problem.algorithm()) {
          case "auto" -> StoppingRule.target(problem);
          case "rps" ->
              StoppingRule.unlessTargeted(
                  problem, new RpsRule(problem, budget.k(), samples.scale()));
          default -> StoppingRule.precise(problem);
        };
    return Anytime.solve(problem, run, search, new EnoughVictims(rule, samples::victims));
  }

  @Override
  public Answer evaluate(Problem problem, Run run) {
    Eil eil = eil(problem, run);
    int[] seeds = Common.seedsAgainst(problem, eil.rumor().certain());
    for (int seed : seeds) {
      if (eil.rumor().possible().contains(seed)) {
        throw InputException.invalid(
            Common.SEEDS,
            "node '%s' is a suspect, so it cannot be a seed; take it out of --seeds",
            problem.graph().names().name(seed));
      }
    }
    return Planning.evaluated(problem, run, new Simulations(run, eil).evaluate(problem, seeds));
  }

  private static Eil eil(Problem problem, Run run) {
    NodeSet known = problem.find(Common.RUMOR).orElse(NodeSet.EMPTY);
    if (known.isEmpty() && !problem.has(SUSPECTS)) {
      throw InputException.invalid(
          Common.RUMOR,
          "the rumor has no source; name some with --rumor or --rumor-file, or give --suspects");
    }
    Diffusion diffusion = Common.diffusion(problem);
    Rumor rumor = Rumor.from(known, diffusion);
    if (problem.has(SUSPECTS)) {
      double[] chances = problem.get(SUSPECTS).column(0, 0);
      Arrays.stream(known.toArray()).forEach(source -> chances[source] = 1);
      rumor = Rumor.fromSuspects(chances, diffusion);
    }
    return new Eil(
        problem.graph(),
        rumor,
        Common.weights(problem, run).map(Weights::of).orElse(Weights.even(problem.graph())),
        problem.get(TIES).equals("rumor") ? 1 : 0);
  }
}
