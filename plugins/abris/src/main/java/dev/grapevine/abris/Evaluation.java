package dev.grapevine.abris;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.engine.bounds.Moments;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.coverage.MaxCoverage;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.internal.simulation.RareRuns;
import dev.grapevine.engine.sampling.Grid;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.simulation.Cascade;
import dev.grapevine.engine.simulation.Simulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;

/** Scores given seeds by forward simulation, which shares no sampling code with a certificate. */
final class Evaluation {
  /** Plain greedy's pool grows until it hits this many samples for each seed, or gets too large. */
  private static final long HITS_PER_SEED = 1000;

  private static final long MOST_ENTRIES = 1 << 24;

  /** How many runs are played again to measure the objective's own variance. */
  private static final int REPLAYS = 1024;

  private final Problem problem;
  private final Run run;
  private final FairSpread model;
  private final int strata;

  Evaluation(Problem problem, Run run, FairSpread model) {
    this.problem = problem;
    this.run = run;
    this.model = model;
    strata = model.everyone() + 1;
  }

  Answer of(int[] seeds) {
    List<long[][]> added = Collections.synchronizedList(new ArrayList<>());
    List<Moments> moments =
        Simulation.play(
            run,
            "evaluate",
            problem.runs(),
            strata,
            () -> {
              long[][] own = counters(seeds.length);
              added.add(own);
              return player(seeds, own);
            });
    double[] shares = moments.stream().mapToDouble(Moments::mean).toArray();
    List<Interval> boxes =
        moments.stream().map(share -> share.interval(0, 1, problem.delta() / strata)).toList();
    Interval objective =
        new Interval(
            model.value(shares),
            CheckedShares.boxed(model, boxes, -1),
            CheckedShares.boxed(model, boxes, 1));
    return RareRuns.explain(
        model.answer(
            picks(seeds, added),
            objective,
            shares,
            1 - model.spread(shares) / widestSpread(seeds.length)),
        problem.runs(),
        standardError(seeds, model.best(shares), model.worst(shares)));
  }

  /** Zeros by seed and stratum, claimed until the evaluation ends. */
  private long[][] counters(int seeds) {
    run.reserve((long) Long.BYTES * seeds * (strata + 2));
    return new long[seeds][strata];
  }

  /** Measures each stratum's share, and counts the nodes that each seed adds to those before it. */
  private Simulation.Player player(int[] seeds, long[][] added) {
    Cascade cascade = new Cascade(run, model.graph(), model.diffusion());
    return (rng, shares) -> {
      cascade.clear();
      for (int seed = 0; seed < seeds.length; seed++) {
        long[] own = added[seed];
        int reached = cascade.size();
        cascade.seed(seeds[seed], rng);
        for (; reached < cascade.size(); reached++) {
          model.forEachStratum(
              cascade.node(reached),
              stratum -> {
                own[stratum]++;
                shares[stratum]++;
              });
        }
      }
      model.toShares(shares);
    };
  }

  private List<Pick> picks(int[] seeds, List<long[][]> added) {
    List<Pick> picks = new ArrayList<>();
    long[] reached = new long[strata];
    double[] shares = new double[strata];
    for (int seed = 0; seed < seeds.length; seed++) {
      double before = model.value(shares);
      for (long[][] part : added) {
        long[] row = part[seed];
        Arrays.setAll(reached, stratum -> reached[stratum] + row[stratum]);
      }
      Arrays.setAll(
          shares, stratum -> (double) reached[stratum] / problem.runs() / model.size(stratum));
      picks.add(Pick.seed(seeds[seed], model.value(shares) - before));
    }
    return picks;
  }

  /** The shares of one run rise and fall together, so their errors cannot simply be added. */
  private double standardError(int[] seeds, int best, int worst) {
    int runs = Math.min(problem.runs(), REPLAYS);
    Supplier<Simulation.Player> players =
        () -> {
          Simulation.Player player = player(seeds, counters(seeds.length));
          double[] shares = new double[strata];
          return (rng, value) -> {
            Arrays.fill(shares, 0);
            player.play(rng, shares);
            value[0] = model.spread(shares) - model.penalty() * (shares[best] - shares[worst]);
          };
        };
    return Simulation.play(run, "evaluate", runs, 1, players).get(0).standardError()
        * Math.sqrt((double) runs / problem.runs());
  }

  /** The simulated spread of as many seeds of plain greedy, chosen on reverse reachable sets. */
  private double widestSpread(int k) {
    if (k == 0) {
      return 0;
    }
    Graph graph = model.graph();
    MaxCoverage greedy =
        new MaxCoverage(run, graph.nodeCount(), Constraint.budget(k, NodeSet.EMPTY));
    Cover cover;
    try (Pool pool =
        run.pool(
            new Influence(model.diffusion(), Roots.all(graph)).sets(NodeSet.EMPTY), "widest")) {
      do {
        cover = greedy.cover(pool.growTo(Grid.atLeast(2.0 * pool.draws())));
      } while (cover.hit() < HITS_PER_SEED * Math.max(k, 20)
          && pool.blocks().stream().mapToLong(block -> block.values().length).sum() < MOST_ENTRIES);
    }
    int[] seeds = cover.picks().stream().mapToInt(Pick::node).sorted().toArray();
    return Cascade.evaluate(problem, run, model.diffusion(), seeds, node -> 1)
        .objective()
        .estimate();
  }
}
