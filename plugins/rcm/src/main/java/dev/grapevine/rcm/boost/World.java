package dev.grapevine.rcm.boost;

import dev.grapevine.api.sampling.Rng;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * One world, drawn a node at a time: each arc is live, boost-only or blocked. The tails of the
 * first two kinds are appended to two lists. One thread reuses it from sample to sample.
 */
final class World {
  /** The state of the seeds' arc into a node. */
  enum SeedArc {
    LIVE,
    BOOST_ONLY,
    BLOCKED
  }

  /** Where all arcs are blocked on a coin above this, it pays to skip to the next that is not. */
  private static final int SKIPPED_COIN = 1 << 26;

  int[] live = new int[64];
  int liveCount;
  int[] boostOnly = new int[64];
  int boostOnlyCount;

  private final int[] firstRow;
  private final int[] rows;

  World(BoostArcs arcs) {
    firstRow = arcs.firstRow;
    rows = arcs.rows;
  }

  void clear() {
    liveCount = 0;
    boostOnlyCount = 0;
  }

  /**
   * Tosses the arcs into a node, or only the seeds' if that is live. A second call for one node in
   * one world would toss its coins again.
   */
  SeedArc toss(int node, Rng rng) {
    int first = firstRow[node];
    int coin = (int) (rng.nextLong() >>> 33);
    if (coin <= rows[first + 1]) {
      return SeedArc.LIVE;
    }
    int from = first + BoostArcs.ROW;
    int to = firstRow[node + 1];
    int room = Math.max(liveCount, boostOnlyCount) + (to - from) / BoostArcs.ROW + 1;
    if (room > live.length) {
      live = IntArrays.grow(live, room);
      boostOnly = Arrays.copyOf(boostOnly, live.length);
    }
    if (rows[first] >= SKIPPED_COIN || to - from < 16 * BoostArcs.ROW) {
      tossEach(from, to, rng);
    } else if (rows[first] >= 0) {
      skipAlong(from, to, rows[first] + 1, rng);
    }
    return coin <= rows[first + 2] ? SeedArc.BOOST_ONLY : SeedArc.BLOCKED;
  }

  private void tossEach(int from, int to, Rng rng) {
    int row = from;
    for (; row + BoostArcs.ROW < to; row += 2 * BoostArcs.ROW) {
      long bits = rng.nextLong();
      sort(row, (int) (bits >>> 33));
      sort(row + BoostArcs.ROW, (int) bits >>> 1);
    }
    if (row < to) {
      sort(row, (int) (rng.nextLong() >>> 33));
    }
  }

  /** Visits only the arcs whose coin is below {@code coins}, by geometric skips. */
  private void skipAlong(int from, int to, int coins, Rng rng) {
    double arcsPerUnit = 1 / Math.log(1 - coins * 0x1p-31);
    double row = from;
    while (true) {
      row += BoostArcs.ROW * Math.floor(Math.log(1 - rng.nextDouble()) * arcsPerUnit);
      if (row >= to) {
        return;
      }
      sort((int) row, rng.nextInt(coins));
      row += BoostArcs.ROW;
    }
  }

  /** Writes the tail to both lists and keeps it in at most one, as no branch could be predicted. */
  private void sort(int row, int coin) {
    int isLive = ~(rows[row + 1] - coin) >>> 31;
    int isOpen = ~(rows[row + 2] - coin) >>> 31;
    live[liveCount] = rows[row];
    boostOnly[boostOnlyCount] = rows[row];
    liveCount += isLive;
    boostOnlyCount += isOpen - isLive;
  }
}
