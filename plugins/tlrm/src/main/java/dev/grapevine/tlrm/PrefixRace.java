package dev.grapevine.tlrm;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/** Plays a stored world for each prefix of a list of seeds, to tell which seed saves its root. */
final class PrefixRace {
  private final World world = new World();
  private final Race race;
  private final Int2IntOpenHashMap positions;

  /** The seeds in the world: the position in the high half, and the node in the low half. */
  private final LongArrayList present = new LongArrayList();

  /** Takes each seed's position in the list, and -1 for other nodes. */
  PrefixRace(int window, Int2IntOpenHashMap positions) {
    this.positions = positions;
    race = new Race(world, window);
  }

  /** The position from which on the root is saved, or -1. The world must hold a seed. */
  int savedBy(int[] values, int from, int to) {
    world.load(values, from, to);
    present.clear();
    for (int node = World.ROOT; node < world.size; node++) {
      long position = positions.get(world.node[node]);
      if (position >= 0) {
        present.add(position << Integer.SIZE | node);
      }
    }
    Arrays.sort(present.elements(), 0, present.size());
    int lanes = Math.min(present.size(), Long.SIZE);
    race.reset();
    for (int i = 0; i < present.size(); i++) {
      race.seed((int) present.getLong(i), -1L << Math.min(i, lanes - 1));
    }
    long lost = Race.lanes(lanes) & ~race.playToRoot(Race.lanes(lanes));
    int firstSafe = Long.SIZE - Long.numberOfLeadingZeros(lost);
    return firstSafe == lanes ? -1 : (int) (present.getLong(firstSafe) >>> Integer.SIZE);
  }
}
