package dev.grapevine.tlrm;

import dev.grapevine.engine.internal.victims.Labels;
import dev.grapevine.engine.internal.victims.Victim;
import dev.grapevine.engine.internal.victims.World;
import dev.grapevine.tlrm.race.Agenda;
import dev.grapevine.tlrm.race.Timing;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** When the unopposed rumor takes each place of a world, over the arcs that were drawn. */
final class RumorTimes {
  private final World world;
  private final Timing timing;
  private final Tcic.Windows windows;
  private final IntArrayList queue = new IntArrayList();
  private final Agenda agenda = new Agenda();
  private final Labels hops = new Labels(Victim.NEVER);
  private final Labels decision = new Labels(Victim.NEVER);

  RumorTimes(World world, Tcic tcic) {
    this.world = world;
    timing = new Timing(world, tcic);
    windows = tcic.windows();
  }

  /** Starts on the present world. */
  void measure() {
    countHops();
    if (!windows.isEven()) {
      findDecisions();
    }
  }

  /**
   * The fewest arcs from a source to a place, or {@link Victim#NEVER}. Under no campaign does the
   * rumor arrive sooner, even where the truth has opened the windows on its way.
   */
  int hops(int place) {
    return hops.get(place);
  }

  /** When a place that has {@link #hops} decides for the rumor. */
  long decision(int place) {
    return windows.isEven() ? hops.get(place) * (1L + windows.longest()) : decision.get(place);
  }

  /** Of the first messages to reach a place, the arc of the one that ranks lowest. */
  int winner(int place) {
    long sent = decision(place) - timing.window(place) - 1;
    int winner = World.NONE;
    for (int arc = world.firstIn(place); arc != World.NONE; arc = world.nextIn(arc)) {
      if (decision(world.tail(arc)) == sent
          && (winner == World.NONE || timing.rank(arc) < timing.rank(winner))) {
        winner = arc;
      }
    }
    return winner;
  }

  private void countHops() {
    hops.clear();
    queue.clear();
    for (int place = 0; place < world.size(); place++) {
      if (world.isSource(place)) {
        hops.set(place, 0);
        queue.add(place);
      }
    }
    for (int next = 0; next < queue.size(); next++) {
      int place = queue.getInt(next);
      for (int arc = world.firstOut(place); arc != World.NONE; arc = world.nextOut(arc)) {
        if (hops.get(world.head(arc)) == Victim.NEVER) {
          hops.set(world.head(arc), hops.get(place) + 1);
          queue.add(world.head(arc));
        }
      }
    }
  }

  /** Places decide in the order of time, so the first message to a place is its earliest. */
  private void findDecisions() {
    decision.clear();
    agenda.clear();
    for (int next = 0; next < queue.size() && world.isSource(queue.getInt(next)); next++) {
      decision.set(queue.getInt(next), 0);
      agenda.add(0, queue.getInt(next), 0);
    }
    while (agenda.advance()) {
      for (int arc = world.firstOut(agenda.item()); arc != World.NONE; arc = world.nextOut(arc)) {
        int head = world.head(arc);
        if (decision.get(head) == Victim.NEVER) {
          decision.set(head, Math.toIntExact(agenda.time() + 1 + timing.window(head)));
          agenda.add(decision.get(head), head, 0);
        }
      }
    }
  }
}
