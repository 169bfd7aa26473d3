package dev.grapevine.tlrm.choice;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.internal.dual.Relaxation;
import dev.grapevine.engine.internal.victims.Victims;
import dev.grapevine.engine.internal.victims.World;
import dev.grapevine.tlrm.Grass;
import dev.grapevine.tlrm.Side;
import dev.grapevine.tlrm.race.Race;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Tells which of a list of seeds saves the root of a {@link Grass} sample, on one thread. The
 * sample's saviors and cuts nearly always settle that. Where they do not, the world is replayed and
 * raced for every prefix of the list. It serves only to choose, and so overlooks that under a
 * window a further seed can undo a savior's work.
 */
public final class Referee {
  /** The verdict on a root that is not saved, and the position of a node that is no seed. */
  public static final int NONE = Integer.MAX_VALUE;

  private final Victims.Finder finder;
  private final World world;
  private final Race race;

  private final boolean replays;
  private final Int2IntMap positions = new Int2IntOpenHashMap();
  private final NodeSet seeds;

  /** The seeds in the world: the position in the high half, and the place in the low half. */
  private final LongArrayList present = new LongArrayList();

  /** Judges the samples of one sampler. Giant worlds are not replayed: their cuts decide. */
  public Referee(Run run, Graph graph, Grass grass, int[] list) {
    finder = grass.victims().finder(graph);
    world = finder.victim().world();
    world.checkWith(run::checkpoint);
    race = new Race(world, grass.tcic());

    replays = !grass.giant();
    seeds = NodeSet.of(list);
    IntStream.range(0, list.length).forEach(position -> positions.put(list[position], position));
  }

  /** The position of the seed from which on the root is saved. */
  public int savedBy(SampleBlock block, int sample) {
    int[] values = block.values();
    int lowerEnd = Grass.setEnd(block, sample, Side.LOWER);
    int alone = NONE;
    for (int i = Grass.setBegin(block, sample); i < lowerEnd; i++) {
      alone = Math.min(alone, position(values[i]));
    }
    int allCuts = 0;
    for (int i = lowerEnd, first = alone; i < block.end(sample); i++) {
      if (values[i] == Relaxation.END) {
        allCuts = Math.max(allCuts, first);
        first = alone;
      } else if (values[i] >= 0) {
        first = Math.min(first, position(values[i]));
      } else if (alone != NONE || !replays) {
        return alone;
      }
    }
    if (allCuts == NONE || alone == allCuts || !replays) {
      return allCuts;
    }
    finder.replay(Grass.key(block, sample), Grass.root(block, sample));
    Grass.explore(finder.victim(), false);
    return racePrefixes();
  }

  private int position(int node) {
    return seeds.contains(node) ? positions.get(node) : NONE;
  }

  /** Lane i plays the first i + 1 seeds of the world, and the last lane plays them all. */
  private int racePrefixes() {
    present.clear();
    for (int place = 0; place < world.size(); place++) {
      long position = position(world.node(place));
      if (position != NONE) {
        present.add(position << Integer.SIZE | place);
      }
    }
    if (present.isEmpty()) {
      return NONE;
    }
    Arrays.sort(present.elements(), 0, present.size());
    int lanes = Math.min(present.size(), Long.SIZE);
    race.reset();
    for (int i = 0; i < present.size(); i++) {
      race.seed((int) present.getLong(i), -1L << Math.min(i, lanes - 1));
    }
    long lost = Race.lanes(lanes) & ~race.playToRoot(Race.lanes(lanes));
    int firstSafe = Long.SIZE - Long.numberOfLeadingZeros(lost);
    return firstSafe == lanes ? NONE : (int) (present.getLong(firstSafe) >>> Integer.SIZE);
  }
}
