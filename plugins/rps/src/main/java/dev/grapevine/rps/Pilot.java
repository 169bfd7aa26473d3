package dev.grapevine.rps;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.coverage.MaxCoverage;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.rps.model.Rumor;
import dev.grapevine.rps.sampling.SaviourSets;
import dev.grapevine.rps.sampling.Victims;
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
final class Pilot implements Selector {
  private static final int LARGEST_SET = 1 << 15;

  /** The pilot is over once it has this many victims. */
  private static final int VICTIMS = 256;

  /** Up to this mean size sets are cheap, and whole ones can be cached for any budget. */
  private static final int SMALL_SET = 256;

  /** A pool of more entries would fill the memory, so a sentinel is worth any loss. */
  private static final double RUINOUS_POOL = 1 << 26;

  /** The part of the optimum that the bound may lose otherwise. */
  private static final double MOST_LOSS = 0.005;

  private final Run run;
  private final int nodeCount;
  private final int k;
  private final Pool pool;
  private final MaxCoverage coverage;
  private List<Pick> picks = List.of();

  Pilot(Run run, Graph graph, Constraint budget, Rumor rumor, Victims victims) {
    this.run = run;
    nodeCount = graph.nodeCount();
    k = budget.k();
    pool = run.pool(new SaviourSets(rumor, victims, null, LARGEST_SET), "pilot");
    coverage = new MaxCoverage(run, nodeCount, budget);
  }

  /** Its sets may lack saviours, so the only bound is that no one saves more than all victims. */
  @Override
  public Cover cover(long size) {
    picks = coverage.picks(pool.growTo(size));
    return new Cover(picks, hit(), (double) victims());
  }

  boolean isOver() {
    return victims() >= VICTIMS;
  }

  /** About how many draws it takes to find a victim. */
  double drawsPerVictim() {
    return (double) pool.draws() / Math.max(1, victims());
  }

  /** The size at which it will probably be over. */
  double drawsNeeded() {
    return 1.2 * VICTIMS * drawsPerVictim();
  }

  /** Each seed's part of what they save together, in this order. */
  List<Pick> shares(int[] seeds) {
    List<Pick> gains = MaxCoverage.gains(run, pool, nodeCount, seeds);
    double total = gains.stream().mapToDouble(Pick::gain).sum();
    return gains.stream()
        .map(pick -> Pick.seed(pick.node(), total == 0 ? 1.0 / seeds.length : pick.gain() / total))
        .toList();
  }

  /** The first of greedy's picks, for as long as they pay in a pool of so many victims. */
  int[] sentinels(double plannedVictims) {
    // Greedy finds a gain of one sample on any pool.
    double marginal = picks.size() < k ? 0 : picks.get(k - 1).gain() - 1;
    IntArrayList sentinels = new IntArrayList();
    double size = meanSize(NodeSet.EMPTY);
    while (size > SMALL_SET && sentinels.size() < picks.size()) {
      sentinels.add(picks.get(sentinels.size()).node());
      double smaller = meanSize(NodeSet.of(sentinels.toIntArray()));
      boolean pays = 2 * smaller <= size && sentinels.size() * marginal <= MOST_LOSS * hit();
      if (!pays && size * plannedVictims <= RUINOUS_POOL) {
        sentinels.popInt();
        break;
      }
      size = smaller;
    }
    return sentinels.toIntArray();
  }

  private long victims() {
    return pool.blocks().stream().mapToLong(SampleBlock::size).sum();
  }

  private long hit() {
    return picks.stream().mapToLong(pick -> (long) pick.gain()).sum();
  }

  /** The mean size of a victim's set, where one that holds a sentinel counts as empty. */
  private double meanSize(NodeSet sentinels) {
    long entries = 0;
    for (SampleBlock block : pool.blocks()) {
      run.checkpoint();
      for (int set = 0; set < block.size(); set++) {
        int begin = block.begin(set);
        int end = block.end(set);
        if (Arrays.stream(block.values(), begin, end).noneMatch(sentinels::contains)) {
          entries += end - begin;
        }
      }
    }
    return (double) entries / victims();
  }
}
