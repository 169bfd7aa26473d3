package dev.grapevine.tlrm.model;

import dev.grapevine.engine.internal.victims.Outbreak;
import dev.grapevine.engine.internal.victims.Victims;
import dev.grapevine.engine.internal.victims.Weights;
import dev.grapevine.engine.sampling.Grid;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * Plans draws that give each group a wanted number of victims.
 *
 * <p>Victims drawn by loss would leave the share of a group with little to lose to chance. These
 * draws multiply each group's losses by a factor of its own. Within a group a victim is still drawn
 * by its loss, so it is saved with the chance of the group's share, whichever draw it came from.
 */
public record GroupDraws(Scenario scenario, Outbreak outbreak) {
  /**
   * The victims that tell a share well enough to choose by, and those that tell it to a percent.
   */
  private static final double LEAST_WANTED = 256;

  private static final double MOST_WANTED = 4096;

  /** What may be drawn for rarely reached groups, however small the main pool is. */
  private static final double SPARE_DRAWS = 1 << 14;

  /** Even along a potential of their own, so many walks are drawn for each victim. */
  private static final double WALKS_PER_VICTIM = 4;

  /**
   * A way to draw, and how often.
   *
   * @param factors by stratum, what its losses are multiplied by
   */
  public record Draws(Victims victims, long count, double[] factors) {
    /** Their {@link Exposure#rates}. */
    public double[] rates() {
      return Arrays.stream(factors).map(factor -> factor / victims.scale() * count).toArray();
    }

    public Draws withCount(long other) {
      return new Draws(victims, other, factors);
    }
  }

  /** So many draws by the plain losses. */
  public Draws byLoss(long count) {
    double[] factors = new double[scenario.strata().count()];
    Arrays.fill(factors, 1);
    return new Draws(outbreak.victims(), count, factors);
  }

  /** The most draws that are worth making beside a main pool of this size. */
  public static double affordable(long mainDraws) {
    return Math.max((double) mainDraws, Math.min(16.0 * mainDraws, SPARE_DRAWS));
  }

  /** How many victims every group should have, beside a main pool with so many in all. */
  public double usual(double mainVictims) {
    double fairPart = mainVictims * Math.min(1.0 / 32, 1.0 / scenario.strata().count());
    return Math.min(MOST_WANTED, Math.max(fairPart, Math.min(LEAST_WANTED, mainVictims / 16)));
  }

  /**
   * Draws for the groups that were seen and lack victims, if any do. Where that would take too
   * many, the rarest groups get fewer.
   *
   * @param lacking by stratum, how many victims it should get
   * @param known all that has been seen, for how often the rumor reaches each group
   */
  public Optional<Draws> topUp(IntToDoubleFunction lacking, Exposure known, double affordable) {
    Strata strata = scenario.strata();
    int[] groups =
        Arrays.stream(strata.atRisk())
            .filter(group -> known.reached()[group] > 0 && lacking.applyAsDouble(group) > 0)
            .toArray();
    if (groups.length == 0) {
      return Optional.empty();
    }
    double[] losses = known.baseLosses();
    double[] factors = new double[strata.count()];
    Arrays.stream(groups)
        .forEach(group -> factors[group] = lacking.applyAsDouble(group) / losses[group]);
    double enough = WALKS_PER_VICTIM * Arrays.stream(groups).mapToDouble(lacking).sum();
    Victims victims = outbreak.tailored(weights(factors), enough, affordable);
    if (victims.scale() <= 4 * Math.max(affordable, enough)) {
      return Optional.of(new Draws(victims, Grid.atLeast(victims.scale()), factors));
    }
    for (int group : groups) {
      // Forced paths serve all groups at the main scale, and random roots each at its own stake.
      double scale = Math.min(outbreak.victims().scale(), groups.length * strata.stake(group));
      factors[group] = Math.min(affordable / scale, factors[group]);
    }
    victims = outbreak.reweighted(weights(factors));
    return Optional.of(
        new Draws(victims, Grid.atLeast(Math.min(victims.scale(), 2 * affordable)), factors));
  }

  /** The most draws that are worth making for the groups at risk that were never seen, if any. */
  public Optional<Draws> search(Exposure known, double affordable) {
    Strata strata = scenario.strata();
    int[] unseen =
        Arrays.stream(strata.atRisk()).filter(group -> known.reached()[group] == 0).toArray();
    if (unseen.length == 0) {
      return Optional.empty();
    }
    double[] factors = new double[strata.count()];
    // No draw so far gave a victim, so to give some takes many times their rate.
    Arrays.stream(unseen).forEach(group -> factors[group] = LEAST_WANTED * known.rates()[group]);
    Victims victims = outbreak.tailored(weights(factors), affordable, affordable);
    return Optional.of(new Draws(victims, Grid.atLeast(affordable), factors));
  }

  private Weights weights(double[] factors) {
    double[] weights = new double[scenario.graph().nodeCount()];
    Arrays.setAll(
        weights, node -> scenario.losses().of(node) * factors[scenario.strata().of(node)]);
    return Weights.of(weights);
  }
}
