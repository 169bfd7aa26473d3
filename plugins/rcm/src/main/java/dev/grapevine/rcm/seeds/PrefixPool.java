package dev.grapevine.rcm.seeds;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.coverage.MaxCoverage;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.loop.Round;
import java.util.Arrays;
import java.util.function.Function;

/**
 * The choosing pool of {@code min-seeds}. Large samples end at greedy's first seeds on a pilot.
 * Each such sentinel can lower the proved fewest by one, so they are kept only while many seeds are
 * needed.
 *
 * <p>Giving some up starts a new pool, so a round's risk is divided in advance among as many pools
 * as there can be.
 */
final class PrefixPool {
  private static final long PILOT_DRAWS = 1 << 10;
  private static final long PILOT_ENTRIES = 1 << 24;
  private static final int SMALL_SAMPLE = 64;
  private static final int MOST_SENTINELS = 4;

  /**
   * The part of the seeds by which the target lets the fewest fall short, that sentinels may take.
   */
  private static final double TAKEN = 0.625;

  /** They are given up only past this part, so that noise does not do it. */
  private static final double BORNE = 0.9;

  private final Run run;
  private final Influence corrected;
  private final double slack;
  private final int pools;
  private int[] sentinels;
  private Pool pool;

  /**
   * Draws the pilot.
   *
   * @param slack 1 less the target ratio
   * @param needed the seeds that meet the goal on a pool
   */
  PrefixPool(Run run, Influence corrected, double slack, Function<Pool, int[]> needed) {
    this.run = run;
    this.corrected = corrected;
    this.slack = slack;
    try (Pool pilot = run.pool(corrected.sets(NodeSet.EMPTY), "pilot")) {
      while (pilot.draws() < PILOT_DRAWS && entries(pilot) < PILOT_ENTRIES) {
        pilot.growTo(Math.max(1, 2 * pilot.draws()));
      }
      int[] seeds =
          entries(pilot) <= SMALL_SAMPLE * pilot.draws() ? new int[0] : needed.apply(pilot);
      sentinels = Arrays.copyOf(seeds, affordable(seeds.length));
    }
    pools = sentinels.length + 1;
    pool = run.pool(corrected.sets(NodeSet.of(sentinels)), "choose");
  }

  int[] sentinels() {
    return sentinels.clone();
  }

  Cover cover(MaxCoverage coverage, long size) {
    return coverage.cover(pool.growTo(size), sentinels);
  }

  long entries() {
    return entries(pool);
  }

  /** The round with this pool's part of its risk. */
  Round share(Round round) {
    return new Round(round.size(), round.risk() / pools);
  }

  /** Gives sentinels up if so many seeds cannot bear them, and says whether it did. */
  boolean shedsSentinels(int seeds) {
    if (sentinels.length <= BORNE * slack * seeds) {
      return false;
    }
    sentinels = Arrays.copyOf(sentinels, affordable(seeds));
    pool.close();
    pool = run.pool(corrected.sets(NodeSet.of(sentinels)), "choose/" + sentinels.length);
    return true;
  }

  private int affordable(int seeds) {
    return (int) Math.min(MOST_SENTINELS, TAKEN * slack * seeds);
  }

  private static long entries(Pool pool) {
    return pool.blocks().stream().mapToLong(block -> block.values().length).sum();
  }
}
