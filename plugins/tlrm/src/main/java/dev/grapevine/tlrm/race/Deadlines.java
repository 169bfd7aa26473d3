package dev.grapevine.tlrm.race;

import dev.grapevine.engine.internal.victims.Labels;
import dev.grapevine.engine.internal.victims.World;

/** By when each place must adopt the truth to be of use. They are settled from the latest down. */
public final class Deadlines {
  private static final int NONE = -1;

  private final World world;
  private final Agenda agenda = new Agenda();
  private final Labels deadline = new Labels(NONE);
  private long latest;

  public Deadlines(World world) {
    this.world = world;
  }

  /** Starts a search in which no deadline is later than this. */
  public void start(long latest) {
    this.latest = latest;
    agenda.clear();
    deadline.clear();
  }

  /** A place's deadline, which is negative if it has none. */
  public long of(int place) {
    return deadline.get(place);
  }

  /**
   * Allows a place until a time that is not after the last one settled. A source has no deadline.
   */
  public void extend(int place, long time) {
    if (time > deadline.get(place) && !world.isSource(place)) {
      deadline.set(place, Math.toIntExact(time));
      agenda.add(latest - time, place, 0);
    }
  }

  /** The next place by falling deadline, or {@link World#NONE}. */
  public int settle() {
    while (agenda.advance()) {
      if (latest - agenda.time() == deadline.get(agenda.item())) {
        return agenda.item();
      }
    }
    return World.NONE;
  }
}
