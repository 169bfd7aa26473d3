package dev.grapevine.rcm;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.KeyedWorlds;
import dev.grapevine.engine.internal.victims.Labels;
import dev.grapevine.engine.internal.victims.Rumor;
import dev.grapevine.engine.internal.victims.World;
import dev.grapevine.rcm.model.Campaign;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Tells which places the seeds reach over live arcs, and draws only as much of the world as that
 * takes. Boost-only arcs have coins of their own, which are tossed only where they are asked for.
 *
 * <p>It is Tarjan's search for strong components, run backwards and ended at the first place known
 * to be reached. A finished component is not reached, and all that is still on the stack is. So
 * each place is settled once, and all questions about one world take linear time together.
 */
final class LiveSearch {
  private static final int NEW = -2;
  private static final int REACHED = -1;
  private static final int UNREACHED = Integer.MAX_VALUE;

  /** An index of the world's key that names no node's coins. */
  private static final long SECOND_KEY = Long.MIN_VALUE;

  private final World world;
  private final NodeSet unreachable;
  private final KeyedWorlds secondChances;
  private final IntArrayList boostOnly = new IntArrayList();

  /** The first entry on the stack that is known to lead to a place, until that is settled. */
  private final Labels low = new Labels(NEW);

  private final IntArrayList unsettled = new IntArrayList();

  /** For each place on the search's path, its entry on the stack and its next arc. */
  private final IntArrayList path = new IntArrayList();

  private int settled;

  LiveSearch(Graph graph, Campaign campaign) {
    world = new World(graph, Rumor.from(campaign.sure(), Diffusion.IC));
    unreachable = campaign.unreachable();
    world.leaveOut(unreachable);
    secondChances = new KeyedWorlds(campaign.secondChances(graph));
  }

  World world() {
    return world;
  }

  void start(long key) {
    world.start(key);
    low.clear();
    settled = 0;
  }

  /** How many places are settled. */
  int size() {
    return settled;
  }

  boolean isSettled(int place) {
    return low.get(place) != NEW || world.isSource(place);
  }

  /** The places whose arcs into a place its boost opens. The next call reuses the list. */
  IntArrayList boostOnlyTails(int place) {
    secondChances.liveArcs(Rng.hash(world.key(), SECOND_KEY), world.node(place), boostOnly);
    int kept = 0;
    for (int i = 0; i < boostOnly.size(); i++) {
      int tail = world.graph().in().neighbor(boostOnly.getInt(i));
      if (!unreachable.contains(tail)) {
        boostOnly.set(kept++, world.place(tail));
      }
    }
    boostOnly.size(kept);
    return boostOnly;
  }

  /** Settles a place. If the seeds do not reach it, its live tails are settled too. */
  boolean isReached(int place) {
    if (isSettled(place)) {
      return isKnownReached(place);
    }
    boolean reached = enter(place);
    while (!reached && !path.isEmpty()) {
      int arc = path.popInt();
      if (arc == World.NONE) {
        leave(path.popInt());
        continue;
      }
      int head = world.head(arc);
      int tail = world.tail(arc);
      path.add(world.nextIn(arc));
      if (isSettled(tail)) {
        low.set(head, Math.min(low.get(head), low.get(tail)));
      } else {
        reached = enter(tail);
      }
    }
    while (!unsettled.isEmpty()) {
      low.set(unsettled.popInt(), REACHED);
    }
    path.clear();
    return reached;
  }

  private boolean isKnownReached(int place) {
    return low.get(place) == REACHED || world.isSource(place);
  }

  /** Draws a place's arcs, and says whether a live one comes from a place known to be reached. */
  private boolean enter(int place) {
    settled++;
    low.set(place, unsettled.size());
    path.add(unsettled.size());
    path.add(world.drawIn(place));
    unsettled.add(place);
    boolean reached = false;
    for (int arc = world.firstIn(place); arc != World.NONE; arc = world.nextIn(arc)) {
      reached |= isKnownReached(world.tail(arc));
    }
    return reached;
  }

  private void leave(int entry) {
    int own = low.get(unsettled.getInt(entry));
    if (own < entry) {
      int head = unsettled.getInt(path.getInt(path.size() - 2));
      low.set(head, Math.min(low.get(head), own));
      return;
    }
    while (unsettled.size() > entry) {
      low.set(unsettled.popInt(), UNREACHED);
    }
  }
}
