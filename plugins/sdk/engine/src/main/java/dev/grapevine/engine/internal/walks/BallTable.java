package dev.grapevine.engine.internal.walks;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.diffusion.Diffusion;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * For each in-degree, how many evenly drawn arcs are live: the balls of {@link CascadeArcs}, or the
 * one arc of linear threshold. A table turns 63 random bits into that count without a branch.
 */
public final class BallTable {
  /** The counts below this come straight from the table. */
  public static final int COMMON = 4;

  private static final int FRACTION_BITS = 55;
  private static final double MOST_BALLS = 32;

  /** For each degree, the quantiles at which the count reaches 1, 2, 3 and {@link #COMMON}. */
  private final long[] steps;

  private final double[] mean;
  private final double[] zero;

  private record ForCascade(Optional<BallTable> table) {}

  private record ForThreshold(Optional<BallTable> table) {}

  private BallTable(Diffusion diffusion, float[] probability) {
    steps = new long[COMMON * probability.length];
    mean = new double[probability.length];
    zero = new double[probability.length];
    for (int degree = 0; degree < probability.length; degree++) {
      int row = COMMON * degree;
      if (diffusion == Diffusion.LT || degree <= 1 || probability[degree] == 0) {
        Arrays.fill(steps, row, row + COMMON, Long.MAX_VALUE);
        steps[row] = bits(1 - (double) degree * probability[degree]);
        continue;
      }
      mean[degree] = -degree * StrictMath.log1p(-probability[degree]);
      if (mean[degree] <= Math.min(MOST_BALLS, degree)) {
        zero[degree] = StrictMath.exp(-mean[degree]);
        double mass = zero[degree];
        double below = 0;
        for (int count = 0; count < COMMON; mass *= mean[degree] / ++count) {
          below += mass;
          steps[row + count] = bits(below);
        }
      }
    }
  }

  /** The table, if a node's in-degree decides the probability of its arcs. */
  public static Optional<BallTable> of(Diffusion diffusion, Graph graph) {
    Supplier<Optional<BallTable>> build =
        () ->
            CascadeArcs.probabilityByDegree(graph.in())
                .map(byDegree -> new BallTable(diffusion, byDegree));
    return diffusion == Diffusion.IC
        ? graph.derived(ForCascade.class, unused -> new ForCascade(build.get())).table()
        : graph.derived(ForThreshold.class, unused -> new ForThreshold(build.get())).table();
  }

  /** The count for 63 random bits, or {@link #COMMON} if {@link #rareCount} must be asked. */
  public int count(int degree, long bits) {
    int row = COMMON * degree;
    return COMMON
        + (int)
            (((bits - steps[row]) >> 63)
                + ((bits - steps[row + 1]) >> 63)
                + ((bits - steps[row + 2]) >> 63)
                + ((bits - steps[row + 3]) >> 63));
  }

  /** The count for the same bits, or -1 if so many arcs are live that balls do not pay. */
  public int rareCount(int degree, long bits) {
    return zero[degree] == 0
        ? -1
        : CascadeArcs.poisson(mean[degree], zero[degree], Rng.unit(bits << 1));
  }

  /** A random fraction, for the places of the balls that these bits counted. */
  public static long places(long bits) {
    return Rng.hash(bits, 0) >>> (Long.SIZE - FRACTION_BITS);
  }

  /** The whole part of a fraction times a small degree: where a ball falls. */
  public static int arc(long scaled) {
    return (int) (scaled >>> FRACTION_BITS);
  }

  /** What remains of it, for the next ball. */
  public static long rest(long scaled) {
    return scaled & ((1L << FRACTION_BITS) - 1);
  }

  private static long bits(double quantile) {
    return (long) (Math.max(quantile, 0) * 0x1p63);
  }
}
