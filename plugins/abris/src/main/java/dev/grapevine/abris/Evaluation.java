package dev.grapevine.abris;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.coverage.MaxCoverage;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.internal.simulation.KeptRuns;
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
import java.util.Set;
import java.util.function.Supplier;

/** Scores given seeds by forward simulation, which shares no sampling code with a certificate. */
final class Evaluation {
  /** Plain greedy's pool grows until it hits this many samples for each seed, or gets too large. */
  private static final long HITS_PER_SEED = 1000;

  private static final long MOST_ENTRIES = 1 << 24;

  /** How many runs are played again to measure the objective's own variance. */
  private static final int REPLAYS = 1024;

  private static final double ROUNDING = 1e-6;

  private final Problem problem;
  private final Run run;
  private final FairSpread model;
  private final int shareCount;

  Evaluation(Problem problem, Run run, FairSpread model) {
    this.problem = problem;
    this.run = run;
    this.model = model;
    shareCount = model.everyone() + 1;
  }

  Answer of(int[] seeds) {
    Cascade.record(problem, run, model.diffusion(), seeds, node -> 1);
    List<long[][]> added = Collections.synchronizedList(new ArrayList<>());
    Cascades cascades =
        Cascades.play(
            run,
            model,
            seeds,
            "evaluate",
            problem.runs(),
            () -> {
              long[][] own = counters(seeds.length);
              added.add(own);
              return player(seeds, own);
            });
    Measured measured = cascades.measured(problem.delta());
    double[] shares = measured.shares();
    Answer answer =
        RareRuns.explain(
            model.answer(
                picks(seeds, added),
                measured.objective(),
                shares,
                1 - model.spread(shares) / widestSpread(seeds.length)),
            problem.runs(),
            standardError(seeds, Objective.best(shares), Objective.worst(shares)));
    return withPercentiles(answer, cascades);
  }

  /** The outcome of one cascade is the objective of the shares that it reached. */
  private Answer withPercentiles(Answer answer, Cascades cascades) {
    Answer described =
        KeptRuns.withPercentiles(
            answer,
            cascades.moments(),
            measures -> model.value(Arrays.copyOf(measures, shareCount)));
    double estimate = answer.objective().estimate();
    return model.objective().weighsGroups()
            && described.metrics().getOrDefault("p90", estimate) < estimate - ROUNDING
        ? described.withNote(
            "Most single cascades score below the objective. It compares the groups' average shares,"
                + " and chance makes the shares of one cascade less even.")
        : described;
  }

  /** Zeros by seed and share, claimed until the evaluation ends. */
  private long[][] counters(int seeds) {
    run.reserve((long) Long.BYTES * seeds * (shareCount + 2));
    return new long[seeds][shareCount];
  }

  /** Counts the nodes reached for each share, and those that each seed adds to those before it. */
  private Simulation.Player player(int[] seeds, long[][] added) {
    Cascade cascade = new Cascade(run, model.graph(), model.diffusion());
    return (rng, shares) -> {
      cascade.clear();
      for (int seed = 0; seed < seeds.length; seed++) {
        long[] own = added[seed];
        int reached = cascade.size();
        cascade.seed(seeds[seed], rng);
        for (; reached < cascade.size(); reached++) {
          model.forEachShare(
              cascade.node(reached),
              share -> {
                own[share]++;
                shares[share]++;
              });
        }
      }
    };
  }

  private List<Pick> picks(int[] seeds, List<long[][]> added) {
    List<Pick> picks = new ArrayList<>();
    long[] reached = new long[shareCount];
    double[] shares = new double[shareCount];
    for (int seed = 0; seed < seeds.length; seed++) {
      double before = model.value(shares);
      for (long[][] part : added) {
        long[] row = part[seed];
        Arrays.setAll(reached, share -> reached[share] + row[share]);
      }
      Arrays.setAll(shares, share -> (double) reached[share] / problem.runs() / model.size(share));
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
          double[] shares = new double[shareCount];
          return (rng, value) -> {
            Arrays.fill(shares, 0);
            player.play(rng, shares);
            model.toShares(shares);
            value[0] = model.objective().value(shares, best, worst);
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
    Problem withoutTables = problem.toBuilder().tables(Set.of()).build();
    return Cascade.evaluate(withoutTables, run, model.diffusion(), seeds, node -> 1)
        .objective()
        .estimate();
  }
}
