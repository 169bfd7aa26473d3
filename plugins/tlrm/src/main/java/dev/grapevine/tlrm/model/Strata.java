package dev.grapevine.tlrm.model;

import dev.grapevine.api.parameter.Groups;
import dev.grapevine.engine.sampling.Grid;
import dev.grapevine.engine.sampling.Roots;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The groups as strata of roots. Stratum g is group g, and the last holds the nodes of no group.
 *
 * <p>Roots drawn by loss would leave the share of a group with little to lose to chance. So such
 * groups get a top-up of roots of their own, which never bounds anything. A share is the part of a
 * group's reached roots that are saved, and so is estimated from both kinds alike.
 */
public final class Strata {
  /** More reached roots than this would sharpen a share by less than a percent. */
  private static final double MOST_WANTED = 4096;

  private static final double LEAST_WANTED = 256;

  /** What a top-up may draw for rarely reached groups, however small the main pool is. */
  private static final double SPARE_DRAWS = 1 << 18;

  /** Extra roots, of which {@code expected} fall into each stratum on average. */
  public record TopUp(Roots roots, long draws, double[] expected) {}

  /** By stratum, how many roots were drawn on average, and how many of them the rumor reached. */
  public record Exposure(double[] draws, double[] reached) {
    public Exposure plus(Exposure other) {
      return new Exposure(sum(draws, other.draws), sum(reached, other.reached));
    }

    /** What to expect of this many draws in each stratum. */
    public Exposure scaledTo(double[] others) {
      double[] expected = new double[others.length];
      Arrays.setAll(expected, stratum -> others[stratum] * rate(stratum));
      return new Exposure(others, expected);
    }

    double rate(int stratum) {
      return draws[stratum] == 0 ? 0 : reached[stratum] / draws[stratum];
    }

    private static double[] sum(double[] left, double[] right) {
      return IntStream.range(0, left.length).mapToDouble(i -> left[i] + right[i]).toArray();
    }
  }

  private final Groups groups;
  private final int[] exposed;
  private final double[] losses;
  private final Roots roots;
  private final double[] stake;

  Strata(Groups groups, int[] exposed, double[] losses) {
    this.groups = groups;
    this.exposed = exposed;
    this.losses = losses;
    roots = Roots.weighted(exposed, losses);
    stake = new double[groups.count() + 1];
    for (int node : exposed) {
      stake[of(node)] += losses[node];
    }
  }

  public static int of(Groups groups, int node) {
    int group = groups.groupOf(node);
    return group < 0 ? groups.count() : group;
  }

  public int of(int node) {
    return of(groups, node);
  }

  public int count() {
    return stake.length;
  }

  public Groups groups() {
    return groups;
  }

  /** All roots, in proportion to their loss. */
  public Roots roots() {
    return roots;
  }

  /** Whether the stratum is a group that can lose something, and so has a share. */
  public boolean isAtRisk(int stratum) {
    return stratum < groups.count() && stake[stratum] > 0;
  }

  /** How many of that many {@link #roots} fall into each stratum on average. */
  public double[] expected(long draws) {
    return Arrays.stream(stake).map(own -> own / roots.total() * draws).toArray();
  }

  /** Each stratum's expected loss with no campaign. */
  public double[] baseLosses(Exposure exposure) {
    return IntStream.range(0, count()).mapToDouble(i -> stake[i] * exposure.rate(i)).toArray();
  }

  /**
   * The roots that the groups lack beside a main pool, if any do.
   *
   * @param known all that has been seen, for how often the rumor reaches each group
   * @param had the roots that count towards what is wanted
   */
  public Optional<TopUp> topUp(long mainDraws, Exposure known, Exposure had) {
    double mainReached = Arrays.stream(known.scaledTo(expected(mainDraws)).reached()).sum();
    double fairPart = mainReached * Math.min(1.0 / 32, 1.0 / count());
    double wanted =
        Math.min(MOST_WANTED, Math.max(fairPart, Math.min(LEAST_WANTED, mainDraws / 128.0)));
    int[] lacking =
        IntStream.range(0, count()).filter(i -> isAtRisk(i) && had.reached()[i] < wanted).toArray();
    if (lacking.length == 0) {
      return Optional.empty();
    }
    double most =
        Math.max(2.0 * mainDraws, Math.min(16.0 * mainDraws, SPARE_DRAWS)) / lacking.length;
    double[] needed = new double[count()];
    for (int group : lacking) {
      double rate = (known.reached()[group] + 0.1) / (known.draws()[group] + 1);
      needed[group] = Math.min(most, (wanted - had.reached()[group]) / rate);
    }
    double[] weights = new double[losses.length];
    for (int node : exposed) {
      weights[node] = losses[node] == 0 ? 0 : losses[node] / stake[of(node)] * needed[of(node)];
    }
    Roots extra = Roots.weighted(exposed, weights);
    long draws = Grid.atLeast(extra.total());
    return Optional.of(
        new TopUp(
            extra, draws, Arrays.stream(needed).map(own -> own / extra.total() * draws).toArray()));
  }
}
