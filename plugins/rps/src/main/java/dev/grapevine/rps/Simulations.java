package dev.grapevine.rps;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.engine.bounds.Moments;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.simulation.Adoptions;
import dev.grapevine.engine.simulation.Simulation;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** What forward simulation is used for: scoring given seeds, and Monte Carlo greedy. */
record Simulations(Run run, Eil eil) {
  private static final int FEWEST_RUNS_FOR_GAINS = 200;

  /** Plays each world with the campaign and without it. */
  Answer evaluate(Problem problem, int[] seeds) {
    Roads none = new Roads(run, eil, new int[0], Roads.EVERYWHERE);
    Roads campaign = new Roads(run, eil, seeds, Roads.EVERYWHERE);
    Adoptions.record(
        problem,
        run,
        eil.weights()::of,
        () -> {
          Race race = new Race(run, eil);
          return (rng, without, with) -> {
            long world = rng.nextLong();
            race.loss(world, none, without);
            race.loss(world, campaign, with);
          };
        });
    List<Moments> measures =
        Simulation.play(
            run,
            "evaluate",
            problem.runs(),
            2,
            () -> {
              Race race = new Race(run, eil);
              return (rng, measured) -> {
                long world = rng.nextLong();
                measured[1] = race.loss(world, none);
                // The two sums add their weights in different orders.
                measured[0] = Math.max(0, measured[1] - race.loss(world, campaign));
              };
            });
    double atStake =
        IntStream.range(0, eil.graph().nodeCount())
            .filter(node -> !eil.rumor().certain().contains(node))
            .mapToDouble(eil.weights()::of)
            .sum();
    List<Pick> picks = gains(seeds, problem.runs(), measures.get(0).mean());
    return eil.withBaseline(
        Simulation.answer(problem, picks, measures.get(0), 0, atStake), measures.get(1).mean());
  }

  /** The paper's MCGreedy (Budak, Agrawal and El Abbadi, 2011), with lazy evaluation. */
  int[] greedy(Constraint budget, int runs) {
    int[] candidates = IntStream.range(0, eil.graph().nodeCount()).filter(budget::allows).toArray();
    return new MonteCarloGreedy(run, runs, this::players)
        .choose(budget, candidates).stream().mapToInt(Pick::node).toArray();
  }

  /** Splits what the seeds save by what each adds to the ones before it, on fewer runs. */
  private List<Pick> gains(int[] seeds, int runs, double saved) {
    int fewer = Math.min(runs, Math.max(FEWEST_RUNS_FOR_GAINS, runs / (seeds.length + 1)));
    List<Pick> rough = new MonteCarloGreedy(run, fewer, this::players).addAll(seeds);
    double total = rough.stream().mapToDouble(Pick::gain).sum();
    double factor = total > 0 ? saved / total : 0;
    return rough.stream().map(pick -> Pick.seed(pick.node(), factor * pick.gain())).toList();
  }

  /** What is saved differs from minus the loss by a constant, which no gain depends on. */
  private Supplier<Simulation.Player> players(int[] seeds) {
    Roads campaign = new Roads(run, eil, seeds, Roads.EVERYWHERE);
    return () -> {
      Race race = new Race(run, eil);
      return (rng, measured) -> measured[0] = -race.loss(rng.nextLong(), campaign);
    };
  }
}
