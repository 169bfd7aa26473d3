package dev.grapevine.rcm.boost;

import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Tells which nodes the seeds reach over live arcs, and draws only as much of the world as that
 * takes. Nodes get slots from 1, in the order in which their arcs are tossed.
 *
 * <p>It is Tarjan's search for strong components, run backwards and ended at the first node known
 * to be reached. A finished component is not reached, and all that is still on the stack is. So
 * each node is settled once, and all questions about one world take linear time together.
 */
final class LiveSearch {
  private static final int REACHED = -1;
  private static final int UNREACHED = Integer.MAX_VALUE;

  /** What is known of the node in one slot. */
  static final class Visit {
    int node;
    boolean seedsOneBoostAway;
    int liveFrom;
    int liveTo;
    int boostOnlyFrom;
    int boostOnlyTo;

    /** Free for the caller, and -1 at first. */
    int mark;

    private int nextLive;

    /** The lowest unsettled slot that is known to lead here, until the node is settled. */
    private int low;

    boolean isReached() {
      return low == REACHED;
    }
  }

  final World world;

  private final int[] slotOf;
  private final IntArrayList path = new IntArrayList();
  private final IntArrayList unsettled = new IntArrayList();
  private Visit[] visits = {new Visit()};
  private int size;

  LiveSearch(BoostArcs arcs, int nodeCount) {
    world = new World(arcs);
    slotOf = new int[nodeCount];
  }

  /** Starts a new world. */
  void clear() {
    for (; size > 0; size--) {
      slotOf[visits[size].node] = 0;
    }
    world.clear();
  }

  /** How many nodes are settled. */
  int size() {
    return size;
  }

  boolean isSettled(int node) {
    return slotOf[node] > 0;
  }

  /** The visit of a settled node. If it is not reached, its live tails are settled too. */
  Visit visit(int node) {
    return visits[slotOf[node]];
  }

  /** Settles a node, and says whether the seeds reach it. */
  boolean isReached(int node, Rng rng, Sampler.Sink sink) {
    if (isSettled(node)) {
      return visit(node).isReached();
    }
    boolean reached = enter(node, rng);
    while (!reached && !path.isEmpty()) {
      Visit visit = visits[path.topInt()];
      if (visit.nextLive == visit.liveTo) {
        leave();
        continue;
      }
      int tail = world.live[visit.nextLive++];
      if (isSettled(tail)) {
        reached = visit(tail).isReached();
        visit.low = Math.min(visit.low, visit(tail).low);
      } else {
        sink.checkpoint();
        reached = enter(tail, rng);
      }
    }
    while (!unsettled.isEmpty()) {
      visits[unsettled.popInt()].low = REACHED;
    }
    path.clear();
    return reached;
  }

  /** Tosses a node's arcs, and says whether the seeds' arc is live. */
  private boolean enter(int node, Rng rng) {
    if (++size == visits.length) {
      visits = Arrays.copyOf(visits, 2 * size);
      Arrays.setAll(visits, slot -> slot < size ? visits[slot] : new Visit());
    }
    slotOf[node] = size;
    path.add(size);
    unsettled.add(size);
    Visit visit = visits[size];
    visit.node = node;
    visit.mark = -1;
    visit.low = size;
    visit.liveFrom = world.liveCount;
    visit.nextLive = world.liveCount;
    visit.boostOnlyFrom = world.boostOnlyCount;
    World.SeedArc seedArc = world.toss(node, rng);
    visit.liveTo = world.liveCount;
    visit.boostOnlyTo = world.boostOnlyCount;
    visit.seedsOneBoostAway = seedArc == World.SeedArc.BOOST_ONLY;
    return seedArc == World.SeedArc.LIVE;
  }

  private void leave() {
    int slot = path.popInt();
    if (visits[slot].low < slot) {
      Visit head = visits[path.topInt()];
      head.low = Math.min(head.low, visits[slot].low);
      return;
    }
    while (!unsettled.isEmpty() && unsettled.topInt() >= slot) {
      visits[unsettled.popInt()].low = UNREACHED;
    }
  }
}
