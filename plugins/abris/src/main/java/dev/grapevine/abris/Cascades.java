package dev.grapevine.abris;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.engine.bounds.Moments;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.simulation.Cascade;
import dev.grapevine.engine.simulation.Simulation;
import java.util.List;
import java.util.function.Supplier;

/**
 * A selection's forward cascades, each of which tries every member of every group.
 *
 * <p>The objective is the least, over the groups, of spread plus that group's part as the bottom,
 * less the part of the largest share. Neither is ever negative, and {@link Moments} bounds the
 * first from below without paying for its largest value. As with {@link Walks}, only the upper end
 * needs a union over the groups.
 *
 * @param moments of each share, and then of the first part for each group
 */
record Cascades(FairSpread model, double[] ownShares, List<Moments> moments) {
  /** A visit of a single cascade takes as long as this many of the interleaved reverse walks. */
  private static final double VISIT = 3;

  /** Starting and summing up a cascade takes as long as this many. */
  private static final double OVERHEAD = 16;

  /** About the visits of reverse walks that one cascade of this spread is worth. */
  static double cost(FairSpread model, double spread) {
    // A threshold takes a look at every arc out.
    double arcs = (double) model.graph().arcCount() / model.graph().nodeCount();
    return spread * VISIT * (model.diffusion() == Diffusion.LT ? 1 + arcs / 2 : 1)
        + OVERHEAD
        + model.everyone();
  }

  /** Plays cascades that skip dead arcs. Each name draws anew. */
  static Cascades play(Run run, FairSpread model, int[] seeds, String name, int runs) {
    return play(
        run,
        model,
        seeds,
        name,
        runs,
        () -> {
          Cascade cascade = Cascade.skipping(run, model.graph(), model.diffusion());
          return (rng, counts) -> {
            cascade.clear();
            for (int seed : seeds) {
              cascade.seed(seed, rng);
            }
            for (int i = 0; i < cascade.size(); i++) {
              model.forEachShare(cascade.node(i), share -> counts[share]++);
            }
          };
        });
  }

  /** Plays the runs of players that count the nodes reached for each share. */
  static Cascades play(
      Run run,
      FairSpread model,
      int[] seeds,
      String name,
      int runs,
      Supplier<Simulation.Player> counters) {
    int everyone = model.everyone();
    Supplier<Simulation.Player> players =
        () -> {
          Simulation.Player counter = counters.get();
          return (rng, measures) -> {
            counter.play(rng, measures);
            model.toShares(measures);
            for (int group = 0; group < everyone; group++) {
              measures[everyone + 1 + group] = asBottom(model, measures, group);
            }
          };
        };
    return new Cascades(
        model, model.ownShares(seeds), Simulation.play(run, name, runs, 2 * everyone + 1, players));
  }

  double[] shares() {
    return moments.stream().limit(ownShares.length).mapToDouble(Moments::mean).toArray();
  }

  /** The standard error of a share. */
  double error(int share) {
    return moments.get(share).standardError();
  }

  /** What so many runs would show, if they were like these. It serves to plan, and is no bound. */
  Cascades scaledTo(long runs) {
    double factor = (double) runs / moments.get(0).count();
    return new Cascades(
        model,
        ownShares,
        moments.stream()
            .map(one -> new Moments(runs, factor * one.sum(), factor * one.sumOfSquares()))
            .toList());
  }

  /** The interval holds except with probability {@code risk}. */
  Measured measured(double risk) {
    Objective objective = model.objective();
    // An interval spends half of its risk on each end, and only one end of each is used.
    double each = objective.top() > 0 ? risk : 2 * risk;
    double toLower = Walks.LOWER_PART * each;
    double toUpper = (1 - Walks.LOWER_PART) * each / model.everyone();
    double bottomLower = Double.POSITIVE_INFINITY;
    double bottomUpper = Double.POSITIVE_INFINITY;
    double topLower = 0;
    double topUpper = 0;
    for (int group = 0; group < model.everyone(); group++) {
      Moments bottom = moments.get(ownShares.length + group);
      double least = asBottom(model, ownShares, group);
      double most = objective.spread() + objective.bottom();
      bottomLower = Math.min(bottomLower, bottom.interval(least, most, toLower).lower());
      bottomUpper = Math.min(bottomUpper, bottom.interval(least, most, toUpper).upper());
      Moments share = moments.get(group);
      topUpper = Math.max(topUpper, share.interval(ownShares[group], 1, toLower).upper());
      topLower = Math.max(topLower, share.interval(ownShares[group], 1, toUpper).lower());
    }
    double[] shares = shares();
    return new Measured(
        shares,
        new Interval(
            objective.value(shares),
            bottomLower - objective.top() * topUpper,
            Math.min(objective.most(), bottomUpper - objective.top() * topLower)));
  }

  private static double asBottom(FairSpread model, double[] shares, int group) {
    return model.objective().spread() * shares[model.everyone()]
        + model.objective().bottom() * shares[group];
  }
}
