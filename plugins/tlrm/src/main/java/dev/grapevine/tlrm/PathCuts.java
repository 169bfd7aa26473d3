package dev.grapevine.tlrm;

import dev.grapevine.engine.internal.victims.Labels;
import dev.grapevine.engine.internal.victims.Victim;
import dev.grapevine.engine.internal.victims.World;
import dev.grapevine.tlrm.race.Agenda;
import dev.grapevine.tlrm.race.Deadlines;
import dev.grapevine.tlrm.race.Timing;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;

/**
 * The cuts of a victim: sets of nodes of which every campaign that saves it holds one.
 *
 * <p>Take any live path from a source to the root. While none of its nodes adopts the truth, node i
 * decides for the rumor by step i plus the windows up to its own, and the root is lost. So a saving
 * campaign holds a node of the path, or one whose truth reaches the path by then. The fastest path
 * gives the smallest cut. In a giant cascade it is easily hit and the rumor goes around, so further
 * paths that avoid the earlier cuts give further cuts. Only the arcs within reach of a deadline are
 * drawn.
 */
final class PathCuts {
  /** A larger cut is given up. Any good campaign would hit it. */
  private static final int LARGEST_CUT = 1 << 11;

  /** A path goes this many steps out of its way to avoid a node of an earlier cut. */
  private static final int DETOUR = 3;

  private static final int OFF_PATH = -1;

  private final World world;
  private final Timing timing;
  private final RumorTimes unopposed;
  private final Deadlines deadlines;
  private final Agenda agenda = new Agenda();

  private final Labels distance = new Labels(Victim.NEVER);
  private final Labels onward = new Labels(World.NONE);
  private final Labels step = new Labels(OFF_PATH);
  private final Labels cutsHolding = new Labels(0);
  private final Labels isOnPath = new Labels(0);

  /** The arcs of the present path, from its source on. */
  private final IntArrayList path = new IntArrayList();

  private boolean isWhole;

  /** The mean time from one decision to the next on the first path. */
  private int usualStep;

  PathCuts(World world, Tcic tcic) {
    this.world = world;
    timing = new Timing(world, tcic);
    unopposed = new RumorTimes(world, tcic);
    deadlines = new Deadlines(world);
  }

  /**
   * Starts on the present world, with the path of the messages that win when no one opposes them.
   *
   * @param whole whether the world holds every live path into the root
   */
  void start(boolean whole) {
    isWhole = whole;
    cutsHolding.clear();
    isOnPath.clear();
    unopposed.measure();
    path.clear();
    for (int place = Victim.ROOT; !world.isSource(place); place = world.tail(path.topInt())) {
      path.add(unopposed.winner(place));
    }
    IntArrays.reverse(path.elements(), 0, path.size());
    usualStep = (int) (unopposed.decision(Victim.ROOT) / path.size());
  }

  IntArrayList path() {
    return path;
  }

  RumorTimes unopposed() {
    return unopposed;
  }

  /** Replaces a list with the places of the present path's cut, and says whether they are all. */
  boolean cut(IntArrayList places) {
    places.clear();
    step.clear();
    long time = 0;
    for (int i = 0; i < path.size(); i++) {
      time += 1 + timing.window(world.head(path.getInt(i)));
    }
    deadlines.start(time);
    time = 0;
    for (int i = 0; i < path.size(); i++) {
      time += 1 + timing.window(world.head(path.getInt(i)));
      isOnPath.set(path.getInt(i), 1);
      step.set(world.head(path.getInt(i)), i + 1);
      deadlines.extend(world.head(path.getInt(i)), time);
    }
    for (int place; (place = deadlines.settle()) != World.NONE; ) {
      if (places.size() == LARGEST_CUT + path.size()) {
        return false;
      }
      places.add(place);
      cutsHolding.set(place, cutsHolding.get(place) + 1);
      int first = deadlines.of(place) > 0 ? world.drawIn(place) : World.NONE;
      for (int arc = first; arc != World.NONE; arc = world.nextIn(arc)) {
        // The truth has won if it takes a node of the path, so that needs no later deadline.
        if (step.get(world.tail(arc)) == OFF_PATH) {
          deadlines.extend(world.tail(arc), latestUsefulArrival(place, arc) - timing.delay(arc));
        }
      }
    }
    return true;
  }

  /** Moves on to the path that best avoids the cuts so far, and says whether it has a new arc. */
  boolean nextPath() {
    distance.clear();
    agenda.clear();
    distance.set(Victim.ROOT, 0);
    agenda.add(0, Victim.ROOT, 0);
    while (agenda.advance() && !world.isSource(agenda.item())) {
      int place = agenda.item();
      int first = agenda.time() == distance.get(place) ? world.firstIn(place) : World.NONE;
      for (int arc = first; arc != World.NONE; arc = world.nextIn(arc)) {
        int tail = world.tail(arc);
        int further =
            distance.get(place)
                + 1
                + timing.window(place)
                + DETOUR * usualStep * cutsHolding.get(tail);
        if (unopposed.hops(tail) != Victim.NEVER && further < distance.get(tail)) {
          distance.set(tail, further);
          onward.set(tail, arc);
          agenda.add(further, tail, 0);
        }
      }
    }
    path.clear();
    boolean isNew = false;
    for (int place = agenda.item(); place != Victim.ROOT; place = world.head(path.topInt())) {
      path.add(onward.get(place));
      isNew |= isOnPath.get(path.topInt()) == 0;
    }
    return isNew;
  }

  private long latestUsefulArrival(int place, int arc) {
    long decision = deadlines.of(place);
    int window = timing.window(place);
    if (step.get(place) != OFF_PATH) {
      if (timing.rank(arc) < timing.rank(path.getInt(step.get(place) - 1))) {
        return decision;
      }
      // A message ranked below the path's wins only if the node decides before that one arrives.
      decision -= window + 1;
    }
    boolean rumorMayOpen = (isWhole ? unopposed.hops(place) : 1) <= decision - window;
    return rumorMayOpen ? decision : decision - window;
  }
}
