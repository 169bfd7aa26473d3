package dev.grapevine.abris;

import dev.grapevine.api.sampling.Rng;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983): each seed that may leave gives up its
 * place in turn, and a slot wins it with a chance that grows with the value.
 *
 * <p>One swap may shift a small group by far more than the gap between the shares, so on a sharp
 * objective hardly any swap gains. The chain therefore moves on a soft one, and corrects its bias
 * with a multiplier for each group and end, as an augmented Lagrangian does. Of all selections that
 * it passes, it keeps the best by the sharp objective.
 */
final class AnnealingChain {
  /** The first and the last temperature, as parts of what one seed is worth on average. */
  private static final double HOT = 0.06;

  private static final double COLD = 0.015;

  /** The first and the last softness, as parts of the sum of the groups' shares. */
  private static final double SOFT = 0.1;

  private static final double FIRM = 0.007;

  /** How far the multipliers follow the slopes in one sweep over the seeds. */
  private static final double LEARNING = 0.3;

  /** The scan of the slots runs on vectors, at this many for each entry of a change. */
  private static final int SCAN_SPEED = 3;

  /** Quantiles of Gumbel's law. The best of scores with such noise is a Boltzmann draw. */
  private static final double[] NOISE =
      IntStream.range(0, 1024)
          .mapToDouble(i -> -StrictMath.log(-StrictMath.log((i + 0.5) / 1024)))
          .toArray();

  private final Hypergraph hypergraph;
  private final SmoothObjective sharp;
  private final double usualShare;
  private final Rng rng;
  private final double[] scores;

  /** The multipliers, by which a group seems higher to the top and lower to the bottom. */
  private final double[] atTop;

  private final double[] atBottom;

  AnnealingChain(Hypergraph hypergraph, SmoothObjective sharp, double usualShare, Rng rng) {
    this.hypergraph = hypergraph;
    this.sharp = sharp;
    this.usualShare = usualShare;
    this.rng = rng;
    scores = new double[hypergraph.slotCount()];
    atTop = new double[hypergraph.model.everyone()];
    atBottom = new double[atTop.length];
  }

  /**
   * Moves the coverage through a part of the schedule, which runs from 0 to 1, and returns the best
   * slots on the way. It ends after touching about {@code work} entries, or after so many sweeps.
   */
  int[] run(Coverage coverage, double from, double to, double work, int sweeps) {
    int[] places = hypergraph.movable(coverage.slots());
    int[] best = coverage.slots();
    double most = Double.NEGATIVE_INFINITY;
    double scan = (double) scores.length * atTop.length / SCAN_SPEED;
    double done = 0;
    for (long turn = 1; done < 1 && places.length > 0; turn++) {
      hypergraph.run.checkpoint();
      int place = (int) (turn % places.length);
      int seed = places[place];
      places[place] = redraw(coverage, seed, from + done * (to - from));
      double value = places[place] == seed && turn > 1 ? most : sharp.value(coverage.shares());
      if (value > most) {
        most = value;
        best = coverage.slots();
      }
      done =
          Math.max((coverage.work() + scan * turn) / work, (double) turn / sweeps / places.length);
    }
    return best;
  }

  private int redraw(Coverage coverage, int seed, double time) {
    double softness = between(SOFT, FIRM, time) * usualShare * atTop.length;
    double temperature =
        between(HOT, COLD, time) * sharp.exact().most() * usualShare / coverage.size();
    double[] with = coverage.shares();
    coverage.remove(seed);
    score(coverage, with, new SmoothObjective(sharp.exact(), softness));
    double left = hypergraph.left(coverage.slots());
    int winner = seed;
    double best = scores[seed] + temperature * NOISE[rng.nextInt(NOISE.length)];
    double luckiest = temperature * NOISE[NOISE.length - 1];
    for (int slot = 0; slot < scores.length; slot++) {
      if (scores[slot] + luckiest > best
          && slot != seed
          && !coverage.contains(slot)
          && hypergraph.budget.cost(slot) <= left) {
        double score = scores[slot] + temperature * NOISE[rng.nextInt(NOISE.length)];
        if (score > best) {
          best = score;
          winner = slot;
        }
      }
    }
    coverage.add(winner);
    return winner;
  }

  /** Scores each slot at the levels of the selection with the seed, and moves the multipliers. */
  private void score(Coverage without, double[] with, SmoothObjective soft) {
    double softness = soft.softness();
    double[] raised = with.clone();
    double[] lowered = with.clone();
    for (int group = 0; group < atTop.length; group++) {
      raised[group] += softness * atTop[group];
      lowered[group] -= softness * atBottom[group];
    }
    double ceiling = soft.ceiling(raised);
    double floor = soft.floor(lowered);
    double[] shares = without.shares();
    double[] spread = without.gains(atTop.length);
    Arrays.setAll(scores, slot -> soft.exact().spread() * spread[slot]);
    double rate = LEARNING / (without.size() + 1);
    for (int group = 0; group < atTop.length; group++) {
      double lost = with[group] - shares[group];
      double over = raised[group] - ceiling;
      double under = floor - lowered[group];
      if (soft.exact().top() > 0) {
        charge(without.gains(group), 1, over - lost, soft.exact().top() / softness);
      }
      if (soft.exact().bottom() > 0 && under + lost > 0) {
        charge(without.gains(group), -1, under + lost, soft.exact().bottom() / softness);
      }
      atTop[group] += rate * (Math.max(0, over) / softness - atTop[group]);
      atBottom[group] += rate * (Math.max(0, under) / softness - atBottom[group]);
    }
  }

  /** Takes half the cost times the square of a positive excess from each slot's score. */
  private void charge(double[] gains, double sign, double excessWithout, double cost) {
    double[] sums = scores;
    for (int slot = 0; slot < sums.length; slot++) {
      double excess = sign * gains[slot] + excessWithout;
      // Twice the positive part, without a branch.
      excess += Math.abs(excess);
      sums[slot] -= cost / 8 * excess * excess;
    }
  }

  private static double between(double first, double last, double time) {
    return first * StrictMath.pow(last / first, time);
  }
}
