package dev.grapevine.tlrm.world;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Finds the nodes that could save a world's root as one more seed.
 *
 * <p><b>The path bound.</b> Follow the winning messages from the root back to a source. While no
 * node of that path adopts the truth, none decides later than it does now, and the root is lost. So
 * a saving set holds a node of the path, or one whose truth reaches the path in time.
 *
 * <p>Those nodes are the only candidates for saving the root alone. With no window, one surely does
 * if its truth beats the rumor all the way to a node that every path of the rumor crosses. The
 * others are raced.
 */
public final class Saviors {
  /** In a huge world, candidates are raced only until this many arcs have been played. */
  private static final int RACED_ARCS = 1 << 14;

  private static final int OFF_PATH = -1;
  private static final int EXPLORED = -2;
  private static final int SAVIOR = -3;

  private final World world;
  private final int window;
  private final Race race;
  private final Agenda agenda = new Agenda();
  private final IntArrayList seeds = new IntArrayList();
  private final IntArrayList path = new IntArrayList();
  private final IntArrayList stack = new IntArrayList();
  private final IntArrayList candidates = new IntArrayList();
  private final IntArrayList doubtful = new IntArrayList();
  private final IntArrayList found = new IntArrayList();

  /** Each node's distance from the root along the path, or a negative number. */
  private int[] place = IntArrays.EMPTY_ARRAY;

  /** By when each node must adopt the truth to be of use, or -1. */
  private long[] deadline = LongArrays.EMPTY_ARRAY;

  public Saviors(int window) {
    this(new World(), window);
  }

  Saviors(World world, int window) {
    this.world = world;
    this.window = window;
    race = new Race(world, window);
  }

  /**
   * The set of a stored world, given the seeds so far, in a list that the next call reuses. It
   * holds at least the root, unless the seeds save the root already.
   */
  public IntArrayList find(int[] values, int from, int to, BitSet chosen, Side side) {
    world.load(values, from, to);
    found.clear();
    seeds.clear();
    for (int node = World.ROOT; node < world.size; node++) {
      if (chosen.get(world.node[node])) {
        seeds.add(node);
      }
    }
    if (findCandidates()) {
      if (side == Side.LOWER) {
        markSaviors();
        append(found, true);
      } else {
        append(found, false);
      }
    }
    return found;
  }

  /**
   * Appends the upper set of the present world with no seeds, and its lower set first.
   *
   * @return the size of the lower set
   */
  int appendSandwich(IntArrayList nodes) {
    seeds.clear();
    findCandidates();
    markSaviors();
    int lower = append(nodes, true);
    append(nodes, false);
    return lower;
  }

  /** Appends the candidates that are marked as saviors, or the others, and counts them. */
  private int append(IntArrayList nodes, boolean saviors) {
    int before = nodes.size();
    for (int i = 0; i < candidates.size(); i++) {
      if ((place[candidates.getInt(i)] == SAVIOR) == saviors) {
        nodes.add(world.node[candidates.getInt(i)]);
      }
    }
    return nodes.size() - before;
  }

  private void resetRace() {
    race.reset();
    for (int i = 0; i < seeds.size(); i++) {
      race.seed(seeds.getInt(i), -1L);
    }
  }

  private void tracePath() {
    place = IntArrays.grow(place, world.size, 0);
    deadline = LongArrays.grow(deadline, world.size, 0);
    Arrays.fill(place, 0, world.size, OFF_PATH);
    path.clear();
    for (int node = World.ROOT; node != World.SOURCE; node = world.tail[race.winner(node)]) {
      place[node] = path.size();
      path.add(node);
    }
  }

  /** Lists the nodes of the path bound, unless the seeds save the root already. */
  private boolean findCandidates() {
    resetRace();
    if (race.playToRoot(1) != 0) {
      return false;
    }
    tracePath();
    if (window > 0) {
      world.countHops();
    }
    clearDeadlines();
    candidates.clear();
    for (int i = 0; i < path.size(); i++) {
      extend(path.getInt(i), Agenda.NEVER);
    }
    for (int node; (node = settle()) != World.SOURCE; ) {
      if (seeds.isEmpty() || !seeds.contains(node)) {
        candidates.add(node);
      }
      for (int arc = world.begin[node]; arc < world.begin[node + 1]; arc++) {
        extend(world.tail[arc], latestUsefulArrival(node, arc) - world.delay[arc]);
      }
    }
    return true;
  }

