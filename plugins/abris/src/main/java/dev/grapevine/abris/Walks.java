package dev.grapevine.abris;

import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.sampling.Grid;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Measures a selection by reverse walks that end at the first seed, and stores none. A rough idea
 * of the shares decides how many each stratum gets: most go to the groups that may be at an end.
 *
 * <p>The objective is the least, over pairs of a top and a bottom group, of a linear function of
 * the strata's hit rates, which one {@link SignedBet} bounds. The least of the pairs' lower bounds
 * is wrong only if that of the truly extreme pair is, and that pair is fixed before the walks. So
 * the lower end needs no union over groups. The upper end pays for one over all pairs.
 */
final class Walks {
  /** The part of the risk that the lower end takes, on which the certified ratio rests. */
  static final double LOWER_PART = 0.9;

  /** The rough shares may be off by this many of their standard errors. */
  private static final double DOUBT = 3;

  /** A margin is about this many standard errors of one share. */
  private static final double MARGIN = 3;

  private static final double LEAST_PART = 1.0 / 16;

  private final Strata strata;
  private final Objective objective;
  private final NodeSet seeds;
  private final double[] rough;
  private final double[] exact;
  private final double[] guesses;
  private final long[] draws;

  /** Counts the hits among the first samples of a stratum's sampler. */
  @FunctionalInterface
  interface Tally {
    long hits(Sampler sampler, int stratum, long draws);
  }

  /**
   * Plans about this many walks in all.
   *
   * @param rough the shares, which are off by about {@code error}
   */
  Walks(Strata strata, int[] seeds, double[] rough, double error, double total) {
    this.strata = strata;
    this.seeds = NodeSet.of(seeds);
    this.rough = rough;
    objective = strata.model.objective();
    exact = strata.exactShares(seeds);
    guesses = strata.byStratum(rough);
    Arrays.setAll(
        guesses,
        i ->
            strata.scale(i) == 0
                ? 0
                : Math.max(0, Math.min(1, (guesses[i] - exact[i]) / strata.scale(i))));
    draws = new long[strata.count()];
    Arrays.fill(draws, Grid.atLeast(total / draws.length));
    double[] parts = new double[draws.length];
    Arrays.setAll(parts, i -> strata.scale(i) == 0 ? 0 : part(i, DOUBT * error));
    double sum = Arrays.stream(parts).sum();
    Arrays.setAll(draws, i -> parts[i] == 0 ? 0 : Grid.atLeast(total * parts[i] / sum));
  }

  /**
   * How much a group matters to the objective's two ends, from 0 to 1.
   *
   * @param doubt a group this near an end counts as at it
   * @param margin a group this much further counts half
   */
  static double nearness(
      Objective objective, double[] shares, int group, double doubt, double margin) {
    if (!objective.weighsGroups() || group == shares.length - 1) {
      return 0;
    }
    double distance = shares[group] - shares[Objective.worst(shares)];
    if (objective.top() > 0) {
      distance = Math.min(distance, shares[Objective.best(shares)] - shares[group]);
    }
    return distance <= doubt ? 1 : margin / (margin + distance - doubt);
  }

  /** About the standard error of a stratum's share. */
  double error(int stratum) {
    return draws[stratum] == 0
        ? 0
        : strata.scale(stratum) * Math.sqrt(variance(stratum) / draws[stratum]);
  }

  /** About how far the lower end will lie below the estimate. */
  double margin(double risk) {
    SignedBet bet = bet(LOWER_PART * risk);
    return 2 * bet.allowance();
  }

  long hits(int stratum, Tally tally) {
    return draws[stratum] == 0
        ? 0
        : tally.hits(strata.get(stratum).hits(seeds), stratum, draws[stratum]);
  }

  /** A stratum's share, given its hits. */
  double share(int stratum, long hits) {
    return exact[stratum] + strata.scale(stratum) * hits / Math.max(1, draws[stratum]);
  }

