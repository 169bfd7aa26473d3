package dev.grapevine.engine.internal.victims;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Says that whole cascades, played forwards, score a selection more cheaply than victims do. That
 * is so where a victim's world is giant, or victims are hard to find.
 *
 * @param perDraw how many worlds take as much work as one draw of a victim
 * @param giant whether the rumor reaches much of what lies behind its victims
 * @param atStake no world loses more
 */
public record ForwardWorlds(double perDraw, boolean giant, double atStake) {
  private static final int TRIALS = 16;
  private static final int MOST_TRIAL_DRAWS = 1 << 11;

  /** No side of the trial goes on after this much work. */
  private static final long ENOUGH_WORK = 1 << 19;

  /** A victim's world of fewer places costs too little to think about. */
  private static final int SMALL_WORLD = 128;

  /** The relative variance that a campaign adds to that of the rumor's own size. */
  private static final double CAMPAIGN_VARIANCE = 0.25;

  /** Making a sample of a victim takes this many times the work of finding it. */
  private static final double SAMPLE_WORK = 8;

  /** A bound needs some hundreds of worlds, however costly they are. */
  private static final double FEWEST_PER_DRAW = 1 / 64.0;

  private static final int FEWEST_RUNS = 16;

  /** How many worlds are as much work as so many draws. */
  public int inPlaceOf(double draws) {
    return (int)
        Math.max(
            FEWEST_RUNS, Math.min(draws * Math.max(perDraw, FEWEST_PER_DRAW), Integer.MAX_VALUE));
  }

  /**
   * Tries both ways under independent cascade, with randomness that is the same for every request.
   */
  static Optional<ForwardWorlds> ifCheaper(Run run, Graph graph, Victims victims, double atStake) {
    Victims.Finder finder = victims.finder(graph);
    World world = finder.victim().world();
    world.checkWith(run::checkpoint);
    Rng rng = Rng.of(0, "forward trial", 0);
    int draws = 0;
    int found = 0;
    long finding = 0;
    long behind = 0;
    long misled = 0;
    for (; draws < MOST_TRIAL_DRAWS && found < TRIALS && world.work() < ENOUGH_WORK; draws++) {
      long before = world.work();
      boolean hasVictim = finder.draw(rng.nextLong());
      finding += world.work() - before;
      if (hasVictim) {
        found++;
        finder.victim().explore(Integer.MAX_VALUE);
        behind += finder.victim().explored();
        misled += spread(world, false);
      }
    }
    if (found == 0 || behind < (long) SMALL_WORLD * found) {
      return Optional.empty();
    }
    double victimWork = (double) world.work() / found;
    long before = world.work();
    double sum = 0;
    double squares = 0;
    int runs = 0;
    for (; runs < TRIALS && (runs < 2 || world.work() - before < ENOUGH_WORK); runs++) {
      world.startForwards(rng.nextLong());
      Arrays.stream(world.rumor().sources()).forEach(world::place);
      double size = spread(world, true);
      sum += size;
      squares += size * size;
    }
    double worldWork = (double) (world.work() - before) / runs;
    double variance = squares * runs / (sum * sum) - 1 + CAMPAIGN_VARIANCE;
    // Cascades that the trial never saw as large as a victim's show nothing about their variance.
    boolean cheaper = sum / runs >= misled / (4.0 * found) && worldWork * variance < victimWork;
    return cheaper
        ? Optional.of(
            new ForwardWorlds(
                SAMPLE_WORK * finding / (draws * worldWork), 4 * misled > behind, atStake))
        : Optional.empty();
  }

  /** How many places the sources reach, over the arcs that were drawn or else by drawing them. */
  private static int spread(World world, boolean drawing) {
    IntArrayList reached =
        IntArrayList.toList(IntStream.range(0, world.size()).filter(world::isSource));
    BitSet seen = new BitSet();
    for (int next = 0; next < reached.size(); next++) {
      int place = reached.getInt(next);
      int first = drawing ? world.drawOut(place) : world.firstOut(place);
      for (int arc = first; arc != World.NONE; arc = world.nextOut(arc)) {
        if (!seen.get(world.head(arc))) {
          seen.set(world.head(arc));
          reached.add(world.head(arc));
        }
      }
    }
    return reached.size();
  }
}
