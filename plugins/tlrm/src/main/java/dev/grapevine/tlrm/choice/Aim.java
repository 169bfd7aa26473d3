package dev.grapevine.tlrm.choice;

import java.util.stream.IntStream;

/**
 * What {@link Greedy} maximizes: the sum, over the strata, of worth × share + pull × min(share,
 * goal). That is the avoided loss, the paper's truncated objective, or a mix of both.
 */
public record Aim(double[] worth, double[] pull, double[] goal) {
  public static Aim loss(Stakes stakes) {
    return new Aim(stakes.losses(), stakes.forWatched(0), stakes.forWatched(0));
  }

  /** Line 3 of Algorithm 1, up to a factor. */
  public static Aim saturation(Stakes stakes, double goal) {
    return new Aim(stakes.forWatched(0), stakes.forWatched(1), stakes.forWatched(goal));
  }

  /** Whether no stratum is below its goal. */
  public static boolean meets(double[] shares, double[] goals) {
    return IntStream.range(0, goals.length).allMatch(i -> shares[i] >= goals[i]);
  }

  /** What it gains when a stratum's share rises by {@code step}. */
  double gain(int stratum, double share, double step) {
    double room = goal[stratum] - share;
    return worth[stratum] * step + (room <= 0 ? 0 : pull[stratum] * (step < room ? step : room));
  }

  /** The most that a step can gain, at any share. */
  double mostGain(int stratum, double step) {
    return (worth[stratum] + pull[stratum]) * step;
  }
}