  /** Walks in every stratum. The interval holds except with probability {@code risk}. */
  Measured measure(Tally tally, double risk) {
    long[] hits = IntStream.range(0, draws.length).mapToLong(i -> hits(i, tally)).toArray();
    double[] shares =
        strata.toShares(
            IntStream.range(0, hits.length).mapToDouble(i -> share(i, hits[i])).toArray());
    double pairs = Math.pow(strata.model.everyone(), objective.top() > 0 ? 2 : 1);
    return new Measured(
        shares,
        new Interval(
            objective.value(shares),
            Math.max(objective.least(), leastPair(hits, -1, bet(LOWER_PART * risk))),
            Math.min(objective.most(), leastPair(hits, 1, bet((1 - LOWER_PART) * risk / pairs)))));
  }

  private double part(int stratum, double doubt) {
    double near =
        Math.max(LEAST_PART, nearness(objective, rough, stratum, doubt, MARGIN * error(stratum)));
    // A share that the objective ignores is still reported.
    return Math.max(
        base(stratum) + near * objective.bottom(), LEAST_PART * objective.most() / draws.length);
  }

  /** What a stratum's share counts in the objective if it is at neither end. */
  private double base(int stratum) {
    return objective.spread() * strata.spreadPart(stratum);
  }

  private double variance(int stratum) {
    return guesses[stratum] * (1 - guesses[stratum]) + 1.0 / draws[stratum];
  }

  /** The bet that suits the pair which looks extreme. It depends on no walk. */
  private SignedBet bet(double risk) {
    int top = Objective.best(rough);
    int worst = Objective.worst(rough);
    int bottom = worst == top ? (top + 1) % strata.model.everyone() : worst;
    double variance = 0;
    double largest = 0;
    for (int i = 0; i < draws.length; i++) {
      double weight =
          base(i) - (i == top ? objective.top() : 0) + (i == bottom ? objective.bottom() : 0);
      variance += weight * weight * error(i) * error(i);
      largest =
          Math.max(largest, stake(i, base(i) + Math.max(objective.top(), objective.bottom())));
    }
    return SignedBet.on(variance, largest, risk);
  }

  private double stake(int stratum, double weight) {
    return draws[stratum] == 0 ? 0 : weight * strata.scale(stratum) / draws[stratum];
  }

  /** The least of all pairs' lower (side -1) or upper (side 1) bounds. */
  private double leastPair(long[] hits, int side, SignedBet bet) {
    double[] plain = bounds(hits, side, bet, this::base);
    double[] atTop = bounds(hits, side, bet, i -> base(i) - objective.top());
    double[] atBottom = bounds(hits, side, bet, i -> base(i) + objective.bottom());
    int groups = strata.model.everyone();
    double least = Double.POSITIVE_INFINITY;
    for (int bottom = 0; bottom < groups; bottom++) {
      // Where the top counts there are several groups, and some two of them are extreme.
      double ofTop = objective.top() > 0 ? Double.POSITIVE_INFINITY : 0;
      for (int top = 0; top < groups; top++) {
        ofTop = top == bottom ? ofTop : Math.min(ofTop, atTop[top] - plain[top]);
      }
      least = Math.min(least, ofTop + atBottom[bottom] - plain[bottom]);
    }
    return Arrays.stream(plain).sum() + least + side * bet.allowance();
  }

  /** What each stratum adds to a bound, if its share has this weight. */
  private double[] bounds(long[] hits, int side, SignedBet bet, IntToDoubleFunction weights) {
    double[] bounds = new double[hits.length];
    for (int i = 0; i < hits.length; i++) {
      double weight = weights.applyAsDouble(i);
      double stake = side * stake(i, weight);
      double terms =
          hits[i] * bet.term(stake, 1, guesses[i])
              + (draws[i] - hits[i]) * bet.term(stake, 0, guesses[i]);
      bounds[i] = weight * (exact[i] + strata.scale(i) * guesses[i]) + side * terms;
    }
    return bounds;
  }
}
