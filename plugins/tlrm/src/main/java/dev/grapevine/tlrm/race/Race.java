package dev.grapevine.tlrm.race;

import dev.grapevine.engine.internal.victims.Victim;
import dev.grapevine.engine.internal.victims.World;
import dev.grapevine.tlrm.Tcic;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;

/**
 * Plays rumor against truth in one world, for up to 64 sets of seeds at once: each is a lane, one
 * bit of a word. Lanes share their events wherever they agree, so many cost little more than one.
 */
public final class Race {
  /** Arrivals are at even moments of the agenda, and come before the decisions of their time. */
  private static final int DECISION = 1;

  // Each place has a row of words, all but the last of which are lanes.
  private static final int HEARD_RUMOR = 0;
  private static final int HEARD_TRUTH = 1;
  private static final int MISLED = 2;
  private static final int TRUTHFUL = 3;
  private static final int LAST_DECISION = 4;
  private static final int ROW = 5;

  private final World world;
  private final Timing timing;

  private final Agenda agenda = new Agenda();
  private final IntArrayList heard = new IntArrayList();
  private long[] state = LongArrays.EMPTY_ARRAY;
  private long[] arrived = LongArrays.EMPTY_ARRAY;
  private int places;
  private int arcs;
  private boolean drawsArcs;

  /** No node adopts the rumor after this moment, unless it is sent again. */
  private long lastThreat;

  public Race(World world, Tcic tcic) {
    this.world = world;
    timing = new Timing(world, tcic);
  }

  /** The first {@code count} lanes, from 1 to 64. */
  public static long lanes(int count) {
    return -1L >>> -count;
  }

  /** Starts again on the present world, with no seeds. */
  public void reset() {
    places = 0;
    arcs = 0;
    lastThreat = 0;
    agenda.clear();
    fit();
  }

  public void seed(int place, long lanes) {
    fit();
    state[ROW * place + HEARD_TRUTH] |= lanes;
    state[ROW * place + TRUTHFUL] |= lanes;
  }

  /** Plays on the arcs that were drawn, and returns the lanes in which the root is saved. */
  public long playToRoot(long lanes) {
    start(lanes, false);
    while ((lanes & ~decided(Victim.ROOT)) != 0 && step()) {
      // Each step does the work.
    }
    return lanes & ~misled(Victim.ROOT);
  }

  /** Plays from the sources that have a place, and draws arcs until the rumor has died out. */
  void playForwards(long lanes) {
    start(lanes, true);
    while (step()) {
      // Each step does the work.
    }
  }

  /** The lanes in which a node has adopted the rumor. */
  long misled(int place) {
    return state[ROW * place + MISLED];
  }

  private long decided(int place) {
    return misled(place) | state[ROW * place + TRUTHFUL];
  }

  private void start(long lanes, boolean forwards) {
    drawsArcs = forwards;
    for (int place = 0, known = world.size(); place < known; place++) {
      state[ROW * place + MISLED] = world.isSource(place) ? lanes : 0;
      if ((decided(place) & lanes) != 0) {
        send(place, decided(place) & lanes, 0);
      }
    }
  }

  private boolean step() {
    if (!agenda.advance() || agenda.time() > lastThreat) {
      return false;
    }
    if ((agenda.time() & DECISION) == 0) {
      arrive(agenda.item(), agenda.payload(), agenda.time() >> 1);
    } else {
      decide(agenda.item(), agenda.payload(), agenda.time() >> 1);
    }
    return true;
  }

  private void arrive(int arc, long sent, long now) {
    int place = world.head(arc);
    int row = ROW * place;
    long lanes = sent & ~decided(place);
    long first = lanes & ~(state[row + HEARD_RUMOR] | state[row + HEARD_TRUTH]);
    long rumor = misled(world.tail(arc));
    arrived[arc] |= lanes;
    state[row + HEARD_RUMOR] |= lanes & rumor;
    state[row + HEARD_TRUTH] |= lanes & ~rumor;
    long moment = 2 * (now + timing.window(place)) + DECISION;
    int last = (int) state[row + LAST_DECISION] - 1;
    if (first != 0 && (last < 0 || !agenda.join(last, moment, first))) {
      state[row + LAST_DECISION] = agenda.add(moment, place, first) + 1L;
    }
  }

  private void decide(int place, long lanes, long now) {
    int row = ROW * place;
    long torn = lanes & state[row + HEARD_RUMOR] & state[row + HEARD_TRUTH];
    long rumor =
        (lanes & ~state[row + HEARD_TRUTH]) | (torn == 0 ? 0 : followingRumor(place, torn));
    state[row + MISLED] |= rumor;
    state[row + TRUTHFUL] |= lanes & ~rumor;
    send(place, lanes, now);
  }

  /** Of the lanes in which a node has both messages, those in which the rumor's ranks lowest. */
  private long followingRumor(int place, long torn) {
    heard.clear();
    for (int arc = world.firstIn(place); arc != World.NONE; arc = world.nextIn(arc)) {
      if ((arrived[arc] & torn) != 0) {
        heard.add(arc);
      }
    }
    IntArrays.quickSort(
        heard.elements(), 0, heard.size(), (a, b) -> Long.compare(timing.rank(a), timing.rank(b)));
    long rumor = 0;
    for (int i = 0; torn != 0; i++) {
      int arc = heard.getInt(i);
      rumor |= torn & arrived[arc] & misled(world.tail(arc));
      torn &= ~arrived[arc];
    }
    return rumor;
  }

  private void send(int place, long lanes, long now) {
    int first = drawsArcs ? world.drawOut(place) : world.firstOut(place);
    fit();
    long rumor = misled(place);
    for (int arc = first; arc != World.NONE; arc = world.nextOut(arc)) {
      long listening = lanes & ~decided(world.head(arc));
      if ((listening & rumor) != 0) {
        agenda.add(2 * (now + 1), arc, listening & rumor);
        lastThreat =
            Math.max(lastThreat, 2 * (now + 1 + timing.window(world.head(arc))) + DECISION);
      }
      if ((listening & ~rumor) != 0) {
        agenda.add(2 * (now + timing.delay(arc)), arc, listening & ~rumor);
      }
    }
  }

  /** Makes room for what the world has drawn since. */
  private void fit() {
    if (places < world.size()) {
      state = LongArrays.grow(state, ROW * world.size(), ROW * places);
      Arrays.fill(state, ROW * places, ROW * world.size(), 0);
      places = world.size();
    }
    if (arcs < world.arcCount()) {
      arrived = LongArrays.grow(arrived, world.arcCount(), arcs);
      Arrays.fill(arrived, arcs, world.arcCount(), 0);
      arcs = world.arcCount();
    }
  }
}
