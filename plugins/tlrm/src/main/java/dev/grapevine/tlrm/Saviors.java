package dev.grapevine.tlrm;

import dev.grapevine.engine.internal.victims.Labels;
import dev.grapevine.engine.internal.victims.Victim;
import dev.grapevine.engine.internal.victims.World;
import dev.grapevine.tlrm.race.Deadlines;
import dev.grapevine.tlrm.race.Race;
import dev.grapevine.tlrm.race.Timing;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Finds the nodes that save a victim on their own: the paper's lower set. It serves only to choose,
 * so in a large world it may be rough.
 *
 * <p>With no window, a node surely does if its truth beats the rumor all the way to a bottleneck: a
 * node that every path of the rumor crosses. The other nodes of the {@link PathCuts} are raced.
 */
final class Saviors {
  /** Nodes are raced only until this many arcs have been played. */
  private static final int RACED_ARCS = 1 << 11;

  private static final int OFF_PATH = -1;
  private static final int EXPLORED = -2;

  private final World world;
  private final PathCuts cuts;
  private final Timing timing;
  private final RumorTimes unopposed;
  private final boolean hasWindows;
  private final Race race;
  private final Deadlines deadlines;
  private final Labels step = new Labels(OFF_PATH);
  private final Labels isSavior = new Labels(0);
  private final IntArrayList stack = new IntArrayList();
  private final IntArrayList doubtful = new IntArrayList();

  Saviors(World world, Tcic tcic, PathCuts cuts) {
    this.world = world;
    this.cuts = cuts;
    timing = new Timing(world, tcic);
    unopposed = cuts.unopposed();
    hasWindows = tcic.windows().longest() > 0;
    race = new Race(world, tcic);
    deadlines = new Deadlines(world);
  }

  boolean contains(int place) {
    return isSavior.get(place) != 0;
  }

  /**
   * Finds the saviors among the places of the first cut, while its path is the present one.
   *
   * @param besieged whether the rumor is taken to reach every place whose arcs were not drawn
   */
  void find(IntArrayList cut, boolean besieged) {
    findSure(besieged);
    isSavior.clear();
    doubtful.clear();
    int affordable = besieged ? 0 : Long.SIZE * (RACED_ARCS / world.arcCount());
    for (int i = 0; i < cut.size(); i++) {
      int place = cut.getInt(i);
      boolean sure = deadlines.of(place) >= 0;
      if ((!sure || hasWindows) && doubtful.size() < affordable) {
        doubtful.add(place);
      } else if (sure) {
        isSavior.set(place, 1);
      }
    }
    for (int first = 0; first < doubtful.size(); first += Long.SIZE) {
      int count = Math.min(Long.SIZE, doubtful.size() - first);
      race.reset();
      for (int lane = 0; lane < count; lane++) {
        race.seed(doubtful.getInt(first + lane), 1L << lane);
      }
      for (long won = race.playToRoot(Race.lanes(count)); won != 0; won &= won - 1) {
        isSavior.set(doubtful.getInt(first + Long.numberOfTrailingZeros(won)), 1);
      }
    }
  }

  /** Gives a deadline to the nodes whose truth beats the rumor all the way to a bottleneck. */
  private void findSure(boolean besieged) {
    IntArrayList path = cuts.path();
    step.clear();
    for (int i = 0; i < path.size(); i++) {
      step.set(world.head(path.getInt(i)), i + 1);
    }
    for (int place = 0; place < world.size(); place++) {
      if (world.isSource(place) || (besieged && !world.hasDrawnIn(place))) {
        stack.add(place);
      }
    }
    deadlines.start(unopposed.decision(Victim.ROOT));
    for (int i = 1, furthest = 0; i <= path.size(); i++) {
      int place = world.head(path.getInt(i - 1));
      furthest = Math.max(furthest, furthestRejoin());
      if (furthest == i) {
        deadlines.extend(place, unopposed.decision(place));
      }
      stack.add(place);
    }
    stack.clear();
    for (int place; (place = deadlines.settle()) != World.NONE; ) {
      int winner = unopposed.hops(place) == Victim.NEVER ? World.NONE : unopposed.winner(place);
      for (int arc = world.firstIn(place); arc != World.NONE; arc = world.nextIn(arc)) {
        long decision = deadlines.of(place);
        if (winner != World.NONE) {
          long rumor = unopposed.decision(place);
          decision = Math.min(decision, rumor - (timing.rank(arc) < timing.rank(winner) ? 0 : 1));
        }
        deadlines.extend(world.tail(arc), decision - timing.window(place) - timing.delay(arc));
      }
    }
  }

  /** The latest step at which the rumor could rejoin the path, from the places on the stack. */
  private int furthestRejoin() {
    int furthest = 0;
    while (!stack.isEmpty()) {
      for (int arc = world.firstOut(stack.popInt()); arc != World.NONE; arc = world.nextOut(arc)) {
        int head = world.head(arc);
        furthest = Math.max(furthest, step.get(head));
        if (step.get(head) == OFF_PATH) {
          step.set(head, EXPLORED);
          stack.add(head);
        }
      }
    }
    return furthest;
  }
}
