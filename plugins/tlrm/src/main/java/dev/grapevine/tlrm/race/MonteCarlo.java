package dev.grapevine.tlrm.race;

import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.bounds.Moments;
import dev.grapevine.engine.internal.victims.World;
import dev.grapevine.engine.simulation.Simulation;
import dev.grapevine.tlrm.model.Scenario;
import dev.grapevine.tlrm.report.Share;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Plays whole cascades forwards, for up to 63 campaigns in the same worlds. A world costs what the
 * two messages reach, and gives all of its victims at once.
 */
public final class MonteCarlo {
  /** The last lane plays the rumor alone. */
  public static final int MOST_CAMPAIGNS = Long.SIZE - 1;

  private static final long ALONE = 1L << MOST_CAMPAIGNS;

  // A stratum's measures: the first three are for the first campaign, and the others follow them.
  private static final int THREATENED = 0;
  private static final int SAVED = 1;
  private static final int LOST = 2;

  private final Run run;
  private final Scenario scenario;

  public MonteCarlo(Run run, Scenario scenario) {
    this.run = run;
    this.scenario = scenario;
  }

  /** What some campaigns avoid in the same worlds. */
  public record Outcomes(List<Moments> measures, int strata, int campaigns) {
    /** The loss that the first campaign avoids in a world. */
    public Moments first() {
      return measures.get(0);
    }

    /** The loss that the first campaign avoids in one stratum of a world. */
    public Moments saved(int stratum) {
      return measure(stratum, SAVED);
    }

    /** The loss that it leaves there. */
    public Moments lost(int stratum) {
      return measure(stratum, LOST);
    }

    /** The mean loss of each stratum with no campaign. */
    public double[] baseLosses() {
      return IntStream.range(0, strata).mapToDouble(i -> measure(i, THREATENED).mean()).toArray();
    }

    /** The mean loss that a campaign avoids in each stratum. */
    public double[] avoided(int campaign) {
      return IntStream.range(0, strata)
          .mapToDouble(
              i ->
                  measure(i, SAVED).mean()
                      + (campaign == 0 ? 0 : measure(i, LOST + campaign).mean()))
          .toArray();
    }

    public double total(int campaign) {
      return Arrays.stream(avoided(campaign)).sum();
    }

    /** How each stratum fares. The margins are those of the first campaign. */
    public List<Share> shares(int campaign) {
      double[] avoided = avoided(campaign);
      return IntStream.range(0, strata)
          .mapToObj(
              i ->
                  Share.simulated(measure(i, THREATENED), measure(i, SAVED), measure(i, LOST))
                      .avoiding(avoided[i]))
          .toList();
    }

    private Moments measure(int stratum, int measure) {
      return measures.get(row(stratum, campaigns) + measure);
    }
  }

  /** Plays the first worlds of a named stream, which are the same whenever the name is. */
  public Outcomes play(String name, int runs, List<int[]> campaigns) {
    int strata = scenario.strata().count();
    List<Moments> measures =
        Simulation.play(
            run, name, runs, row(strata, campaigns.size()), () -> new Player(campaigns));
    return new Outcomes(measures, strata, campaigns.size());
  }

  private static int row(int stratum, int campaigns) {
    return 1 + stratum * (LOST + campaigns);
  }

  private final class Player implements Simulation.Player {
    private final List<int[]> campaigns;
    private final World world = new World(scenario.graph(), scenario.rumor());
    private final Race race = new Race(world, scenario.tcic());

    Player(List<int[]> campaigns) {
      this.campaigns = campaigns;
      world.checkWith(run::checkpoint);
    }

    @Override
    public void play(Rng rng, double[] measures) {
      world.startForwards(rng.nextLong());
      Arrays.stream(scenario.rumor().sources()).forEach(world::place);
      int sources = world.size();
      race.reset();
      for (int lane = 0; lane < campaigns.size(); lane++) {
        for (int seed : campaigns.get(lane)) {
          race.seed(world.place(seed), 1L << lane);
        }
      }
      long lanes = Race.lanes(campaigns.size());
      race.playForwards(lanes | ALONE);
      for (int place = sources; place < world.size(); place++) {
        if ((race.misled(place) & ALONE) != 0) {
          count(world.node(place), lanes & ~race.misled(place), lanes, measures);
        }
      }
    }

    /** Campaigns agree on most nodes, so each counts only where it differs from the first. */
    private void count(int node, long saved, long lanes, double[] measures) {
      int row = row(scenario.strata().of(node), campaigns.size());
      double loss = scenario.losses().of(node);
      boolean byFirst = (saved & 1) != 0;
      measures[0] += byFirst ? loss : 0;
      measures[row + THREATENED] += loss;
      measures[row + (byFirst ? SAVED : LOST)] += loss;
      for (long differs = byFirst ? lanes & ~saved : saved; differs != 0; differs &= differs - 1) {
        measures[row + LOST + Long.numberOfTrailingZeros(differs)] += byFirst ? -loss : loss;
      }
    }
  }
}
