package dev.grapevine.tlrm;

import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.internal.victims.Labels;
import dev.grapevine.engine.internal.victims.Victim;
import dev.grapevine.engine.internal.victims.World;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.stream.IntStream;

/**
 * The case of equation 10 in which paths overlap. It credits a seed whose way to the victim joins
 * one of the rumor's, if its truth would arrive in time at one step an arc.
 */
final class OverlapCredit {
  private final World world;
  private final IntArrayList queue = new IntArrayList();
  private final Labels overlaps = new Labels(0);
  private final Labels toRoot = new Labels(Victim.NEVER);

  OverlapCredit(World world) {
    this.world = world;
  }

  /** Whether some seed is credited with a victim whose world has every live path into it. */
  boolean credits(Victim victim, NodeSet seeds) {
    markOverlaps();
    toRoot.clear();
    toRoot.set(Victim.ROOT, 0);
    queue.clear();
    queue.add(Victim.ROOT);
    for (int next = 0;
        next < queue.size() && toRoot.get(queue.getInt(next)) <= victim.time();
        next++) {
      int place = queue.getInt(next);
      if (overlaps.get(place) != 0 && seeds.contains(world.node(place))) {
        return true;
      }
      for (int arc = world.firstIn(place); arc != World.NONE; arc = world.nextIn(arc)) {
        if (toRoot.get(world.tail(arc)) == Victim.NEVER) {
          toRoot.set(world.tail(arc), toRoot.get(place) + 1);
          queue.add(world.tail(arc));
        }
      }
    }
    return false;
  }

  /** Marks the places on the rumor's ways to the victim, and then all that lead to those. */
  private void markOverlaps() {
    overlaps.clear();
    queue.clear();
    IntStream.range(0, world.size()).filter(world::isSource).forEach(this::mark);
    for (int next = 0; next < queue.size(); next++) {
      for (int arc = world.firstOut(queue.getInt(next));
          arc != World.NONE;
          arc = world.nextOut(arc)) {
        mark(world.head(arc));
      }
    }
    for (int next = 0; next < queue.size(); next++) {
      for (int arc = world.firstIn(queue.getInt(next));
          arc != World.NONE;
          arc = world.nextIn(arc)) {
        mark(world.tail(arc));
      }
    }
  }

  private void mark(int place) {
    if (place != Victim.ROOT && overlaps.get(place) == 0) {
      overlaps.set(place, 1);
      queue.add(place);
    }
  }
}
