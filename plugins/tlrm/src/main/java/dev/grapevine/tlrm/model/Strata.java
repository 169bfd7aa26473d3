package dev.grapevine.tlrm.model;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.engine.internal.victims.Outbreak;
import dev.grapevine.engine.internal.victims.Rumor;
import dev.grapevine.engine.internal.victims.Victims;
import dev.grapevine.engine.internal.victims.Weights;
import dev.grapevine.engine.sampling.Grid;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The groups as strata of victims. Stratum g is group g, and the last holds the nodes of no group.
 *
 * <p>Victims drawn by loss would leave the share of a group with little to lose to chance. So such
 * groups get a top-up of their own, which never bounds anything. A share is the part of a group's
 * victims that are saved, and so is estimated from both kinds alike.
 */
public final class Strata {
  /** More victims than this would sharpen a share by less than a percent. */
  private static final double MOST_WANTED = 4096;

  private static final double LEAST_WANTED = 256;

  /** What a top-up may draw for rarely reached groups, however small the main pool is. */
  private static final double SPARE_DRAWS = 1 << 14;

  /** Extra draws, with their {@link Exposure#rates}. */
  public record TopUp(Victims victims, long draws, double[] rates) {}

  /**
   * What some draws have seen of each stratum.
   *
   * @param rates how many victims they give on average for each unit of its expected loss
   * @param reached how many they gave
   */
  public record Exposure(double[] rates, double[] reached) {
    public Exposure plus(Exposure other) {
      return new Exposure(sum(rates, other.rates), sum(reached, other.reached));
    }

    /** What to expect of draws with other rates. */
    public Exposure scaledTo(double[] others) {
      double[] expected = baseLosses();
      Arrays.setAll(expected, stratum -> expected[stratum] * others[stratum]);
      return new Exposure(others, expected);
    }

    /** Each stratum's expected loss with no campaign. */
    public double[] baseLosses() {
      return IntStream.range(0, rates.length).mapToDouble(i -> reached[i] / rates[i]).toArray();
    }

    private static double[] sum(double[] left, double[] right) {
      return IntStream.range(0, left.length).mapToDouble(i -> left[i] + right[i]).toArray();
    }
  }

  private final Groups groups;
  private final int nodeCount;
  private final Weights losses;
  private final double[] stake;
  private final BitSet isExposed = new BitSet();
  private final BitSet isAtRisk = new BitSet();

  Strata(Run run, Graph graph, Rumor rumor, Groups groups, Weights losses) {
    this.groups = groups;
    this.losses = losses;
    nodeCount = graph.nodeCount();
    stake = new double[groups.count() + 1];
    Arrays.setAll(
        stake,
        group ->
            group == groups.count()
                ? 0
                : Arrays.stream(groups.members(group)).mapToDouble(losses::of).sum());
    int[] open = {groups.count()};
    // The search ends once every group is known to be at risk, which is usually near the sources.
    Outbreak.mayReach(
        run,
        graph,
        rumor,
        node -> {
          int stratum = of(groups, node);
          isExposed.set(stratum);
          if (stratum < groups.count() && losses.of(node) > 0 && !isAtRisk.get(stratum)) {
            isAtRisk.set(stratum);
            open[0]--;
          }
          return open[0] == 0;
        });
  }

  public static int of(Groups groups, int node) {
    int group = groups.count() == 0 ? -1 : groups.groupOf(node);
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

  /** Whether the rumor can reach a member of the group. */
  public boolean isExposed(int group) {
    return isExposed.get(group);
  }

  /** Whether the stratum is a group that can lose something, and so has a share. */
  public boolean isAtRisk(int stratum) {
    return isAtRisk.get(stratum);
  }

  /** The {@link Exposure#rates} of so many draws by loss. */
  public double[] rates(Outbreak outbreak, long draws) {
    double[] rates = new double[count()];
    Arrays.fill(rates, draws / outbreak.victims().scale());
    return rates;
  }

  /**
   * The victims that the groups lack beside a main pool, if any do.
   *
   * @param known all that has been seen, for how often the rumor reaches each group
   * @param had the victims that count towards what is wanted
   */
  public Optional<TopUp> topUp(Outbreak outbreak, long mainDraws, Exposure known, Exposure had) {
    double mainReached = Arrays.stream(known.scaledTo(rates(outbreak, mainDraws)).reached()).sum();
    double fairPart = mainReached * Math.min(1.0 / 32, 1.0 / count());
    double wanted =
        Math.min(MOST_WANTED, Math.max(fairPart, Math.min(LEAST_WANTED, mainReached / 16)));
    int[] lacking =
        IntStream.range(0, count()).filter(i -> isAtRisk(i) && had.reached()[i] < wanted).toArray();
    if (lacking.length == 0) {
      return Optional.empty();
    }
    double most = Math.max((double) mainDraws, Math.min(16.0 * mainDraws, SPARE_DRAWS));
    double[] needed = new double[count()];
    for (int group : lacking) {
      double loss = (known.reached()[group] + 0.1) / known.rates()[group];
      // Forced paths serve all groups at the main scale, and random roots each at its own stake.
      double scale = Math.min(outbreak.victims().scale(), lacking.length * stake[group]);
      needed[group] = Math.min(most / scale, (wanted - had.reached()[group]) / loss);
    }
    double[] weights = new double[nodeCount];
    Arrays.setAll(weights, node -> losses.of(node) * needed[of(node)]);
    Victims extra = outbreak.reweighted(Weights.of(weights));
    long draws = Grid.atLeast(Math.min(extra.scale(), 2 * most));
    return Optional.of(
        new TopUp(
            extra, draws, Arrays.stream(needed).map(own -> own / extra.scale() * draws).toArray()));
  }
}
