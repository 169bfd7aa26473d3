package dev.grapevine.tlrm.world;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.tlrm.model.Tcic;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/**
 * Tells which of a list of seeds saves the root of a {@link Grass} sample, on one thread. The two
 * sets of the sample nearly always settle that. Where they do not, the world is replayed and raced
 * for every prefix of the list.
 */
public final class Referee {
  /** The verdict on a root that is not saved, and the position of a node that is no seed. */
  public static final int NONE = Integer.MAX_VALUE;

  private final World world = new World();
  private final Replay replay;
  private final Race race;
  private final boolean monotone;
  private final int[] positions;

  /** The seeds in the world: the position in the high half, and the node in the low half. */
  private final LongArrayList present = new LongArrayList();

  /** Takes each node's position in the list of seeds. */
  public Referee(Graph graph, Tcic tcic, int[] positions) {
    this.positions = positions;
    replay = new Replay(graph, tcic, world);
    race = new Race(world, tcic.window());
    monotone = tcic.window() == 0;
  }

  /** The position of the seed from which on the root is saved. */
  public int savedBy(SampleBlock block, int sample, Runnable checkpoint) {
    int lowerEnd = Grass.setEnd(block, sample, Side.LOWER);
    int lower = first(block.values(), Grass.setBegin(block, sample), lowerEnd);
    int upper = Math.min(lower, first(block.values(), lowerEnd, block.end(sample)));
    if (upper == NONE || (monotone && lower == upper)) {
      return upper;
    }
    checkpoint.run();
    long key = Grass.key(block.values(), block.begin(sample));
    replay.behind(Grass.root(block, sample), key, checkpoint);
    return racePrefixes();
  }

  private int first(int[] nodes, int from, int to) {
    int first = NONE;
    for (int i = from; i < to; i++) {
      first = Math.min(first, positions[nodes[i]]);
    }
    return first;
  }

  /** Lane i plays the first i + 1 seeds of the world, and the last lane plays them all. */
  private int racePrefixes() {
    present.clear();
    for (int node = World.ROOT; node < world.size; node++) {
      long position = positions[world.node[node]];
      if (position != NONE) {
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
    return firstSafe == lanes ? NONE : (int) (present.getLong(firstSafe) >>> Integer.SIZE);
  }
}
