package dev.grapevine.rps;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.Cover;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The first samples of a solve, which are limited in size so that none can be ruinous. They give
 * the first answers, and then show whether later sets should end at sentinel seeds (as in HIST;
 * Guo, Wang, Wei and Chen, 2020).
 *
 * <p>A victim that the rumor takes late has most of the graph as saviours. But one well-connected
 * seed saves nearly all such victims, and the sets that it misses are small. A sentinel is part of
 * every later answer, and costs the bound on the optimum about the gain of one more seed.
 */
final class Pilot {
  static final int LARGEST_SET = 1 << 15;

  /** The pilot is over once it has this many victims. */
  private static final int VICTIMS = 256;

  /** Up to this mean size sets are cheap, and whole ones can be cached for any budget. */
  private static final int SMALL_SET = 256;

  /** Past this mean size sets would fill the memory, so a sentinel is worth any loss. */
  private static final int RUINOUS_SET = 1 << 13;

  /** The part of the optimum that the bound may lose otherwise. */
  private static final double MOST_LOSS = 0.005;

  private Pilot() {}

  static boolean isOver(Pool pilot) {
    return victims(pilot) >= VICTIMS;
  }

  /** How many draws of a pool found a victim. */
  static long victims(Pool pool) {
    return pool.blocks().stream().mapToLong(SampleBlock::size).sum();
  }

  /** The first of greedy's picks on the pilot, for as long as they pay. */
  static int[] sentinels(Run run, Pool pilot, Cover cover, int k) {
    List<Pick> picks = cover.picks();
    // Greedy finds a gain of one sample on any pool.
    double marginal = picks.size() < k ? 0 : picks.get(k - 1).gain() - 1;
    IntArrayList sentinels = new IntArrayList();
    double size = meanSize(run, pilot, NodeSet.EMPTY);
    while (size > SMALL_SET && sentinels.size() < picks.size()) {
      sentinels.add(picks.get(sentinels.size()).node());
      double smaller = meanSize(run, pilot, NodeSet.of(sentinels.toIntArray()));
      boolean pays = 2 * smaller <= size && sentinels.size() * marginal <= MOST_LOSS * cover.hit();
      if (!pays && size <= RUINOUS_SET) {
        sentinels.popInt();
        break;
      }
      size = smaller;
    }
    return sentinels.toIntArray();
  }

  /** The mean size of a victim's set, where one that holds a sentinel counts as empty. */
  private static double meanSize(Run run, Pool pilot, NodeSet sentinels) {
    long entries = 0;
    for (SampleBlock block : pilot.blocks()) {
      run.checkpoint();
      for (int set = 0; set < block.size(); set++) {
        int begin = block.begin(set);
        int end = block.end(set);
        if (Arrays.stream(block.values(), begin, end).noneMatch(sentinels::contains)) {
          entries += end - begin;
        }
      }
    }
    return (double) entries / victims(pilot);
  }
}