  private long latestUsefulArrival(int node, int arc) {
    if (place[node] >= 0 && arc < race.winner(node)) {
      return race.time(node);
    }
    // A message ranked below the path's wins only if the node decides before that one arrives.
    long decision = place[node] >= 0 ? race.time(node) - window - 1 : deadline[node];
    boolean rumorMayOpen = window == 0 || world.hops[node] <= decision - window;
    return rumorMayOpen ? decision : decision - window;
  }

  /** Gives a deadline to the nodes whose truth beats the rumor all the way to a bottleneck. */
  private void findSure() {
    clearDeadlines();
    int nearest = nearestRejoin(World.SOURCE);
    for (int i = path.size() - 1; i >= 0; i--) {
      if (nearest == i) {
        extend(path.getInt(i), Agenda.NEVER);
      }
      nearest = i == 0 ? 0 : Math.min(nearest, nearestRejoin(path.getInt(i)));
    }
    for (int node; (node = settle()) != World.SOURCE; ) {
      for (int arc = world.begin[node]; arc < world.begin[node + 1]; arc++) {
        long decision = deadline[node];
        if (race.misled(node) != 0) {
          decision = Math.min(decision, race.time(node) - (arc < race.winner(node) ? 0 : 1));
        }
        extend(world.tail[arc], decision - window - world.delay[arc]);
      }
    }
  }

  /** The place nearest the root at which the rumor could rejoin the path, leaving it here. */
  private int nearestRejoin(int start) {
    int nearest = Integer.MAX_VALUE;
    stack.add(start);
    while (!stack.isEmpty()) {
      for (int arc = world.firstOut[stack.popInt()];
          arc != World.NO_ARC;
          arc = world.nextOut[arc]) {
        int head = world.head[arc];
        if (place[head] >= 0) {
          nearest = Math.min(nearest, place[head]);
        } else if (place[head] == OFF_PATH && race.truthful(head) == 0) {
          place[head] = EXPLORED;
          stack.add(head);
        }
      }
    }
    return nearest;
  }

  private void markSaviors() {
    findSure();
    int affordable = Long.SIZE * Math.max(1, RACED_ARCS / world.arcs);
    doubtful.clear();
    for (int i = 0; i < candidates.size(); i++) {
      int node = candidates.getInt(i);
      boolean sure = deadline[node] >= 0;
      if ((!sure || window > 0) && doubtful.size() < affordable) {
        doubtful.add(node);
      } else if (sure) {
        place[node] = SAVIOR;
      }
    }
    for (int first = 0; first < doubtful.size(); first += Long.SIZE) {
      int count = Math.min(Long.SIZE, doubtful.size() - first);
      resetRace();
      for (int lane = 0; lane < count; lane++) {
        race.seed(doubtful.getInt(first + lane), 1L << lane);
      }
      for (long won = race.playToRoot(Race.lanes(count)); won != 0; won &= won - 1) {
        place[doubtful.getInt(first + Long.numberOfTrailingZeros(won))] = SAVIOR;
      }
    }
  }

  private void clearDeadlines() {
    Arrays.fill(deadline, 0, world.size, -1);
    deadline[World.SOURCE] = Agenda.NEVER;
  }

  private void extend(int node, long time) {
    if (time > deadline[node]) {
      deadline[node] = time;
      agenda.add(-time, node, 0);
    }
  }

  /** The next node by falling deadline, or the source when none is left. */
  private int settle() {
    while (!agenda.isEmpty()) {
      agenda.take();
      if (-agenda.time() == deadline[agenda.item()]) {
        return agenda.item();
      }
    }
    return World.SOURCE;
  }
}
